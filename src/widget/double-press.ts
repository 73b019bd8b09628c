import { callForm } from "./form.ts";

// The most milliseconds for which a sending that has had no answer makes another press a repeat of it.
const AFTER_SCRIPT = 700;
const AFTER_NAVIGATION = 5000;

/** Tells a press that only repeats the last sending from one that starts another. It has no say over the pass. */
export class DoublePress {
  #last: Event | undefined;
  #time = 0;
  #answered = false;
  #hasTarget = false;

  /** Whether the last sending is about to load another page in place of this one. */
  get leaving(): boolean {
    const last = this.#last;
    const native = last && last.type !== "click" && !last.defaultPrevented;
    return !!native && Date.now() - this.#time < AFTER_NAVIGATION && !this.#hasTarget;
  }

  /** Notes the event with which a sending was let through. */
  sent(event: Event, form: HTMLFormElement): void {
    this.#last = event;
    this.#time = Date.now();
    this.#answered = false;
    this.#hasTarget = callForm(form, "matches", "[target]:not([target=_self],[target=_top])");
  }

  requestFinished(): void {
    this.#answered = true;
  }

  /** After this, as after any change to the form, no press is a repeat. */
  forget(): void {
    this.#last = undefined;
  }

  /** `read` says whether the page has read the token. Until then, a script's click only carries on with the sending. */
  repeats(press: UIEvent, read: boolean): boolean {
    const soon = !this.#answered && Date.now() - this.#time < AFTER_SCRIPT && (press.isTrusted || read);
    return !!this.#last && (press.detail > 1 || soon || this.leaving);
  }
}
