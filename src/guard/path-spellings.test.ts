import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeLeniently } from "./path-spellings.ts";

const decode = (text) => decodeLeniently(text, decodeURIComponent);

test("a bad escape does not keep its neighbours from being decoded", () => {
  expect(decode("/admin%2f%ff%C3%A9%c0%ae%zz")).toBe("/admin/%ffé%c0%ae%zz");
});

test("escaped bytes decode as a strict decoder has them, and never throw", () => {
  const byte = fc.constantFrom(...Buffer.from("2f7f808f909fa0bfc0c2dfe0e1edeff0f1f4f5", "hex"));
  const agrees = (bytes) => {
    const escapes = Buffer.from(bytes).toString("hex").replace(/../g, "%$&");
    const expected = Buffer.from(bytes).toString().replaceAll("\ufffd", "");
    expect(decode(escapes).replace(/%../g, "")).toBe(expected);
  };
  fc.assert(fc.property(fc.array(byte, { maxLength: 6 }), agrees), { seed: 11, numRuns: 5000 });
});
