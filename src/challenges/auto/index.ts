import { type Address, blockOf, parseAddress } from "../../core/address.ts";
import type { Challenge } from "../../core/challenge.ts";
import type { Ladder, Offer, Pressure, SiteCounters, Tallies } from "../../core/ladder.ts";
import { Budget, type Closure } from "./budget.ts";
import { recordFault, recordRequest, takePuzzlePass } from "./client-record.ts";
import type { AutoOptions } from "./options.ts";
import { requestSignals } from "./request-signals.ts";
import { resolveAutoOptions } from "./settings.ts";
import { assess, type Suspicion, totalOf, withoutZeros } from "./suspicion.ts";
import { WINDOW } from "./usual-traffic.ts";

export type { AutoOptions };

/** Sealed into each token. Part of the token format: add optional fields, never change one. */
interface Note {
  /** The suspicion when the token was issued. The name is kept because stored tokens have it. */
  heat: Suspicion;
  trap?: string;
  /** Set if this is the puzzle that the top rung shows. */
  top?: true;
  /** The wider networks of the client, for a cheap token. */
  networks?: string[];
  /** Absent for a cheap token. `paid` is memory-hard work because the budget was used up; `exempt` is outside it. */
  price?: "paid" | "exempt";
}

/** The name of the field that must stay empty. It holds no word that autofill looks for. */
const TRAP = "captcha_x0";

/**
 * The default policy. Everybody gets light work; a suspicious client gets more, and at last a puzzle. Those cheap
 * passes draw on one budget per site, and beyond it everybody gets memory-hard work. Each verdict has a score.
 * Throws a TypeError that names the option if one is unknown or impossible.
 *
 * @example
 * ```ts
 * import { auto, createGate } from "postern";
 *
 * const gate = createGate({ challenge: auto({ trusted: ["192.0.2.0/24"] }) });
 * ```
 */
export function auto(options: AutoOptions = {}): Ladder {
  const settings = resolveAutoOptions(options);
  const { rate, alternatives, sha256Work, memoryHardWork } = settings;
  const rungs = sha256Work.map((kind) => [kind, ...alternatives]);
  const memoryHardRung = [memoryHardWork, ...alternatives];

  // One for each gate, because one ladder may be given to several.
  const budgets = new WeakMap<SiteCounters, Budget>();
  function budgetOf({ site }: Tallies): Budget {
    const budget = budgets.get(site) ?? new Budget(site, settings.traffic);
    budgets.set(site, budget);
    return budget;
  }

  /** A hook that fails counts as an attack. Visitors then get memory-hard work, so they can still pass. */
  async function isUnderAttack({ report }: Tallies): Promise<boolean> {
    try {
      return Boolean(await settings.underAttack());
    } catch (error) {
      report({ type: "error", error });
      return true;
    }
  }

  async function networksOf(address: Address | undefined, { report }: Tallies): Promise<string[]> {
    if (!address) return [];
    try {
      const asn = await settings.asn?.(address.toString());
      return Number.isInteger(asn) ? [blockOf(address), `AS${asn}`] : [blockOf(address)];
    } catch (error) {
      report({ type: "error", error });
      return [blockOf(address)];
    }
  }

  async function closureFor(tallies: Tallies, networks: string[], underAttack: boolean): Promise<Closure | undefined> {
    if (!underAttack) return budgetOf(tallies).closure(tallies, networks);
    await budgetOf(tallies).reportAttack(tallies);
    return { cause: "traffic", seconds: WINDOW };
  }

  /** `noteFor` gives what the note says about the price of the kind that is chosen. */
  function offerOf(
    challenges: readonly Challenge[],
    suspicion: Suspicion,
    noteFor: (chosen: Challenge) => Partial<Note>,
  ): Offer<Note> {
    return {
      challenges,
      annotate(chosen) {
        const note: Note = { heat: withoutZeros(suspicion), ...noteFor(chosen) };
        if (alternatives.includes(chosen)) return { note: { ...note, top: chosen === challenges[0] || undefined } };
        // Neither a puzzle nor a second try has a trap, so that a browser which keeps filling it cannot shut its owner out.
        if (suspicion.trap) return { note };
        return { note: { ...note, trap: TRAP }, show: { trap: TRAP } };
      },
    };
  }

  const ladder: Ladder<Note> & { pressure(tallies: Tallies): Promise<Pressure> } = {
    challenges: rungs[0],

    async offer(tallies) {
      const address = tallies.ip === undefined ? undefined : parseAddress(tallies.ip);
      const signals = requestSignals(tallies.request);
      if (address && settings.isTrusted(address)) {
        const trap = Math.min(await tallies.read("traps"), 1);
        return offerOf(rungs[0], { ...signals, trap }, () => ({ price: "exempt" }));
      }
      const [networks, underAttack] = await Promise.all([networksOf(address, tallies), isUnderAttack(tallies)]);
      const [record, closure] = await Promise.all([
        recordRequest(tallies, rate),
        closureFor(tallies, networks, underAttack),
      ]);
      const listed = address && settings.isCostly(address) ? 1 : 0;
      const suspicion = { ...record.suspicion, ...signals, listed };

      if (closure || listed) {
        const price = listed || underAttack ? "exempt" : "paid";
        const raised = closure ? { ...suspicion, [closure.cause]: 1 } : suspicion;
        const offer = offerOf(memoryHardRung, raised, (chosen) =>
          chosen === memoryHardWork ? { price } : { networks },
        );
        return { ...offer, closedFor: closure?.seconds };
      }
      const rung = record.rung === "by-suspicion" ? Math.min(totalOf(suspicion), rungs.length - 1) : rungs.length - 1;
      return offerOf(record.rung === "puzzle" ? alternatives : rungs[rung], suspicion, () => ({ networks }));
    },

    async review({ note, correct, isPass, age, final, fields }, tallies) {
      const trapped = Boolean(note.trap && fields(note.trap));
      const quick = correct && final && age < settings.minTime;
      const fault = trapped ? "traps" : !correct ? "failures" : quick ? "quick" : undefined;
      const earnsPass = correct && !isPass && !trapped;
      const budget = budgetOf(tallies);
      const takeCheapPass = async (): Promise<boolean> =>
        !(await isUnderAttack(tallies)) && budget.take(tallies, note.networks ?? []);

      const [overQuota, overBudget] = await Promise.all([
        earnsPass && note.top && takePuzzlePass(tallies, rate).then((taken) => !taken),
        earnsPass && !note.price && takeCheapPass().then((taken) => !taken),
        earnsPass && note.price === "paid" && budget.recordPaidPass(tallies),
        fault && recordFault(tallies, fault),
      ]);
      const suspicion = {
        ...note.heat,
        ...(trapped && { trap: 1 }),
        ...(quick && { quick: (note.heat.quick ?? 0) + 1 }),
      };
      return { ...assess(suspicion), refuse: trapped || overQuota === true, outdated: overBudget };
    },

    pressure: async (tallies) => budgetOf(tallies).pressure(tallies.now, await isUnderAttack(tallies)),
  };
  return ladder;
}
