// Postern's own script loads at the end of the page. A form that is sent before then, as by a password manager, waits.
(() => {
  /** Milliseconds after which the form goes without a token, for WordPress to decide. */
  const DEADLINE = 15000;
  const { querySelector, requestSubmit } = HTMLFormElement.prototype;
  let held;

  function hold(event) {
    if (event.submitter?.formNoValidate || !querySelector.call(event.target, "postern-captcha:not(:defined)")) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    held = { form: event.target, button: event.submitter };
  }

  function release() {
    removeEventListener("submit", hold, true);
    if (held) requestSubmit.call(held.form, held.button);
    held = undefined;
  }

  if (document.readyState === "complete") return;
  addEventListener("submit", hold, true);
  // By then that script has failed, or holds the form itself.
  addEventListener("load", release);
  setTimeout(release, DEADLINE);
})();
