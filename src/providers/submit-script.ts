/**
 * Runs in the page: holds a form's submit, gets a token, and sends the form on with or without one.
 * It is text, so that no bundler rewrites it, and takes its settings from an attribute, so that it never varies.
 */
export const SUBMIT_SCRIPT = `(() => {
  const box = document.currentScript?.parentElement;
  if (!box) return console.error("postern: a hosted provider's markup must be in the light DOM, not a shadow root");
  const { api: path, field, params, score, wait } = JSON.parse(box.dataset.posternProvider);
  const slot = box.firstElementChild;
  const PUZZLE_TIME = 120000;
  let widget, used, blocked, open, held, passing;
  box.addEventListener("error", (event) => { blocked ||= event.target.localName === "script"; }, true);

  const setToken = (token) => {
    const find = () => box.querySelectorAll("[name=" + field + "]");
    if (token && !find().length) box.append(Object.assign(document.createElement("input"), { type: "hidden", name: field }));
    for (const input of find()) input.value = token;
  };
  const finish = (token) => {
    if (!held) return;
    const { form, submitter, timer } = held;
    clearInterval(timer);
    held = open = undefined;
    setToken(typeof token === "string" ? token : "");
    passing = true;
    try {
      HTMLFormElement.prototype.requestSubmit.call(form, submitter?.form === form ? submitter : undefined);
    } finally {
      passing = false;
    }
  };
  const later = (token) => { const run = held; setTimeout(() => run === held && finish(token)); };
  const opened = () => { open = true; };
  const closed = () => { open = false; };
  const showing = () => open || [...document.querySelectorAll("iframe[src*='/bframe']")].some(
    (frame) => frame.offsetHeight > 0 && getComputedStyle(frame).visibility === "visible");

  const load = () => {
    const api = path.reduce((owner, key) => owner?.[key], window);
    if (typeof api?.execute !== "function") return;
    if (!score) widget ??= api.render(slot, {
      ...params,
      callback: later,
      "error-callback": () => { later(); return true; },
      "open-callback": opened,
      "before-interactive-callback": opened,
      "close-callback": closed,
      "chalexpired-callback": closed,
      "after-interactive-callback": closed,
      "timeout-callback": closed,
    });
    return api;
  };
  const start = (api, run) => {
    run.started = true;
    if (score) return api.execute(params.sitekey, { action: params.action }).then(
      (token) => run === held && later(token), () => run === held && later());
    if (used) api.reset(widget);
    used = true;
    api.execute(path[0] === "turnstile" ? slot : widget)?.catch?.(() => {});
  };
  const tick = () => {
    try {
      const api = !held.started && load();
      if (api) start(api, held);
      else if (blocked && !held.started) return finish();
    } catch {
      return finish();
    }
    const puzzle = !score && showing();
    held.puzzled ||= puzzle;
    if (performance.now() - held.since > (puzzle ? PUZZLE_TIME : wait)) finish();
  };

  const onSubmit = (event) => {
    const { target: form, submitter } = event;
    if (passing || form !== box.closest("form") || submitter?.formNoValidate) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (held && !(held.puzzled && !showing())) return;
    clearInterval(held?.timer);
    held = { form, submitter, since: performance.now(), timer: setInterval(tick, 50) };
  };
  document.addEventListener("submit", onSubmit, true);

  let tries = 100;
  const early = setInterval(() => {
    let done = true;
    try { done = blocked || !tries-- || load(); } finally { if (done) clearInterval(early); }
  }, 100);
})();`;
