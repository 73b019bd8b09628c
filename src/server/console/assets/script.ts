/** The console's only script: copy buttons, early checks and the previews. Every form works without it. */
export const SCRIPT = /* js */ `
const byId = (id) => document.getElementById(id);

for (const button of document.querySelectorAll("[data-copy]")) {
  button.addEventListener("click", async () => {
    const source = byId(button.dataset.copy);
    let copied = true;
    try {
      await navigator.clipboard.writeText(source.textContent);
    } catch {
      // Pages served over plain HTTP have no clipboard API.
      getSelection().selectAllChildren(source);
      copied = document.execCommand("copy");
    }
    button.textContent = byId("announcer").textContent = copied ? "Copied" : "Selected";
    setTimeout(() => {
      button.textContent = "Copy";
      byId("announcer").textContent = "";
    }, 2000);
  });
}

for (const field of document.querySelectorAll("[data-selector]")) {
  field.addEventListener("input", () => {
    try {
      if (field.value.trim()) document.querySelector(field.value);
      field.setCustomValidity("");
    } catch {
      field.setCustomValidity("This is not a CSS selector.");
    }
  });
}

for (const field of document.querySelectorAll("[data-max-size]")) {
  field.addEventListener("change", () => {
    field.setCustomValidity(field.files[0]?.size > Number(field.dataset.maxSize) ? field.dataset.tooLarge : "");
    field.reportValidity();
  });
}

const unsaved = byId("unsaved");
unsaved?.closest("form").addEventListener("input", () => {
  unsaved.textContent ||= "Not saved yet";
});

const form = byId("settings");
const frame = byId("preview");

function applyDraft() {
  const page = frame.contentDocument;
  const widget = page?.querySelector("postern-captcha");
  if (!widget) return;
  // FormData would leave out the fields of a declared site, which are disabled.
  const draft = Object.fromEntries([...form.elements].map(({ name, value }) => [name, value]));
  const attributes = { mode: draft.widget, theme: draft.theme, size: draft.size, lang: draft.language };
  for (const [name, value] of Object.entries(attributes)) {
    if (value) widget.setAttribute(name, value);
    else widget.removeAttribute(name);
  }
  if (widget.parentElement.localName !== draft.containerTag) {
    const container = page.createElement(draft.containerTag);
    widget.parentElement.replaceWith(container);
    container.append(widget);
  }
  widget.parentElement.className = draft.containerClass;
  // A constructed sheet is never parsed as markup, and needs no exception from the policy.
  const sheet = new frame.contentWindow.CSSStyleSheet();
  sheet.replaceSync(draft.css);
  page.adoptedStyleSheets = [...page.adoptedStyleSheets.filter((other) => !other.draft), Object.assign(sheet, { draft: true })];
}

function connectPreview() {
  const sample = frame.contentDocument?.querySelector("form");
  if (!sample) return;
  applyDraft();
  // Bounded, because a site's CSS can tie the form's height to the frame's.
  const fit = () => frame.style.setProperty("height", Math.min(sample.offsetHeight + 2, 800) + "px");
  new frame.contentWindow.ResizeObserver(fit).observe(sample);
}

if (form) {
  form.addEventListener("input", applyDraft);
  form.elements.difficulty.addEventListener("change", ({ target }) => {
    for (const sample of form.querySelectorAll(".styles img")) sample.src = sample.src.replace(/[a-z]+$/, target.value);
  });
  frame.addEventListener("load", connectPreview);
  connectPreview();
}
`;
