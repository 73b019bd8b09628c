import { ARGON2_WASM } from "../generated/argon2-wasm.ts";
import type { Argon2 } from "./puzzle.ts";
import { wasmArgon2 } from "./wasm.ts";

export const argon2Bytes = (): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(ARGON2_WASM), (character) => character.charCodeAt(0));

async function compile(): Promise<Argon2 | undefined> {
  try {
    return wasmArgon2((await WebAssembly.instantiate(argon2Bytes())).instance);
  } catch {
    return undefined;
  }
}

let compiled: Promise<Argon2 | undefined> | undefined;

/** Argon2id for this thread, compiled on first use. Undefined where WebAssembly or its SIMD is missing or blocked. */
export function compileArgon2(): Promise<Argon2 | undefined> {
  compiled ??= compile();
  return compiled;
}
