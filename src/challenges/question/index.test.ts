import { expect, test, vi } from "vitest";
import { outcome, testGate, word } from "../../../tests/support/gates.ts";
import { answerFor } from "../../testing/index.ts";
import { question } from "./index.ts";

const one = (text, ...answers) => [{ question: text, answers }];
const issue = (options, locale?) => testGate({ challenge: question(options) }).gate.issue({ locale });

async function passes(options, answer) {
  const { gate } = testGate({ challenge: question(options) });
  return (await gate.verify({ token: (await gate.issue()).token, answer })).ok;
}

test("generated questions are English, ignore case, and have tokens of one length", async () => {
  const { gate } = testGate({ challenge: question({ caseSensitive: true }) });
  const lengths = new Set();
  for (let round = 0; round < 200; round++) {
    const issued = await gate.issue({ locale: "de" });
    lengths.add(issued.token.length);
    expect(issued.lang).toBe("en");
    const answer = `${(await answerFor(gate, issued)).toUpperCase()}.`;
    expect(await outcome(gate.verify({ token: issued.token, answer }))).toBe("ok");
  }
  expect(lengths.size).toBe(1);
});

test.each([
  [21, ["21", "21.", "twenty-one", "Twenty one.", "２１"], ["12", "-21", ".21", "2.1", "twenty"]],
  ["twenty-one", ["21", "twenty one"], ["22"]],
  [45, ["۴۵", "٤٥"], ["54"]],
  [0, ["0", 0, "zero"], ["", " ", null, undefined, ".", "\u200b"]],
  ["007", ["007"], ["7", "seven"]],
  ["1.50", ["1.50"], ["150", "1.5"]],
  [-3, ["-3", "−3"], ["3"]],
  ["Überweg", ["u\u0308BERWEG"], ["Uberweg"]],
  ["Москва", ["мОСКВА"], ["Минск"]],
  ["Paris, France", ["paris,france"], ["Paris", "France"]],
  ["elephant", ["An elephant!", '"elephant"'], ["elephent", "elephant lion"]],
  ["?", ["?"], ["!"]],
])("the answer %j takes %j but not %j", async (answer, right, wrong) => {
  const options = { questions: one("Well?", answer) };
  for (const typed of right) expect(await passes(options, typed), String(typed)).toBe(true);
  for (const typed of wrong) expect(await passes(options, typed), String(typed)).toBe(false);
});

test("a number cannot be copied from a question that asks for its other form", async () => {
  expect(await passes({ questions: one("Write 21 in words.", "twenty-one") }, "21")).toBe(false);
  expect(await passes({ questions: one("Write seven as a digit.", 7) }, "seven")).toBe(false);
});

test.each([
  ["Lion or elephant?", "elephant", "elephent", true],
  ["Lion or elephant?", "elephant", "elefant", false],
  ["Who?", "crocodile", "crocodiel", true],
  ["Who?", "lion", "lian", false],
  ["When?", "123456", "123457", false],
  ["How many?", "sixty", "sixth", false],
  ["How many?", "seventeen", "seventen", false],
  ["Wie viele?", "einundzwanzig", "neunundzwanzig", false],
  ["What?", "weight", "eight", false],
  ["House or mouse?", "mouse", "house", false],
  ["House or mouse?", "mouse", "louse", false],
  ["House or mouse?", "mouse", "mousse", true],
  ["Austria or Australia?", "Australia", "Austrria", false],
  ["L'Autriche ou l'Autruche ?", "Autriche", "Autruche", false],
  ["North Korea or South Korea?", "South Korea", "north korea", false],
])("with typos, %s (%s) given %s passes: %s", async (text, answer, typed, expected) => {
  expect(await passes({ questions: one(text, answer), typos: 2 }, typed)).toBe(expected);
});

test("case counts when asked, with or without typos", async () => {
  const options = { questions: one("Capital?", "Berlin"), caseSensitive: true };
  expect(await passes(options, "Berlin")).toBe(true);
  expect(await passes(options, "berlin")).toBe(false);
  expect(await passes({ ...options, typos: true }, "berlin")).toBe(false);
  expect(await passes({ ...options, typos: true }, "Berlim")).toBe(true);
});

