import type { ActionOptions } from "../../gate/policy.ts";
import { audio, auto, hidden, icons, image, math, question, work } from "../../index.ts";

interface DemoKind {
  title: string;
  about: string;
  needsScript?: boolean;
  create(): ActionOptions["challenge"];
}

/** By the name of the function that makes each. The first is the demo's front page. */
export const DEMO_KINDS: Record<string, DemoKind> = {
  auto: { title: "Automatic", about: "The default: nothing to do, unless a client looks like a flood.", create: auto },
  work: {
    title: "Proof of work",
    about: "The browser spends a moment on hashes that a flood cannot afford.",
    needsScript: true,
    create: work,
  },
  image: { title: "Picture", about: "A short code, drawn afresh for every visitor.", create: image },
  math: { title: "Sum", about: "A small sum in a picture. Digits in any script are accepted.", create: math },
  question: { title: "Question", about: "Plain text, so it works on a braille display.", create: question },
  audio: { title: "Sound", about: "Spoken digits in eight languages. Every picture offers it too.", create: audio },
  icons: {
    title: "Icons",
    about: "Nothing to type: pick the rarest icon in each row.",
    needsScript: true,
    create: icons,
  },
  hidden: {
    title: "Hidden",
    about: "No interaction at all. It stops only simple bots.",
    needsScript: true,
    create: hidden,
  },
};
