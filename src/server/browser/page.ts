/** The address of the running script. Read at once, because loaders remove the tag. Empty for a module script. */
export const SCRIPT_URL = (document.currentScript as HTMLScriptElement | null)?.src ?? "";

/** A constructed sheet is never parsed as HTML, and needs no allowance in a Content Security Policy. */
export function addStyles(css: string | undefined): void {
  if (!css) return;
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
}

/** Runs an action from a timer, once the document has been parsed. */
export function whenParsed(action: () => void): void {
  const soon = (): unknown => setTimeout(action);
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", soon);
  else soon();
}
