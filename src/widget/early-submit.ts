/** Milliseconds after which the widget's script is no longer waited for, and the server is left to answer. */
const DEADLINE = 15_000;

/** Holds a submit that comes before the widget's script has loaded, and repeats it then. Safe to call again. */
export function holdEarlySubmits(): void {
  const { querySelector, requestSubmit } = HTMLFormElement.prototype;
  let resume: (() => void) | undefined;

  function hold(event: SubmitEvent): void {
    const form = event.target as HTMLFormElement;
    const button = event.submitter as HTMLButtonElement | null;
    if (button?.formNoValidate || !querySelector.call(form, "postern-captcha:not(:defined,[manual])")) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    resume = () => {
      // The page may have disabled the button meanwhile, which would keep its value out.
      const disabled = button?.disabled;
      if (disabled) button.disabled = false;
      requestSubmit.call(form, button?.form === form ? button : null);
      if (disabled) button.disabled = true;
    };
  }

  addEventListener("submit", hold, true);
  new Promise((release) => {
    customElements.whenDefined("postern-captcha").then(release);
    setTimeout(release, DEADLINE);
  }).then(() => {
    removeEventListener("submit", hold, true);
    resume?.();
  });
}
