// Draws the widgets of reCAPTCHA v2, hCaptcha and Turnstile, and resets each after its token was used.
(() => {
  /** Pixels that a widget of normal size needs. */
  const NORMAL_WIDTH = 300;
  /** Milliseconds that a page's own script gets to read the token after a submit. */
  const READING_TIME = 1000;
  const widgetIds = new WeakMap();
  const boxesIn = (root) => root.querySelectorAll(".postern-checkbox");

  function render(box) {
    const { api, sitekey, action, theme, size, lang } = box.dataset;
    const deviceTheme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const isNarrow = box.clientWidth > 0 && box.clientWidth < NORMAL_WIDTH;
    const options = {
      sitekey,
      theme: theme === "auto" ? deviceTheme : theme,
      size: isNarrow ? "compact" : size,
      ...(api === "turnstile" ? { action, language: lang } : { hl: lang }),
    };
    // Noted first, so that a widget which the vendor refuses to draw is not tried at every change to the page.
    widgetIds.set(box, undefined);
    widgetIds.set(box, window[api].render(box, Object.fromEntries(Object.entries(options).filter(([, set]) => set))));
  }

  function renderNew() {
    for (const box of boxesIn(document)) if (!widgetIds.has(box)) render(box);
  }

  function resetIn(root) {
    for (const box of boxesIn(root)) {
      if (widgetIds.get(box) !== undefined) window[box.dataset.api].reset(widgetIds.get(box));
    }
  }

  window.posternVendorLoaded = () => {
    new MutationObserver(renderNew).observe(document, { childList: true, subtree: true });
    renderNew();
  };
  document.addEventListener(
    "submit",
    (event) => setTimeout(() => event.defaultPrevented && resetIn(event.target), READING_TIME),
    true,
  );
  addEventListener("pageshow", (event) => event.persisted && resetIn(document));
})();
