import type { Challenge } from "./challenge.ts";
import type { Fields } from "./fields.ts";
import type { Random } from "./random.ts";
import type { Counter } from "./store.ts";

/** Counters that all of a gate's clients share. It is the same object in every call of one gate. */
export interface SiteCounters {
  /** Adds one. A counter that is absent or over starts anew and lasts `window` seconds. */
  add(name: string, window: number): Promise<Counter>;
  read(name: string): Promise<Counter>;
}

/** How much of a site's budget for cheap passes is used. */
export interface Pressure {
  /** Cheap passes in the present window. */
  used: number;
  /** The most that a window allows. */
  budget: number;
  /** The window's length, in seconds. */
  window: number;
  /** Set while the operator has closed the cheap routes by hand. */
  underAttack: boolean;
}

/** What a ladder can send to the gate's `onEvent`. */
export type LadderEvent = ({ type: "pressure" } & Pressure) | { type: "error"; error: unknown };

/** What a ladder knows of one call, and what it can count in the gate's store, over fixed windows of seconds. */
export interface Tallies {
  /** Adds one for this client, and gives the count. A client without a known address always counts 0. */
  add(name: string, window: number): Promise<number>;
  read(name: string): Promise<number>;
  /** Short for `site.add`, giving the count alone. */
  addForSite(name: string, window: number): Promise<number>;
  readonly site: SiteCounters;
  /** The gate's clock, in milliseconds. */
  readonly now: number;
  /** The client's address, in `offer`. Seal what you need of it into the note. */
  readonly ip?: string;
  /** The request, in `offer`, if the call has one. Its body is not yours to read. */
  readonly request?: Request;
  report(event: LadderEvent): void;
}

/** What is open to one client just now. */
export interface Offer<Note = unknown> {
  /** The first is shown and the rest are alternatives. */
  challenges: readonly Challenge[];
  /** Seconds for which the alternatives are closed. Asking for one is then `rate-limited`. */
  closedFor?: number;
  /** What to seal into the token and its pass, and what more to show, once one of them is chosen. */
  annotate?(chosen: Challenge, random: Random): { note: Note; show?: Record<string, unknown> };
}

/** A token that has just been spent. */
export interface Attempt<Note = unknown> {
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
  /** Set if the price has risen since the token was issued. It is refused as `expired`, so a widget fetches another. */
  outdated?: boolean;
}

/** Chooses among challenges by how a client has behaved. */
export interface Ladder<Note = unknown> {
  /** One of each kind that it can offer. These judge the answers. */
  readonly challenges: readonly Challenge[];
  offer(tallies: Tallies): Promise<Offer<Note>>;
  /** Called for each token that has a note. With `refuse`, even a correct answer does not pass. */
  review(attempt: Attempt<Note>, tallies: Tallies): Promise<Assessment & { refuse: boolean }>;
}
