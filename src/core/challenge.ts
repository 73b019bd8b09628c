import type { Fields } from "./fields.ts";
import type { Random } from "./random.ts";

export type Awaitable<T> = T | Promise<T>;

/** The most that a kind's `tries` may be. */
export const MAX_TRIES = 10;

/** A picture or a sound. */
export interface Media {
  /** The media type, such as `image/png`. */
  type: string;
  bytes: Uint8Array;
}

export interface CreateContext {
  random: Random;
  action: string;
  /** A well-formed language tag; `en` when none was asked for. */
  locale: string;
  /** The page's colour scheme. A hint from the visitor: it must not change the difficulty. */
  theme: "light" | "dark";
  /** What server code gave as `gate.issue({ options })`. Never taken from a request. */
  options?: Readonly<Record<string, unknown>>;
}

export interface RenderContext {
  /** Seeded from the token and the secret. Use nothing else, so that one token always gives the same bytes. */
  random: Random;
}

export interface JudgeContext {
  /** Seconds since the challenge was issued. */
  age: number;
}

/** One new challenge. */
export interface Draft<State = unknown> {
  /** Sealed into the token, hidden from the visitor. Any JSON value of up to about 2 kB. */
  state: State;
  /** The instruction or question, as plain text. */
  prompt: string;
  /** More fields for the issued challenge, such as `inputMode: "numeric"`. The visitor can read them. */
  show?: Readonly<Record<string, unknown>>;
  /** Set by a kind that fails open. The token then passes unanswered, with the signal `unverified`. */
  unverified?: true;
}

/** How a kind is shown. The issued challenge carries it, so markup and widget need not know the kind. */
export interface Presentation {
  /** The name of the widget's view that shows it. Default: `typed`, the prompt and any media above a text field. */
  view?: string;
  /** The room, in pixels, that the page reserves for the widget. Default: that of the status line. */
  height?: number;
  /** Set if a script answers it while the visitor does nothing. Such a kind has no secret answer to guess. */
  background?: boolean;
  /** Set if all it takes is to let `wait` pass. The visitor is told how long, and gets no text field. */
  waits?: boolean;
  /** Set if its view puts the answer into the form, for `read`. The widget stays unseen, and the form needs no pass. */
  inForm?: boolean;
}

/** A kind of challenge. The gate sees to sealing, expiry, single use and rate limits. */
export interface Challenge<State = unknown> {
  /** The `kind` in replies and verdicts. Unique within a policy; letters, digits, `-` and `_`. */
  readonly name: string;
  /** Offered beside this kind when it is given alone instead of in a list. */
  readonly alternatives?: readonly Challenge[];
  /** Seconds that must pass before an answer counts. An earlier one is `too-fast`, and leaves the token unspent. */
  readonly wait?: number;
  /** The most seconds that a challenge lives. It replaces the default life, and caps a `ttl` set on the gate. */
  readonly ttl?: number;
  /** As an alternative, answers per client in ten minutes, counted apart. Default: the quota that alternatives share. */
  readonly quota?: number;
  /** The answers that one token may be given, up to 10. A right one spends it. Default: 1. */
  readonly tries?: number;
  /** Set if a text field is not enough to answer it, which keeps it off pages without scripts. */
  readonly needsScript?: boolean;
  /** How markup and widget show it. */
  readonly presentation?: Presentation;
  /**
   * How hard it is, as a number that grows with its settings. Tokens and passes that were issued at a lower strength
   * under the same name are refused, so raising a setting takes effect at once.
   */
  readonly strength?: number;
  /** The text of the button that switches to this kind, in the language of `locale`. Default: its name. */
  switchLabel?(locale: string): Awaitable<string>;
  create(context: CreateContext): Awaitable<Draft<State>>;
  /** Draws the picture, if this kind has one. */
  image?(state: State, context: RenderContext): Awaitable<Media>;
  /** Makes the sound, if this kind has one. */
  audio?(state: State, context: RenderContext): Awaitable<Media>;
  /** Builds the answer from form fields of this kind's own. If it gives undefined, the answer field counts. */
  read?(state: State, fields: Fields): string | undefined;
  /** Called at most `tries` times per token, with text that is not blank and at most 1,024 characters long. */
  judge(state: State, answer: string, context: JudgeContext): Awaitable<boolean>;
  /** A right answer. Only `answerFor` in `postern/testing` calls it. */
  solve?(state: State): Awaitable<string>;
}
