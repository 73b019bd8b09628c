import { argon2id } from "@noble/hashes/argon2.js";
import type { Argon2 } from "./puzzle.ts";

/** Argon2id in JavaScript, for runtimes such as workerd that forbid compiling WebAssembly. */
export const plainArgon2: Argon2 = (password, salt, memory) => {
  const tag = argon2id(password, salt, { t: 1, p: 1, m: memory, dkLen: 32 });
  return new DataView(tag.buffer, tag.byteOffset).getUint32(28);
};
