import type { Tallies } from "../../core/ladder.ts";
import { doublings, type Suspicion } from "./suspicion.ts";

/** How long a client's record is kept. */
const RECORD_SECONDS = 600;
/** The steps of a client's own rate and failures that bring a puzzle. */
const PUZZLE_STEPS = 4;
/** Passes by that puzzle, as a multiple of `rate`. To a program that reads pictures it is cheaper than any work. */
const PUZZLE_QUOTA = 3;

/** What one client's own behaviour has earned it. */
export interface ClientRecord {
  suspicion: Suspicion;
  /** `puzzle` shows it a puzzle. `heaviest` is the same client once it has used up its puzzles. */
  rung: "by-suspicion" | "puzzle" | "heaviest";
}

/** Counts one challenge against the client, and reads its record. */
export async function recordRequest(tallies: Tallies, rate: number): Promise<ClientRecord> {
  const [asked, failures, traps, quick, puzzles] = await Promise.all([
    tallies.add("asked", RECORD_SECONDS),
    tallies.read("failures"),
    tallies.read("traps"),
    tallies.read("quick"),
    tallies.read("puzzles"),
  ]);
  const suspicion = {
    rate: doublings(asked, rate),
    failures,
    trap: Math.min(traps, 1),
    quick: doublings(quick + 1, 1),
  };
  // Speed only adds work: alone, it never puts a puzzle before a person.
  if (traps === 0 && suspicion.rate + failures < PUZZLE_STEPS) return { suspicion, rung: "by-suspicion" };
  return { suspicion, rung: puzzles < rate * PUZZLE_QUOTA ? "puzzle" : "heaviest" };
}

export const recordFault = (tallies: Tallies, fault: "traps" | "failures" | "quick"): Promise<number> =>
  tallies.add(fault, RECORD_SECONDS);

/** Counts a pass by the puzzle that was shown. False if the client has had too many. */
export const takePuzzlePass = async (tallies: Tallies, rate: number): Promise<boolean> =>
  (await tallies.add("puzzles", RECORD_SECONDS)) <= rate * PUZZLE_QUOTA;
