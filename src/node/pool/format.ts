// A pool is a folder: `pool.json`, and in `pictures/` one file per picture, named by its encrypted answer.
// A picture is complete once it has its name, so no index can fall out of step with the files.
import { readdir, readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { chacha20poly1305 } from "@noble/ciphers/chacha.js";
import { isRecord } from "../../core/options.ts";

export const POOL_VERSION = 1;
/** Every answer is padded to this many bytes, so that all names are equally long. */
export const MAX_ANSWER_BYTES = 24;
const NONCE = 12;
const PICTURE_NAME = /^[\da-f]{104}\.png$/;

export const POOL_KINDS = ["image", "math"] as const;

export interface Manifest {
  version: typeof POOL_VERSION;
  kind: (typeof POOL_KINDS)[number];
  prompt: string;
  show?: Readonly<Record<string, unknown>>;
  /** An encrypted blank, by which a wrong key is noticed even in an empty pool. */
  keyCheck: string;
}

/** A fault in a pool's files, worded for the person who looks after them. */
export class PoolError extends Error {
  override readonly name = "PoolError";
}

export const manifestPath = (folder: string): string => join(folder, "pool.json");
export const picturesPath = (folder: string): string => join(folder, "pictures");
/** Beside the folder, not in it, so that a copy of the folder alone gives away no answer. */
export const defaultKeyPath = (folder: string): string => `${resolve(folder)}.key`;

export function sealAnswer(key: Uint8Array, answer: string): string {
  const padded = Buffer.alloc(MAX_ANSWER_BYTES, " ");
  if (Buffer.byteLength(answer) > MAX_ANSWER_BYTES) {
    throw new PoolError(`An answer in a pool can have at most ${MAX_ANSWER_BYTES} bytes`);
  }
  padded.write(answer);
  const nonce = crypto.getRandomValues(new Uint8Array(NONCE));
  return Buffer.concat([nonce, chacha20poly1305(key, nonce).encrypt(padded)]).toString("hex");
}

export function openAnswer(key: Uint8Array, sealed: string): string | undefined {
  const bytes = Buffer.from(sealed, "hex");
  try {
    return Buffer.from(chacha20poly1305(key, bytes.subarray(0, NONCE)).decrypt(bytes.subarray(NONCE)))
      .toString()
      .trimEnd();
  } catch {
    return undefined;
  }
}

async function unlessMissing<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}

/** The sealed answers of the finished pictures. */
export async function listPictures(folder: string): Promise<string[]> {
  const files = (await unlessMissing(readdir(picturesPath(folder)))) ?? [];
  return files.filter((file) => PICTURE_NAME.test(file)).map((file) => file.slice(0, -".png".length));
}

export async function readManifest(folder: string): Promise<Manifest | undefined> {
  const path = manifestPath(folder);
  const text = await unlessMissing(readFile(path, "utf8"));
  if (text === undefined) return undefined;
  let manifest: unknown;
  try {
    manifest = JSON.parse(text.trim());
  } catch {
    throw new PoolError(`${path} is damaged: it is not JSON`);
  }
  if (!isRecord(manifest) || manifest.version !== POOL_VERSION) {
    throw new PoolError(`${path} is not a pool of version ${POOL_VERSION}. A newer Postern may have made it`);
  }
  return manifest as unknown as Manifest;
}

/** Reads a key file. If the pool exists, the key must exist too, and be the pool's own. */
export async function readKey(path: string, manifest: Manifest): Promise<Uint8Array>;
export async function readKey(path: string, manifest?: Manifest): Promise<Uint8Array | undefined>;
export async function readKey(path: string, manifest?: Manifest): Promise<Uint8Array | undefined> {
  const text = (await unlessMissing(readFile(path, "utf8")))?.trim();
  if (text === undefined) {
    if (manifest) throw new PoolError(`The pool's key file ${path} is missing`);
    return undefined;
  }
  if (!/^[\da-f]{64}$/i.test(text)) throw new PoolError(`${path} is not a pool key: it must hold 64 hex digits`);
  const key = Buffer.from(text, "hex");
  if (manifest && openAnswer(key, String(manifest.keyCheck)) === undefined) {
    throw new PoolError(`${path} is the key of another pool`);
  }
  return key;
}
