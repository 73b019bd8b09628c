import { image } from "../../challenges/image.ts";
import { math } from "../../challenges/math.ts";
import type { ActionOptions } from "../../gate/policy.ts";

export interface DemoKind {
  title: string;
  about: string;
  create(): ActionOptions["challenge"];
}

/** By the name of the function that makes each. The first is the demo's front page. */
export const DEMO_KINDS: Record<string, DemoKind> = {
  image: { title: "Picture", about: "A short code, drawn afresh for every visitor.", create: image },
  math: { title: "Sum", about: "A small sum in a picture. Digits in any script are accepted.", create: math },
};
