// Calls the reference implementation's C function in the build of @phi-ag/argon2. The package's own wrapper would add
// a kilobyte to every visitor's worker, and it writes to the global `Symbol`.
import type { Argon2 } from "./puzzle.ts";

interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  malloc(bytes: number): number;
  /** Gives 0, or an error's code. */
  argon2_hash(...parameters: number[]): number;
}

const TAG_BYTES = 32;
/** Room for the tag, and after it the salt and the password. */
const BUFFER_BYTES = 128;
const PASSES = 1;
const LANES = 1;
const TYPE_ARGON2ID = 2;
const VERSION = 0x13;

export function wasmArgon2(instance: WebAssembly.Instance): Argon2 {
  const wasm = instance.exports as unknown as Exports;
  wasm._initialize();
  const tag = wasm.malloc(BUFFER_BYTES);
  const text = tag + TAG_BYTES;
  return (password, salt, memory) => {
    // Views are made anew each time, because growing the memory detaches them.
    new Uint8Array(wasm.memory.buffer).set(new TextEncoder().encode(salt + password), text);
    // biome-ignore format: one line for each pointer and its length
    const error = wasm.argon2_hash(
      PASSES, memory, LANES,
      text + salt.length, password.length,
      text, salt.length,
      tag, TAG_BYTES,
      0, 0, // No encoded form.
      TYPE_ARGON2ID, VERSION,
    );
    if (error) throw new Error(`Argon2 error ${error}`);
    return new DataView(wasm.memory.buffer).getUint32(tag + TAG_BYTES - 4);
  };
}
