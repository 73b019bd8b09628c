import { type ImageOptions, image } from "../../challenges/image.ts";
import { math } from "../../challenges/math.ts";
import type { Challenge, Draft } from "../../core/challenge.ts";
import type { Random } from "../../core/random.ts";
import type { Manifest } from "./format.ts";

/** What to draw, in a form that can be sent to a worker thread. */
export interface Recipe {
  kind: Manifest["kind"];
  options: ImageOptions;
}

interface PoolPicture extends Draft {
  answer: string;
  bytes: Uint8Array;
}

/** Throws a TypeError if the recipe's options are impossible. */
export function pictureMaker({ kind, options }: Recipe, random: Random): () => Promise<PoolPicture> {
  const challenge = (kind === "math" ? math(options) : image(options)) as Required<Challenge>;
  return async () => {
    const draft = await challenge.create({ random, action: "default", locale: "en", theme: "light" });
    const { bytes } = await challenge.image(draft.state, { random });
    return { ...draft, bytes, answer: await challenge.solve(draft.state) };
  };
}
