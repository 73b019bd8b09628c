import { callForm, findAll, SUBMIT_BUTTON } from "./form.ts";

const HTMX = /\bhx-(post|put|patch)\b/;

/**
 * Whether a click on a button sends its form by script, which fires no submit event. It `surely` does if htmx posts
 * from the form's main button. It `perhaps` does on any other main button, and on any other button of htmx's.
 * The main buttons are the submit buttons or, where there are none, the last button.
 */
export function sendsForm(button: HTMLButtonElement, form: HTMLFormElement): "surely" | "perhaps" | undefined {
  if (button.form !== form || button.formNoValidate) return undefined;
  const last = findAll(form, SUBMIT_BUTTON)[0] ? undefined : findAll<Element>(form, "button,[type=button]").at(-1);
  const main = button === last || button.matches(SUBMIT_BUTTON);
  if (HTMX.test(button.getAttributeNames().join())) return main ? "surely" : "perhaps";
  // The browser is about to say what is wrong with the form, which should not have to wait.
  const stopped = callForm(form, "matches", ":invalid:not([novalidate])");
  return main && !stopped ? "perhaps" : undefined;
}

/**
 * Notes which controls are enabled. Pages disable them against double posts, which would keep their values out of a
 * sending that is resumed later. The function that it gives runs `send` with the controls as they were.
 */
export function rememberControls(form: HTMLFormElement, button: HTMLButtonElement | null): (send: () => void) => void {
  const controls = [...findAll(form, ":enabled"), button ?? []].flat();
  return (send) => {
    const disabled = controls.filter((control) => control.disabled);
    for (const control of disabled) control.disabled = false;
    send();
    for (const control of disabled) control.disabled = true;
  };
}

/** Gives a function that submits a form as a button would now, even if the page changes or removes the button. */
export function rememberSubmit(form: HTMLFormElement, button: HTMLButtonElement | null): () => void {
  const copy = button?.cloneNode() as HTMLButtonElement | undefined;
  return () => {
    const changed = copy && (button?.form !== form || button.value !== copy.value);
    if (changed) callForm(form, "append", copy);
    callForm(form, "requestSubmit", changed ? copy : button);
    copy?.remove();
  };
}
