// reCAPTCHA v3. Its tokens live two minutes, so one is fetched as the form is sent.
(() => {
  /** Milliseconds after which the form goes without a token, for WordPress to decide. */
  const DEADLINE = 10000;
  const waiting = new WeakSet();
  let resending = false;

  function fetchToken({ sitekey, action }) {
    return new Promise((resolve) => {
      if (!window.grecaptcha) return resolve("");
      setTimeout(resolve, DEADLINE, "");
      grecaptcha.ready(async () => {
        try {
          resolve(await grecaptcha.execute(sitekey, { action }));
        } catch {
          resolve("");
        }
      });
    });
  }

  async function onSubmit(event) {
    const { target: form, submitter } = event;
    const box = form.querySelector(".postern-score");
    if (!box || resending || submitter?.formNoValidate) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (waiting.has(form)) return;

    waiting.add(form);
    const field = { type: "hidden", name: "g-recaptcha-response", value: await fetchToken(box.dataset) };
    box.replaceChildren(Object.assign(document.createElement("input"), field));
    // A form cannot be sent from within its own submit event.
    await new Promise((resolve) => setTimeout(resolve));
    waiting.delete(form);
    resending = true;
    try {
      // Through the prototype, because a field can shadow the method.
      HTMLFormElement.prototype.requestSubmit.call(form, submitter);
    } finally {
      resending = false;
    }
  }
  document.addEventListener("submit", onSubmit, true);
})();
