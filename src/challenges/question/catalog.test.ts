import { expect, test } from "vitest";
import { testGate } from "../../../tests/support/gates.ts";
import { question } from "./index.ts";

/** The question that a German visitor gets, its language, and which of some answers pass. */
async function asked(options) {
  const { gate } = testGate({ challenge: question(options) });
  const passing = [];
  for (const answer of ["7", "sept", "7,sept", "true"]) {
    const { token } = await gate.issue({ locale: "de" });
    if ((await gate.verify({ token, answer })).ok) passing.push(answer);
  }
  const { prompt, lang } = await gate.issue({ locale: "de" });
  return [prompt, lang, ...passing];
}

test.each([
  ["a map to one answer", { questions: { "Q?": "sept" } }, "en", "sept"],
  ["a map to a number", { questions: { "Q?": 7 } }, "en", "7"],
  ["a map to a boolean", { questions: { "Q?": true } }, "en", "true"],
  ["a map to a list", { questions: { "Q?": [7, "sept"] } }, "en", "7", "sept"],
  ["a map to text with a comma", { questions: { "Q?": "7,sept" } }, "en", "7,sept"],
  ["a map with a separator", { questions: { "Q?": "7|sept" }, separator: "|" }, "en", "7", "sept"],
  ["a map with a language", { questions: { "Q?": 7 }, lang: "fr" }, "fr", "7"],
  ["a Map", { questions: new Map([["Q?", 7]]) }, "en", "7"],
  ["maps by locale", { questions: { en: { "Other?": 1 }, de: { "Q?": 7 } } }, "de", "7"],
  ["a list of maps", { questions: [{ "Q?": [7, "sept"] }] }, "en", "7", "sept"],
  ["one question", { questions: { question: "Q?", answers: [7] } }, "en", "7"],
  ["answers as text", { questions: [{ question: "Q?", answers: "sept" }] }, "en", "sept"],
  ["a separator", { questions: [{ question: "Q?", answers: "7, sept," }], separator: "," }, "en", "7", "sept"],
  ["a list, never split", { questions: [{ question: "Q?", answers: ["7,sept"] }], separator: "," }, "en", "7,sept"],
  ["answer, never split", { questions: [{ question: "Q?", answer: "7,sept" }], separator: "," }, "en", "7,sept"],
  ["a source", { source: () => ({ question: "Q?", answers: "7;sept" }), separator: ";" }, "de", "7", "sept"],
])("reads %s", async (_, options, ...expected) => {
  expect(await asked(options)).toEqual(["Q?", ...expected]);
});

test.each([
  [{ questions: [{ question: "Q?", answers: "hush,two" }] }, '"questions[0].answers" has a comma'],
  [{ questions: { "Q?": "hush", "R?": " " } }, '"questions[1].answers[0]" must be'],
  [{ questions: { "Q?": "hush", "R?": null } }, '"questions[1].answers" must be'],
  [{ questions: { en: ["Q?", "hush"] } }, '"questions.en[0]" must be { question, answers }'],
  [{ questions: [{ q: "Q?", a: "hush" }] }, '"questions[0].question" must be'],
  [{ questions: { Question: "Q?", Answer: "hush" } }, '"questions[0].question" must be'],
  [{ questions: [{ answers: ["hush"] }] }, '"questions[0].question" must be'],
  [{ questions: { en: { "Q?": "hush" } }, lang: "de" }, '"lang"'],
  [{ questions: { "Q?": "hush" }, separator: "" }, '"separator"'],
])("%j is refused, quoting no answer", (options, message) => {
  expect(() => question(options)).toThrow(message);
  expect(() => question(options)).not.toThrow("hush");
});
