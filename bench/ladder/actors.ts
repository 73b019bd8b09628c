import type { IssuedChallenge } from "postern";
import { type Actor, HOUR, priceOf, type Site, SPEEDS, type Speed, spreadAddress } from "./site.ts";

/** What one visitor went through to get a pass. */
export interface Visit {
  coreSeconds: number;
  hashes: number;
  /** The bits of each challenge's SHA-256 work, or else `argon2id` or the puzzle's name. */
  asked: (number | string)[];
}

/** Visitors with browsers who arrive at random, take what they are shown, and try until they have a pass. */
export function visitors(site: Site, perHour: number, visits: Visit[], address?: string): Actor {
  let seed = perHour;
  const random = (): number => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  };
  let nextArrival = site.time;
  let solving: { ip: string; visit: Visit; challenge?: IssuedChallenge; due: number }[] = [];

  return async () => {
    for (; nextArrival <= site.time; nextArrival += (Math.log(1 / random()) * HOUR) / perHour) {
      const ip = address ?? spreadAddress(20, Math.floor(random() * 65_536));
      solving.push({ ip, visit: { coreSeconds: 0, hashes: 0, asked: [] }, due: site.time });
    }
    const ready = solving.filter(({ due }) => due <= site.time);
    solving = solving.filter(({ due }) => due > site.time);
    for (const { ip, visit, challenge } of ready) {
      if (challenge && (await site.answer(challenge))) {
        visits.push(visit);
        continue;
      }
      const next = await site.ask(ip);
      if (typeof next === "number") throw new Error("A visitor was refused a challenge");
      const { work, kind } = next;
      const price = priceOf(next, SPEEDS.browser);
      visit.coreSeconds += price;
      visit.hashes += work && !work.memory ? work.puzzles * 2 ** work.bits : 0;
      visit.asked.push(work?.memory ? work.algorithm : (work?.bits ?? kind));
      solving.push({ ip, visit, challenge: next, due: site.time + price });
    }
  };
}

export interface Strategy {
  name: string;
  /** The kind that it asks for while the cheap routes are open. Without one, it takes what it is shown. */
  cheapKind?: string;
  /** The most cheap tokens that it fetches ahead and keeps for later. */
  hoard?: number;
  /** Default: native. */
  speed?: Speed;
}

export const STRATEGIES: Strategy[] = [
  { name: "work alone" },
  { name: "waiting, then work", cheapKind: "wait" },
  { name: "pictures, then work", cheapKind: "image" },
  { name: "pictures fetched ahead, then work", cheapKind: "image", hoard: 3000 },
  { name: "pictures, then work on a tuned solver", cheapKind: "image", speed: SPEEDS.tuned },
];

const ASKS_PER_SECOND = 500;

/** A program with one core. It sends no request, so it shows no signal. `passes` gets the time of each pass. */
export function flood(site: Site, addresses: string[], strategy: Strategy, passes: number[]): Actor {
  const { cheapKind, hoard = 0, speed = SPEEDS.native } = strategy;
  let turn = 0;
  const nextAddress = (): string => addresses[turn++ % addresses.length];
  let held: { challenge: IssuedChallenge; due: number }[] = [];
  let closedUntil = 0;
  let working: IssuedChallenge | undefined;
  let spareSeconds = 0;

  async function send(challenge: IssuedChallenge): Promise<boolean> {
    const passed = await site.answer(challenge);
    if (passed) passes.push(site.time);
    return passed;
  }

  async function takeCheapRoute(kind: string): Promise<void> {
    // It stops at a few refusals, and so keeps what it has fetched ahead until the budget opens again.
    let refusals = 0;
    while (site.time >= closedUntil && held[0]?.due <= site.time && refusals < 3) {
      if (!(await send(held.splice(0, 1)[0].challenge))) refusals++;
    }
    held = held.filter(({ challenge, due }) => due + challenge.expiresIn - (challenge.wait ?? 0) > site.time + 1);
    const wanted = hoard || ASKS_PER_SECOND;
    for (let asks = 0, refused = 0; asks < ASKS_PER_SECOND && site.time >= closedUntil; asks++) {
      const challenge = await site.ask(nextAddress(), kind);
      if (typeof challenge === "number") {
        // One address may be over its own quota, so it gives up only when several are refused.
        if (++refused > 10) closedUntil = site.time + Math.min(challenge, 60);
        continue;
      }
      if (held.length >= wanted) break;
      spareSeconds -= priceOf(challenge, speed);
      held.push({ challenge, due: site.time + (challenge.wait ?? 0) });
    }
  }

  return async () => {
    spareSeconds++;
    if (cheapKind) await takeCheapRoute(cheapKind);
    while (spareSeconds > 0) {
      if (working) await send(working);
      const next = await site.ask(nextAddress());
      working = typeof next === "number" ? undefined : next;
      spareSeconds -= working ? priceOf(working, speed) : 0.1;
    }
  };
}

/** Fetches challenges and answers none. */
export function asker(site: Site, addresses: string[], perSecond: number): Actor {
  let turn = 0;
  return async () => {
    for (let asks = 0; asks < perSecond; asks++) await site.ask(addresses[turn++ % addresses.length]);
  };
}
