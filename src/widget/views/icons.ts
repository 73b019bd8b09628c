import { button, h } from "../dom.ts";
import type { View } from "../view.ts";

const STYLES = /* css */ `
.icons { position: relative; }
.icons img { display: block; width: 100%; object-fit: fill; }
.icons > div { position: absolute; inset: 0; display: grid; grid-auto-rows: minmax(0, 1fr); }
.icons > div > div { display: flex; }
[part=choice] { flex: 1; min-width: 0; min-height: 0; padding: 0; }
[aria-pressed=true], [aria-pressed=true]:hover { border: 3px solid var(--accent); }
`;

/** One picture, with a real button laid over each icon. Only indexes are sent, so zoom makes no difference. */
export const iconsView: View = ({ challenge, root, strings, url, addStyles, submit }) => {
  const media = url(`/media/${challenge.token}`);
  const counts = challenge.icons as number[];
  const picks = counts.map(() => -1);
  const answer = (): string => (picks.includes(-1) ? "" : picks.join());

  const rows = counts.map((count, row) => {
    const choices = Array.from({ length: count }, (_, index) => {
      const label = strings.pick.replace("{0}", `${row + 1}`).replace("{1}", `${index + 1}`);
      const choose = (): void => {
        picks[row] = index;
        for (const [other, choice] of choices.entries()) choice.ariaPressed = `${other === index}`;
      };
      return button({ part: "choice", "aria-label": label, "aria-pressed": "false" }, choose);
    });
    return h("div", {}, ...choices);
  });
  const send = (): void => (answer() ? submit(answer()) : rows[picks.indexOf(-1)].querySelector("button")?.focus());

  addStyles(STYLES);
  root.append(
    h("div", { part: "prompt", dir: "auto" }, challenge.prompt),
    // The picture runs left to right in every language.
    h("div", { class: "icons", dir: "ltr" }, h("img", { src: media, alt: strings.picture }), h("div", {}, ...rows)),
    button({ part: "button", class: "main" }, send, strings.check),
  );
  return { answer };
};
