import { button, h } from "../dom.ts";
import type { View } from "../view.ts";

// Safari ends a composition before it sends the key that confirmed it, which then has this code.
const IME_KEY = 229;

/** A prompt, perhaps a picture, and a text field. */
export const typedView: View = ({ challenge, root, strings, submit }) => {
  const input = h("input", {
    id: "answer",
    part: "input",
    dir: "auto",
    maxlength: 200,
    inputmode: challenge.inputMode as string | undefined,
    autocomplete: "off",
    autocapitalize: "none",
    autocorrect: "off",
    spellcheck: "false",
    "aria-describedby": "status",
  });
  const answer = (): string => input.value.trim();
  const send = (): void => (answer() ? submit(answer()) : input.focus());
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || event.keyCode === IME_KEY) return;
    event.preventDefault();
    send();
  });

  root.append(h("label", { for: "answer", part: "prompt", dir: "auto" }, challenge.prompt));
  if (challenge.image) root.append(h("img", { part: "image", src: challenge.image, alt: strings.picture }));
  root.append(h("div", { class: "row" }, input, button({ part: "button", class: "main" }, send, strings.check)));
  return { answer };
};
