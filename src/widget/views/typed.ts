import { button, h, icon } from "../dom.ts";
import type { View } from "../view.ts";

// Safari ends a composition before it sends the key that confirmed it, which then has this code.
const IME_KEY = 229;
const PLAY = "M7 4.5v15l12-7.5z";

/** A prompt, perhaps a picture or a sound, and a text field. */
export const typedView: View = ({ challenge, root, strings, url, addStyles, submit }) => {
  // An outside service has addresses of its own.
  const media = (given: string): string => (/^https?:/.test(given) ? given : url(`/media/${challenge.token}`));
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

  if (challenge.languageNote) root.append(h("p", {}, `${challenge.languageNote}`));
  root.append(
    h(
      "label",
      { for: "answer", part: "prompt", dir: "auto", lang: challenge.lang as string | undefined },
      challenge.prompt,
    ),
  );
  if (challenge.image) root.append(h("img", { part: "image", src: media(challenge.image), alt: strings.picture }));
  if (challenge.audio) {
    const sound = h("audio", { src: media(challenge.audio), preload: "none" });
    addStyles(/* css */ `[part=play] { justify-content: center; min-height: 60px; border-color: var(--line); }`);
    const play = (): void => {
      sound.currentTime = 0;
      // The field takes the focus, so that the visitor can type while listening.
      input.focus();
      sound.play().catch(() => sound.setAttribute("controls", ""));
    };
    root.append(button({ part: "play", class: "row" }, play, icon(PLAY), strings.play), sound);
  }
  root.append(h("div", { class: "row" }, input, button({ part: "button", class: "main" }, send, strings.check)));
  return { answer };
};
