import { button, h, icon } from "../dom.ts";
import type { View } from "../view.ts";

const TICK = "M5 12.5l5 5L19 7";

const STYLES = /* css */ `
.icons { position: relative; display: grid; gap: 10px; margin-block: 2px 4px; }
.icons img { position: absolute; width: 1px; height: 1px; min-height: 0; opacity: 0; }
.icons > div { display: flex; gap: 4px; }
.icons > div + div { padding-top: 10px; border-top: 1px solid #8884; }
[part=choice] { position: relative; flex: 1; min-width: 0; min-height: 24px; padding: 0; border-color: var(--line); box-shadow: 0 1px 2px #0003; }
[part=choice] canvas { display: block; width: 100%; max-height: 42px; aspect-ratio: 1; border-radius: inherit; object-fit: cover; }
[part=choice]::before { content: ""; position: absolute; inset: 0; border-radius: inherit; background: var(--line); opacity: .1; }
[part=choice]:hover { border-color: var(--accent); }
[part=choice]:hover::before { background: var(--accent); }
[part=choice]:focus-visible { outline-offset: 2px; }
[part=choice][aria-pressed=true] { border-color: var(--accent); box-shadow: 0 0 0 2px var(--accent); }
[part=choice][aria-pressed=true]::before { background: var(--accent); opacity: .18; }
[part=choice] svg {
  position: absolute;
  top: -7px;
  right: -5px;
  z-index: 1;
  width: 17px;
  padding: 2px;
  border-radius: 50%;
  background: var(--accent);
  color: var(--background);
  stroke-width: 4;
}
[aria-pressed=false] svg { display: none; }
.open:is(.loading, .checking) canvas { opacity: .5; }
@media (forced-colors: active) { [part=choice] svg { background: Highlight; color: HighlightText; forced-color-adjust: none; } }
`;

/** Shows one cell of the picture once that has loaded. Cells share its width equally, and rows its height. */
function cellOf(picture: HTMLImageElement, row: number, rows: number, column: number, columns: number): HTMLElement {
  const canvas = h("canvas");
  picture.addEventListener("load", () => {
    const [width, height] = [picture.naturalWidth / columns, picture.naturalHeight / rows];
    Object.assign(canvas, { width, height });
    canvas.getContext("2d")?.drawImage(picture, -Math.round(column * width), -Math.round(row * height));
  });
  return canvas;
}

/** A button for each icon, cut from one picture. Only indexes are sent, so zoom makes no difference. */
export const iconsView: View = ({ challenge, root, strings, url, addStyles, submit }) => {
  // It stays in the page, unseen, to name the challenge to a screen reader and to report a failure to load.
  const picture = h("img", { src: url(`/media/${challenge.token}`), alt: strings.picture });
  const counts = challenge.icons as number[];
  const picks = counts.map(() => -1);
  const answer = (): string => (picks.includes(-1) ? "" : picks.join());

  const rows = counts.map((count, row) => {
    const choices = Array.from({ length: count }, (_, index) => {
      const label = strings.pick.replace("{0}", `${row + 1}`).replace("{1}", `${index + 1}`);
      const choose = (): void => {
        picks[row] = index;
        for (const [other, choice] of choices.entries()) choice.setAttribute("aria-pressed", `${other === index}`);
      };
      const cell = cellOf(picture, row, counts.length, index, count);
      return button({ part: "choice", "aria-label": label, "aria-pressed": "false" }, choose, cell, icon(TICK));
    });
    return h("div", {}, ...choices);
  });
  const send = (): void => (answer() ? submit(answer()) : rows[picks.indexOf(-1)].querySelector("button")?.focus());

  addStyles(STYLES);
  root.append(
    h("div", { part: "prompt", dir: "auto" }, challenge.prompt),
    // The picture runs left to right in every language.
    h("div", { class: "icons", dir: "ltr" }, picture, ...rows),
    button({ part: "button", class: "main" }, send, strings.check),
  );
  return { answer };
};
