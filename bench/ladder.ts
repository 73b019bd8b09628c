// What a pass of auto() costs, for an hour of simulated time, by the cheapest route open to each kind of client.
import { auto, createGate, type Gate, type IssuedChallenge } from "postern";
import { answerFor } from "postern/testing";
import { SECRET } from "./harness.ts";

// The real gate runs with 16 bits less work than its default, and the report adds them back.
const SCALE = 16;
const HOUR = 3600;

interface Cost {
  passes: number;
  hashes: number;
  puzzles: number;
  waits: number;
}

interface Actor {
  name: string;
  addresses: number;
  /** Attempts an hour from each address. */
  attempts: number;
  /** Kinds to ask for, cheapest first. `undefined` takes what is shown. */
  routes: (string | undefined)[];
  /** Whether it can answer puzzles. */
  reads: boolean;
}

const ACTORS: Actor[] = [
  { name: "One visitor, 3 forms an hour", addresses: 1, attempts: 3, routes: [undefined], reads: true },
  { name: "Office, 200 forms an hour", addresses: 1, attempts: 200, routes: [undefined], reads: true },
  { name: "Office, 1,200 forms an hour", addresses: 1, attempts: 1200, routes: [undefined], reads: true },
  { name: "Flood, 1 address, no puzzle solver", addresses: 1, attempts: 3600, routes: ["wait", "work"], reads: false },
  {
    name: "Flood, 1 address, solves puzzles",
    addresses: 1,
    attempts: 3600,
    routes: ["wait", "image", undefined],
    reads: true,
  },
  {
    name: "Flood, 300 addresses, no puzzle solver",
    addresses: 300,
    attempts: 150,
    routes: ["wait", "work"],
    reads: false,
  },
  {
    name: "Flood, 300 addresses, solves puzzles",
    addresses: 300,
    attempts: 150,
    routes: ["wait", "image", undefined],
    reads: true,
  },
];

async function simulate({ addresses, attempts, routes, reads }: Actor): Promise<Cost> {
  let time = 0;
  const challenge = auto({ minBits: 17 - SCALE, maxBits: 20 - SCALE });
  const gate: Gate = createGate({
    secret: SECRET,
    challenge,
    now: () => time * 1000,
  });
  const cost: Cost = { passes: 0, hashes: 0, puzzles: 0, waits: 0 };
  // A bot remembers which routes are closed, since asking for one would count against it.
  const closedUntil = new Map<string, number>();
  let pending: { due: number; ip: string; issued: IssuedChallenge }[] = [];

  async function ask(ip: string): Promise<void> {
    const open = routes.filter((route) => (closedUntil.get(`${ip} ${route}`) ?? 0) <= time);
    if (open.length === 0) return;
    const [kind] = open;
    try {
      const issued = await gate.issue({ kind, client: { ip }, inline: false });
      if (reads || !issued.image) pending.push({ due: time + Math.max(2, issued.wait ?? 0), ip, issued });
    } catch (error) {
      closedUntil.set(`${ip} ${kind}`, time + ((error as { retryAfter?: number }).retryAfter ?? 60));
    }
  }

  async function answer(ip: string, issued: IssuedChallenge): Promise<void> {
    const { work, waitOnly, token } = issued;
    if (work) cost.hashes += work.puzzles * 2 ** (work.bits + SCALE);
    if (!(await gate.verify({ token, answer: await answerFor(gate, issued), client: { ip } })).ok) return;
    cost.passes++;
    if (waitOnly) cost.waits++;
    else if (!work) cost.puzzles++;
  }

  async function advanceTo(later: number): Promise<void> {
    const ripe = pending.filter(({ due }) => due <= later).sort((a, b) => a.due - b.due);
    pending = pending.filter(({ due }) => due > later);
    for (const { due, ip, issued } of ripe) {
      time = due;
      await answer(ip, issued);
    }
    time = later;
  }

  const total = addresses * attempts;
  for (let attempt = 0; attempt < total; attempt++) {
    await advanceTo((attempt * HOUR) / total);
    const host = attempt % addresses;
    await ask(`10.0.${host >> 8}.${host & 255}`);
  }
  await advanceTo(2 * HOUR);
  return cost;
}

console.log("| Client | Passes an hour | By waiting | By a puzzle | By work | Million hashes per pass by work |");
console.log("|---|---|---|---|---|---|");
for (const actor of ACTORS) {
  const { passes, hashes, puzzles, waits } = await simulate(actor);
  const worked = passes - puzzles - waits;
  const counts = [passes, waits, puzzles, worked].map((count) => count.toLocaleString("en"));
  console.log(`| ${actor.name} | ${counts.join(" | ")} | ${worked ? (hashes / worked / 1e6).toFixed(1) : "-"} |`);
}
