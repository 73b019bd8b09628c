// As much of WebAssembly's binary format as the kernels need: https://webassembly.github.io/spec/core/binary/

/** Bytes, nested as they were put together. */
export type Code = number | Code[];

const I32 = 0x7f;
const V128 = 0x7b;

export const LOOP = [0x03, 0x40];
export const END = 0x0b;
export const BRANCH_IF = 0x0d;
export const I32_EQUALS_ZERO = 0x45;
export const I32_NOT_EQUAL = 0x47;
export const I32_ADD = 0x6a;
export const I32_MULTIPLY = 0x6c;

export const LOAD = [0xfd, 0x00, 4, 0];
export const STORE = [0xfd, 0x0b, 4, 0];
export const VECTOR_CONSTANT = [0xfd, 0x0c];
export const SPLAT = [0xfd, 0x11];
export const AND = [0xfd, 0x4e];
export const XOR = [0xfd, 0x51];
export const ALL_TRUE = [0xfd, 0xa3, 1];
export const SHIFT_LEFT = [0xfd, 0xab, 1];
export const SHIFT_RIGHT = [0xfd, 0xad, 1];
export const ADD = [0xfd, 0xae, 1];

/** Signed LEB128. For a number that is not negative, it is valid unsigned LEB128 too. */
const leb = (value: number): Code =>
  value >= -64 && value < 64 ? value & 127 : [(value & 127) | 128, leb(value >> 7)];

export const getLocal = (local: number): Code => [0x20, leb(local)];
export const setLocal = (local: number): Code => [0x21, leb(local)];
export const integer = (value: number): Code => [0x41, leb(value | 0)];

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === "number") bytes.push(code);
  else for (const part of code) flatten(part, bytes);
  return bytes;
}

function sized(...code: Code[]): Code {
  const bytes = flatten(code);
  return [leb(bytes.length), bytes];
}

/** The section that exports the function as `f`. */
const exportFunction = (): Code => [7, sized(1, sized(0x66), 0, 0)];

/** The sections that also give a module one page of memory, exported as `m`. */
export const exportWithMemory = (): Code => [5, sized(1, 0, 1), 7, sized(2, sized(0x66), 0, 0, sized(0x6d), 2, 0)];

/** A module with one function, from 32-bit integers to one more, with vectors for its other locals. */
export function assemble(
  parameters: number,
  vectors: number,
  body: Code,
  exported: Code = exportFunction(),
): Uint8Array<ArrayBuffer> {
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const types = [1, sized(1, 0x60, sized(Array(parameters).fill(I32)), sized(I32))];
  const functions = [3, sized(1, 0)];
  const code = [10, sized(1, sized(1, leb(vectors), V128, body, END))];
  return new Uint8Array(flatten([header, types, functions, exported, code]));
}
