import type { Challenge } from "./challenge.ts";
import type { Fields } from "./fields.ts";
import type { Random } from "./random.ts";

/** Counts in the gate's store, over fixed windows of seconds. A client without a known address always counts 0. */
export interface Tallies {
  add(name: string, window: number): Promise<number>;
  read(name: string): Promise<number>;
  addForSite(name: string, window: number): Promise<number>;
}

/** What is open to one client just now. */
export interface Offer<Note = unknown> {
  /** The first is shown and the rest are alternatives. */
  challenges: readonly Challenge[];
  /** What to seal into the token and its pass, and what more to show, once one of them is chosen. */
  annotate?(chosen: Challenge, random: Random): { note: Note; show?: Record<string, unknown> };
}

/** A token that has just been spent. */
interface Attempt<Note = unknown> {
  note: Note;
  correct: boolean;
  /** True for a pass, whose answer has been reviewed before. */
  isPass: boolean;
  /** Seconds since the challenge was issued. */
  age: number;
  /** False while an answer is traded for a pass, true when the form itself arrives. */
  final: boolean;
  fields: Fields;
}

export interface Assessment {
  /** From 0, surely a bot, to 1. */
  score: number;
  signals: string[];
}

/** Chooses among challenges by how a client has behaved. */
export interface Ladder<Note = unknown> {
  /** One of each kind that it can offer. These judge the answers. */
  readonly challenges: readonly Challenge[];
  offer(tallies: Tallies): Promise<Offer<Note>>;
  /** With `refuse`, even a correct answer does not pass. */
  review(attempt: Attempt<Note>, tallies: Tallies): Promise<Assessment & { refuse: boolean }>;
}