test.each([
  [["de", "en", "pt", "pt-BR"], "pt-BR"],
  [["de", "en", "pt"], "pt"],
  [["de", "en"], "en"],
  [["de", "fr"], "de"],
])("among %j, pt-br gets %s", async (locales, lang) => {
  const questions = Object.fromEntries(locales.map((locale) => [locale, one(`In ${locale}?`, "x")]));
  expect(await issue({ questions }, "pt-br")).toMatchObject({ prompt: `In ${lang}?`, lang });
});

test("a token outlives a change to the list", async () => {
  const { gate } = testGate({ challenge: question({ questions: one("Old?", "old") }) });
  const { token } = await gate.issue();
  const { gate: later } = testGate({ challenge: question({ questions: one("New?", "new") }) });
  expect(await answerFor(later, { token })).toBe("old");
});

test("a source is asked in the visitor's locale, and may name another language", async () => {
  const source = async ({ locale }) => ({ question: `${locale}?`, answers: [1] });
  expect(await issue({ source }, "fr")).toMatchObject({ prompt: "fr?", lang: "fr" });
  expect(await passes({ source }, "1")).toBe(true);
  expect((await issue({ source: () => ({ question: "Q?", answers: [1], lang: "en" }) }, "fr")).lang).toBe("en");
});

test.each([
  ["rejects", () => Promise.reject(new Error("down"))],
  ["hangs", () => new Promise(() => {})],
  ["gives nothing", () => null],
  ["gives no answer", () => ({ question: "Q?", answers: [] })],
  ["gives too much", () => ({ question: "Q".repeat(5000), answers: ["a"] })],
])("a local question stands in when the source %s", async (_, reply) => {
  const onSourceError = vi.fn();
  const options = { source: reply, timeout: 0.01, onSourceError };
  expect((await issue({ ...options, questions: one("Hier?", "ja"), lang: "de" })).lang).toBe("de");
  expect((await issue(options, "fr")).lang).toBe("en");
  expect(onSourceError).toHaveBeenCalledTimes(2);
});

test("a late source is aborted, and a broken hook only warns", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const source = vi.fn(() => new Promise(() => {}));
  await issue({ source, timeout: 0.01, onSourceError: () => Promise.reject(new Error("broken")) });
  expect(source.mock.calls[0][0].signal.aborted).toBe(true);
  expect(warn).toHaveBeenCalledWith(expect.stringContaining("question-source-failed"));
  warn.mockRestore();
});

test("the largest question allowed fits a token", async () => {
  expect(await passes({ questions: one("я".repeat(995), "a"), typos: 2, caseSensitive: true }, "a")).toBe(true);
});

test.each([
  [{ questions: [] }, "questions"],
  [{ questions: {} }, "questions"],
  [{ questions: { english: one("Q?", "a") } }, "questions.english"],
  [{ questions: one("Q?", " ") }, "questions[0].answers[0]"],
  [{ questions: one("Q?", Number.NaN) }, "questions[0].answers[0]"],
  [{ questions: one("я".repeat(996), "a") }, "questions[0]"],
  [{ typos: 3 }, "typos"],
  [{ lang: "de" }, "lang"],
  [{ source: "text" }, "source"],
])("bad option %# is named", (options, name) => expect(() => question(options)).toThrow(`"${name}"`));

test.each([
  ["generated", {}, "de-AT", "Frage beantworten (Englisch)"],
  ["generated", {}, "ja", "質問に答える (英語)"],
  ["generated", {}, "en-GB", undefined],
  ["the site's own", { questions: [{ question: "Wie viel?", answers: [1] }] }, "de", undefined],
])("a question that is %s (%j), for %s, is announced as %s", async (_, options, locale, note) => {
  const kind = question(options);
  const { gate } = testGate({ challenge: [kind, word()] });
  expect((await gate.issue({ locale })).languageNote).toBe(note);
  if (note) expect((await gate.issue({ locale, kind: "word" })).alternativeLabels).toEqual({ question: note });
  if (note) expect(await gate.html({ locale, render: "server" })).toContain(`<p>${note}</p>`);
});
