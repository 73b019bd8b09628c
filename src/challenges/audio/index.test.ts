import { expect, test } from "vitest";
import { outcome, testGate } from "../../../tests/support/gates.ts";
import { seededRandom } from "../../core/random.ts";
import { answerFor } from "../../testing/index.ts";
import { decodeAdpcm, encodeAdpcm } from "./adpcm.ts";
import { composeClip } from "./clip.ts";
import { audio } from "./index.ts";
import { languages, loadVoice } from "./voices.ts";

const seeded = (seed) => seededRandom(new Uint8Array(32).fill(seed));
const render = async (state, random, options = {}) =>
  Buffer.from((await audio(options).audio(state, { random })).bytes);
const power = (samples) => samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length;
const decibels = (signal, noise) => 10 * Math.log10(power(signal) / power(noise));

test("a clip is the same whole and in ranges, and listening does not spend it", async () => {
  const { gate } = testGate({ challenge: audio() });
  const issued = await gate.issue();
  expect(issued).toMatchObject({ kind: "audio", prompt: "Type the digits that you hear", inputMode: "numeric" });
  const get = (headers) => gate.fetch(new Request(`http://localhost${issued.audio}`, { headers }), { ip: "127.0.0.1" });
  const replies = [await get({}), await get({ range: "bytes=0-1" }), await get({ range: "bytes=2-" })];
  expect(replies.map(({ status }) => status)).toEqual([200, 206, 206]);
  expect(replies[0].headers.get("content-type")).toBe("audio/wav");
  const [whole, ...parts] = await Promise.all(replies.map(async (reply) => Buffer.from(await reply.arrayBuffer())));
  expect(Buffer.concat(parts).equals(whole)).toBe(true);
  const answer = await answerFor(gate, issued);
  expect(answer).toMatch(/^\d{6}$/);
  expect(await outcome(gate.verify({ token: issued.token, answer }))).toBe("ok");
});

test.each([
  ["012345", true],
  ["0, 1, 2 3-4-5.", true],
  ["12345", false],
  ["012346", false],
  ["-", false],
])("for the code 012345, the answer %j is %s", (answer, right) => {
  expect(audio().judge(["012345", "en"], answer, { age: 9 })).toBe(right);
});

test.each([
  [{}, "pt-BR", "pt"],
  [{}, "DE", "de"],
  [{}, "ja", "en"],
  [{ fallbackLanguage: "fr" }, "ja", "fr"],
  [{ fallbackLanguage: "fr" }, "ru", "ru"],
  [{ language: "nl" }, "ru", "nl"],
])("with %j, the locale %s hears %s", async (options, locale, language) => {
  const { state, show } = await audio(options).create({ random: seeded(1), locale });
  expect([state[1], show.audioLang]).toEqual([language, language]);
});

test("one code sounds different each time, even without background", async () => {
  const clips = await Promise.all([1, 2, 3].map((seed) => render(["123456", "en"], seeded(seed), { background: 0 })));
  expect(new Set(clips.map((clip) => clip.toString("hex", 44, 40_000))).size).toBe(3);
});

test("the size of a file does not depend on its digits", async () => {
  const clips = await Promise.all([..."0123456789"].map((digit) => render([digit.repeat(6), "en"], seeded(1))));
  expect(new Set(clips.map(({ length }) => length)).size).toBe(1);
});

test("the longest and slowest clip is within 100 kB", async () => {
  const slowest = { float: (_, max) => max, pick: (items) => items[0] };
  expect((await render(["7777777777", "en"], slowest, { length: 10 })).length).toBeLessThanOrEqual(100_000);
});

test.each(languages())("in %s, words never overlap and the default background is well below each", async (language) => {
  const voice = await loadVoice(language);
  const background = composeClip("000000", voice, 0.5, seeded(1));
  const clean = composeClip("000000", voice, 0, seeded(1));
  const babble = background.map((sample, i) => sample - clean[i]);
  expect(voice).toHaveLength(10);
  for (const word of voice) {
    expect(word.length / 8000).toBeGreaterThan(0.15);
    // The shortest time between two starts, at the lowest pitch.
    expect(word.length / 8000).toBeLessThan(0.78 * 0.89);
    expect(decibels(word, babble)).toBeGreaterThan(6);
  }
});

test("a tone survives compression", () => {
  const tone = Float32Array.from({ length: 4000 }, (_, i) => 0.5 * Math.sin(i / 3));
  const error = decodeAdpcm(encodeAdpcm(tone)).map((sample, i) => sample - tone[i]);
  expect(decibels(tone, error)).toBeGreaterThan(25);
});

test.each([
  [{ length: 11 }, "length"],
  [{ length: 3 }, "length"],
  [{ background: 2 }, "background"],
  [{ language: "ja" }, "language"],
  [{ language: "de", fallbackLanguage: "fr" }, "fallbackLanguage"],
  [{ name: "a b" }, "name"],
  [{ noise: 1 }, "noise"],
])("%j is refused", (options, option) => expect(() => audio(options)).toThrow(`audio(): "${option}"`));
