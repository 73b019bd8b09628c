import type { WidgetChallenge } from "./api.ts";
import type { Strings } from "./strings.ts";

export interface ViewContext {
  challenge: WidgetChallenge;
  /** An empty element to draw into. If it stays empty, the challenge is taken to need no visitor. */
  root: HTMLElement;
  strings: Strings;
  /** The address of one of the gate's routes, such as `/media/<token>`. */
  url(path: string): string;
  /** Adds a field to the form, unseen, for as long as the challenge lasts. */
  addField(name: string, value?: string): HTMLInputElement;
  /** Adds a style sheet to the widget while this view is on show. No Content Security Policy forbids it. */
  addStyles(css: string): void;
  /** Aborted when the challenge is replaced or the widget removed. */
  signal: AbortSignal;
  /** Moves the progress bar, from 0 to 1. */
  progress(fraction: number): void;
  /** Gives up. The widget moves on to another kind, or shows an error. */
  fail(): void;
  /** Gives up, and tells the visitor why. `reason` is a key of `strings`. */
  fail(reason: string): void;
  /** Sends the answer. */
  submit(answer: string): void;
}

export interface ViewHandle {
  /** What the visitor has entered so far. It is sent for them if they submit the form. */
  answer?(): string;
}

/** Shows one kind of challenge. */
export type View = (context: ViewContext) => ViewHandle | undefined;
