/** The most that one route reads of a body. */
export interface BodyLimits {
  /** Counted as sent, and again once inflated. */
  bytes: number;
  /** Fields of a form, or members of a JSON body's outer object. */
  fields: number;
  /** Levels of JSON arrays and objects. */
  depth: number;
}

/** `not-object` is JSON that may be valid but has no fields, such as an array. */
export type ScanFault = "too-large" | "malformed" | "not-object";

/** Where one field lies in the body: offsets of bytes, with each end just past the last byte. */
export interface FieldPlace {
  nameStart: number;
  nameEnd: number;
  valueStart: number;
  valueEnd: number;
}

export type OnField = (nameStart: number, nameEnd: number, valueStart: number, valueEnd: number) => boolean;

/** One way of writing fields into a body. Only `name` and `value` allocate memory. */
export interface BodyFormat {
  /** Calls `onField` for each field in turn, and gives `too-large` as soon as that returns false. */
  scan(bytes: Uint8Array, onField: OnField, maxDepth: number): ScanFault | undefined;
  /** Whether the name that is written from `start` to `end` stands for `wanted`, which is UTF-8. */
  nameIs(bytes: Uint8Array, start: number, end: number, wanted: Uint8Array): boolean;
  name(bytes: Uint8Array, place: FieldPlace): string;
  value(bytes: Uint8Array, place: FieldPlace): unknown;
  /** Set if a repeated name replaces the earlier value instead of adding to it. */
  lastWins?: boolean;
}

// A byte order mark inside a value is part of that value.
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export const textAt = (bytes: Uint8Array, start: number, end: number): string =>
  decoder.decode(bytes.subarray(start, end));

/** The number that `count` hexadecimal digits at `at` stand for; -1 if one of them is no such digit. */
export function hexAt(bytes: Uint8Array, at: number, count: number): number {
  let number = 0;
  for (let index = at; index < at + count; index++) {
    const byte = bytes[index];
    const lower = byte | 0x20;
    if (byte >= 0x30 && byte <= 0x39) number = number * 16 + byte - 0x30;
    else if (lower >= 0x61 && lower <= 0x66) number = number * 16 + lower - 0x57;
    else return -1;
  }
  return number;
}
