import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { audio } from "../../challenges/audio/index.ts";
import { picturePresentation } from "../../challenges/picture/picture.ts";
import { sameAnswer } from "../../core/answers.ts";
import type { Challenge } from "../../core/challenge.ts";
import { optionChecker } from "../../core/options.ts";
import { defaultKeyPath, listPictures, openAnswer, PoolError, picturesPath, readKey, readManifest } from "./format.ts";

export interface ImagePoolOptions {
  /** The pool's key file. Default: the folder's path with `.key` added. */
  keyFile?: string;
  /** The `kind` in replies and verdicts. Default: `pool`. */
  name?: string;
}

/** The width and height in a PNG file's header. */
async function sizeOf(path: string): Promise<[width: number, height: number]> {
  const file = await readFile(path);
  return file.length < 24 ? [1, 1] : [file.readUInt32BE(16), file.readUInt32BE(20)];
}

/**
 * A challenge that serves the pictures which `postern pool create` had put into `folder` when this was called.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { imagePool } from "postern/node";
 *
 * const gate = createGate({ challenge: await imagePool("pool") });
 * ```
 */
export async function imagePool(folder: string, options: ImagePoolOptions = {}): Promise<Challenge> {
  const check = optionChecker("imagePool");
  check.text("folder", folder);
  check.keys(options, ["keyFile", "name"]);
  const manifest = await readManifest(folder);
  const pictures = await listPictures(folder);
  if (!manifest || pictures.length === 0) {
    throw new PoolError(`${folder} holds no pool pictures. Make them with: postern pool create DIR --count N`);
  }
  const key = await readKey(check.text("keyFile", options.keyFile ?? defaultKeyPath(folder)), manifest);
  const fileOf = (picture: string): string => join(picturesPath(folder), `${picture}.png`);
  const answerOf = (picture: string): string => openAnswer(key, picture) ?? "";

  return {
    name: check.name(options.name ?? "pool"),
    alternatives: [audio()],
    presentation: picturePresentation(...(await sizeOf(fileOf(pictures[0])))),
    create: ({ random }) => ({ state: random.pick(pictures), prompt: manifest.prompt, show: manifest.show }),
    async image(picture) {
      return { type: "image/png", bytes: await readFile(fileOf(picture)) };
    },
    judge: (picture, answer) => sameAnswer(answerOf(picture), answer),
    solve: answerOf,
  } satisfies Challenge<string>;
}
