import { button, h, icon } from "../../widget/dom.ts";
import { addStyles } from "./page.ts";
import { loadText } from "./server.ts";

const CROSS = "M6 6l12 12M18 6L6 18";

// `all: revert` sheds whatever the page says about its own dialogs and buttons.
const STYLES = /* css */ `
.postern-dialog, .postern-dialog > button { all: revert; }
.postern-dialog { max-width: calc(100vw - 16px); padding: 44px 0 0; border: 0; background: none; }
.postern-dialog::backdrop { background: rgb(15 20 28 / .6); }
.postern-dialog > postern-captcha { width: 320px; }
.postern-dialog > button {
  position: absolute; top: 4px; inset-inline-end: 4px; width: 34px; height: 34px; padding: 7px;
  border: 1px solid #7d8694; border-radius: 50%; background: #1c2026; color: #fff; cursor: pointer;
}
.postern-dialog > button:focus-visible { outline: 2px solid #fff; outline-offset: 1px; }
.postern-dialog svg { display: block; stroke: currentColor; stroke-width: 2.5; stroke-linecap: round; }`;

let styled = false;

/**
 * Moves a widget into a modal dialog. Returns a function that closes the dialog and puts the widget back.
 * `dismissed` is called if the visitor closes it first.
 */
export function showInDialog(widget: HTMLElement, dismissed: () => void): () => void {
  if (!styled) addStyles(STYLES);
  styled = true;
  const home = widget.parentElement;
  const box = widget.shadowRoot?.querySelector<HTMLElement>("[part=box]");
  const dialog = h("dialog", { class: "postern-dialog", "aria-label": box?.ariaLabel ?? undefined, dir: box?.dir });
  const close = button({ "aria-label": "Close", lang: "en" }, () => dialog.close(), icon(CROSS));
  loadText(box?.lang ?? "en", widget.getAttribute("sitekey") ?? "").then(({ lang, strings }) =>
    Object.assign(close, { lang, ariaLabel: strings.close }),
  );
  dialog.addEventListener("close", dismissed);
  document.body.append(dialog);
  dialog.append(widget, close);
  dialog.showModal();
  widget.focus();
  return () => {
    dialog.removeEventListener("close", dismissed);
    // Closing gives the focus back to where it was.
    dialog.close();
    home?.append(widget);
    dialog.remove();
  };
}
