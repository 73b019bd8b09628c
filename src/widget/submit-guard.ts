import { rememberControls, rememberSubmit, sendsForm } from "./buttons.ts";
import { DoublePress } from "./double-press.ts";
import { cancel } from "./form.ts";
import type { PassWatch } from "./pass-watch.ts";
import type { Settings } from "./settings.ts";
import { announceSubmitMethod, SUBMIT_METHOD } from "./submit-method.ts";

/** What the guard needs of its widget. The controller documents each member. */
interface GuardHost {
  settings: Settings;
  watch: PassWatch;
  pass: string;
  disabled: boolean;
  answerInForm: boolean;
  awaitsVisitor: boolean;
  repair(): void;
  inDoubt(pressed: boolean): boolean;
  obtainPass(patient: boolean): Promise<string>;
  nextPass(): Promise<string>;
}

/** A form cannot be submitted during its own submit event. A microtask may still run inside that, and a timer never. */
const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** One attempt to send the form: a click, a submit event or a call of `submit()`. */
interface Sending {
  event: Event;
  button: HTMLButtonElement | null;
  /** Makes the same attempt again. */
  resume(): void;
  /** Set if the click may send nothing. It then waits for the widget's own work, but never for the visitor. */
  unsure?: boolean;
}

/** Holds each sending of a form until there is a good pass, and lets a double click through once. */
export class SubmitGuard {
  readonly doublePress = new DoublePress();
  /** The sending that is waiting for a pass. A newer one takes its place. */
  held: Sending | undefined;
  readonly #widget: GuardHost;
  /** The click or key press of the present task. */
  #press: Event | undefined;
  #isRepeat = false;
  #resuming = false;
  /** The event that was last let through. */
  #passed: Event | undefined;
  /** The pass with which a script's sending was last resumed. */
  #resumedWith: string | undefined;

  constructor(widget: GuardHost) {
    this.#widget = widget;
  }

  /** `on` must listen by capture at the form's root, which runs ahead of the page's own handlers, and a framework's. */
  listen(form: HTMLFormElement, on: <Type extends Event>(type: string, listener: (event: Type) => void) => void): void {
    announceSubmitMethod();
    on<UIEvent>("keypress", (event) => this.#notePress(event));
    on<UIEvent>("click", (event) => {
      this.#notePress(event);
      const button = (event.target as Element).closest?.<HTMLButtonElement>("button,input");
      const sends = button && sendsForm(button, form);
      if (sends) this.#attempt(form, { event, button, resume: () => button.click(), unsure: sends === "perhaps" });
    });
    on<SubmitEvent>("submit", (event) => {
      if (event.target !== form) return;
      const button = event.submitter as HTMLButtonElement | null;
      // "Cancel" and "Save draft" skip this control as they skip every other.
      if (button?.formNoValidate) this.#passed = event;
      else this.#attempt(form, { event, button, resume: rememberSubmit(form, button) });
    });
    on(SUBMIT_METHOD, (event) => {
      if (event.target !== form) return;
      const resume = (): void => HTMLFormElement.prototype.submit.call(form);
      // From a submit handler, the call is part of a sending that has been let through already.
      if (this.#passed?.eventPhase && this.#passed.type === "submit") this.#letThrough(form, event);
      else this.#attempt(form, { event, button: null, resume });
    });
  }

  /** The page has read the token. If a click has led to that, the click was a sending. */
  noteRead(form: HTMLFormElement): void {
    if (this.#passed?.eventPhase) this.#letThrough(form, this.#passed);
  }

  #notePress(event: UIEvent): void {
    if (this.#resuming) return;
    this.#press = event;
    this.#isRepeat = this.doublePress.repeats(event, this.#widget.watch.read);
    if (event.isTrusted) this.#resumedWith = undefined;
    setTimeout(() => {
      if (this.#press === event) this.#press = undefined;
    });
  }

  #attempt(form: HTMLFormElement, sending: Sending): void {
    const { event, unsure } = sending;
    const widget = this.#widget;
    if (this.#press && this.#isRepeat && !this.#resuming) {
      cancel(event);
      return;
    }
    widget.repair();
    // A handler that sets a flag only while it submits again would start over, for ever, if it were held each time.
    const trusted = this.#resuming || this.#resumedWith === widget.pass;
    const inDoubt = !trusted && widget.inDoubt(!!this.#press);
    const ready =
      widget.disabled || (!inDoubt && (widget.pass || (event.type === SUBMIT_METHOD && widget.answerInForm)));
    if (!ready && !(unsure && (this.#resuming || widget.awaitsVisitor))) return void this.#hold(form, sending, inDoubt);
    if (!unsure) this.#letThrough(form, event);
    this.#passed = event;
  }

  #letThrough(form: HTMLFormElement, event: Event): void {
    this.held = undefined;
    this.doublePress.sent(event, form);
    this.#widget.watch.noteSent();
  }

  async #hold(form: HTMLFormElement, sending: Sending, inDoubt: boolean): Promise<void> {
    const { event, button, resume, unsure } = sending;
    const widget = this.#widget;
    const press = this.#press;
    const asBefore = rememberControls(form, button);
    const before = widget.pass;
    cancel(event);
    this.held = sending;
    if (inDoubt) await widget.watch.confirm(!!press);
    if (this.held !== sending) return;

    let wanted = (await widget.obtainPass(!unsure && widget.settings.mode === "invisible")) || unsure;
    if (!wanted) {
      // The visitor has to act, and can then press again, unless a script sent the form or has disabled the button.
      const pass = await widget.nextPass();
      wanted = pass && (!press || (!!button && (button.form !== form || button.matches(":disabled"))));
    }
    await nextTask();
    if (this.held !== sending) return;
    this.held = undefined;
    if (!wanted) return;
    if (!press?.isTrusted && before && before === widget.pass) this.#resumedWith = before;
    this.#press = press;
    this.#resuming = true;
    asBefore(resume);
    this.#resuming = false;
    this.#press = undefined;
  }
}
