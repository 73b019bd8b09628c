import { argon2id } from "@noble/hashes/argon2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { anyArgon2Work, anySeed, fixedArgon2Work, referenceArgon2Answer } from "../../../tests/support/work.ts";
import { solveWork } from "../index.ts";
import { compileArgon2 } from "./compile.ts";
import { plainArgon2 } from "./plain.ts";

// The WebAssembly build takes no secret and no associated data, which the RFC's one vector has. So it is checked
// against @noble/hashes, and that against the RFC.
test("@noble/hashes gives the Argon2id vector of RFC 9106, section 5.3", () => {
  const filled = (length, byte) => new Uint8Array(length).fill(byte);
  const options = { t: 3, m: 32, p: 4, dkLen: 32, key: filled(8, 3), personalization: filled(12, 4) };
  expect(bytesToHex(argon2id(filled(32, 1), filled(16, 2), options))).toBe(
    "0d640df58d78766c08c037a34a8b53c9d01ef0452d75b65eb52520e96b01e659",
  );
});

test("WebAssembly agrees with @noble/hashes, up to the most memory and the longest password", async () => {
  const argon2 = await compileArgon2();
  const agrees = (...input) => void expect(argon2(...input)).toBe(plainArgon2(...input));
  const examples = [1024, 16_384, 8].map((memory) => ["postern-pow2:127:4294967295", "f".repeat(32), memory]);
  const inputs = [fc.string({ maxLength: 27 }), anySeed, fc.integer({ min: 8, max: 300 })];
  fc.assert(fc.property(...inputs, agrees), { numRuns: 30, examples });
});

test("an error in Argon2 is thrown, and never read as a hash", async () => {
  const argon2 = await compileArgon2();
  expect(() => argon2("password", "somesalt", 1)).toThrow("Argon2 error -14");
});

test.each([0, 2])("with %i threads, the answer agrees with the format", async (threads) => {
  const agrees = async (work) => void expect(await solveWork({ work }, { threads })).toBe(referenceArgon2Answer(work));
  await fc.assert(fc.asyncProperty(anyArgon2Work, agrees), { numRuns: 4, seed: 1 });
});

test.each([0, 2])("with %i threads, progress counts the puzzles and then the proof", async (threads) => {
  const shares = [];
  await solveWork({ work: fixedArgon2Work(4, 2) }, { threads, onProgress: (share) => shares.push(share * 8) });
  expect(shares).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
});

test.each([0, 2])("with %i threads, an abort ends work that would take hours", async (threads) => {
  const options = { threads, signal: AbortSignal.timeout(100) };
  await expect(solveWork({ work: fixedArgon2Work(128, 24, 1024) }, options)).rejects.toThrow("timeout");
});

test("without WebAssembly, a server solves in JavaScript and a page is refused", async () => {
  vi.resetModules();
  vi.stubGlobal("WebAssembly", undefined);
  onTestFinished(() => void vi.unstubAllGlobals());
  const fresh = await import("../index.ts");
  const work = fixedArgon2Work(3, 2);
  expect(await fresh.solveWork({ work }, { threads: 0 })).toBe(referenceArgon2Answer(work));
  vi.stubGlobal("document", {});
  await expect(fresh.solveWork({ work }, { threads: 0 })).rejects.toThrow("needs WebAssembly");
});

test.each([undefined, 7, 16_385, "1024"])("a challenge whose memory is %j is refused", async (memory) => {
  await expect(solveWork({ work: { ...fixedArgon2Work(4, 4), memory } })).rejects.toThrow('"work.memory"');
});
