import { expect, test } from "vitest";
import { audio } from "../src/challenges/audio/index.ts";
import { describeWith, findProgram } from "./support/programs.ts";
import { hasSpeechModel, recognitionRate, SPEECH_PROGRAMS } from "./support/speech.ts";

const found = hasSpeechModel() && SPEECH_PROGRAMS.every((name) => findProgram(name));

describeWith(found, "pocketsphinx with its English model, or sox,", "a speech recogniser", () => {
  test("understands the English voice at any pitch and pace", { timeout: 60_000 }, async () => {
    const { codes, digits } = await recognitionRate(audio({ background: 0 }), 30);
    expect(digits).toBeGreaterThan(0.95);
    expect(codes).toBeGreaterThan(0.8);
  });

  test("gets most codes wrong over the default background", { timeout: 60_000 }, async () => {
    expect((await recognitionRate(audio(), 20)).codes).toBeLessThan(0.35);
  });
});
