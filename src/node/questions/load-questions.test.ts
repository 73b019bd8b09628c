import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, afterEach, describe, expect, test, vi } from "vitest";
import { stringify } from "yaml";
import { loadQuestions } from "./load-questions.ts";

const folder = mkdtempSync(join(tmpdir(), "postern-questions-"));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());

function load(name, content, options?) {
  writeFileSync(join(folder, name), content);
  return loadQuestions(join(folder, name), options);
}
const sample = (name) => readFileSync(new URL(`../../../examples/questions/${name}`, import.meta.url), "utf8");
const utf16 = (text) => Buffer.from(text, "utf16le");
const bytes = (text) => Buffer.from(text, "latin1");
const one = (...answers) => [{ question: "Q?", answers }];
const expected = JSON.parse(sample("questions.json"));

describe.each(["questions.csv", "questions.tsv", "questions.json", "questions.yml", "map.yml"])("%s", (name) => {
  test.each(
    Object.entries({
      "UTF-8": (text) => text,
      "UTF-8 with a mark": (text) => `\ufeff${text}`,
      "UTF-16LE": utf16,
      "UTF-16BE": (text) => utf16(text).swap16(),
      "UTF-16LE with a mark": (text) => utf16(`\ufeff${text}`),
      "UTF-16BE with a mark": (text) => utf16(`\ufeff${text}`).swap16(),
      "Windows-1252": (text) => bytes(text.replaceAll("€", "\x80").replaceAll("’", "\x92")),
      CRLF: (text) => text.replaceAll("\n", "\r\n"),
      CR: (text) => text.replaceAll("\n", "\r"),
      "empty lines": (text) => `\n${text.replaceAll("\n", "\n\n")}`,
      "no-break spaces": (text) => text.replaceAll(" ", "\xa0"),
      "capital names": (text) => text.replace(/question|answers?/g, (word) => word.toUpperCase()),
    }),
  )("reads the same as %s", async (_, save) => {
    expect(await load(name.toUpperCase(), save(sample(name)))).toEqual(expected);
  });
});

test.each([
  ["semicolons", "question;answer;answer\nQ?;1,5;007"],
  ["sep=", "sep=^\nquestion^answer^answer\nQ?^1,5^007"],
  ["a title row", "Questions, with answers;;\n;;\nQuestion;Answers;Answer 2\nQ?;1,5;007\n;;\n"],
  ["empty columns", "\tquestion\t\tanswer\tanswer_3\t\n\tQ?\t\t1,5\t007\t"],
  ["padded cells", ' question , answer , answer \n Q? , "1,5" , 007 '],
  ["other columns", 'answer,note,question,answer\n"1,5",x,Q?,007'],
  ["a row for each answer", "question;answer\nQ?;1,5\nquestion;answer\nQ?;007"],
])("reads a table with %s", async (_, text) => {
  expect(await load("a.csv", text)).toEqual(one("1,5", "007"));
});

test("keeps JSON numbers as typed", async () => {
  const text = '{ // note\n"Q?": [1.50, 007, 12345678901234567890, true,] }';
  expect(await load("a.json", text)).toEqual(one("1.50", "007", "12345678901234567890", "true"));
  expect(await load("a.json", '{"Q?": [1.2.3, "agent 007"]}')).toEqual(one("1.2.3", "agent 007"));
});

test("reads another code page only when told", async () => {
  const file = bytes("question,answer\nQ?,\xea\xee\xf8\xea\xe0");
  await expect(load("a.csv", file)).rejects.toThrow(/line 2: .*"encoding"/);
  expect(await load("a.csv", file, { encoding: "windows-1251" })).toEqual(one("кошка"));
});

describe("environment sections", () => {
  const text = "development: &a\n  questions:\n  - {question: Q?, answers: '5, five'}\nstaging:\n  <<: *a\n";
  const differing = `${text}production:\n  <<: *a\n  questions:\n  - {question: Q?, answers: no}`;

  test("follow the option, then NODE_ENV", async () => {
    vi.stubEnv("NODE_ENV", "production");
    expect(await load("a.yml", differing)).toEqual(one("no"));
    expect(await load("a.yml", differing, { environment: "staging" })).toEqual(one("5", "five"));
    await expect(load("a.yml", text, { environment: "live" })).rejects.toThrow('no section "live"');
  });

  test("need a choice only where they differ", async () => {
    vi.stubEnv("NODE_ENV", "");
    expect(await load("a.yml", sample("textcaptcha.yml"))).toEqual([expected[0], expected[2]]);
    await expect(load("a.yml", differing)).rejects.toThrow("(development, staging, production)");
  });
});

const bomb = Array.from({ length: 30 }, (_, i) => `k${i + 1}: &k${i + 1} [*k${i}, *k${i}, *k${i}]`).join("\n");

test.each([
  ["a.csv", "line 6: this question has no answer", 'Title\nquestion,answer\n"A\nB",hush\n\nQ?,'],
  ["a.csv", "line 2: column 3 has no header", "question,answer\nQ?,hush, too"],
  ["a.csv", "line 3: a quote", 'question,answer\n\nQ?,"hush\nR?,x\n'],
  ["a.csv", "line 1: a name here is unclear", "question,answer,wrong answer\nQ?,a,hush"],
  ["a.csv", "line 1: found no header", "Q?,hush"],
  ["a.csv", "line 2: the text is neither", bytes("question,answer\ncaf\xc3\xa9,hush\xe9")],
  ["a.csv", "line 2: the text is neither", bytes("question,answer\nQ?,\xb1\xb2\xc0\xea")],
  ["a.csv", "holds no questions", "question,answer\n"],
  ["a.csv", "larger than the limit of 10 MB", Buffer.alloc(10 * 2 ** 20 + 1, "a")],
  ["a.xlsx", "workbook", "PK\x03\x04"],
  ["a.json", "line 2: not valid JSON", '{\n"Q?": hush}'],
  ["a.json", "line 2: this question is already on line 1", '{"Q?": "hush",\n"Q?": "b"}'],
  ["a.json", "line 2: not valid JSON: expected a comma or }", '{"Q?": "hush"\n"R?": "b"}'],
  ["a.json", "line 2: not valid JSON: expected the end of a comment", '{"Q?": "hush"}\n/* a\n\n'],
  ["a.json", "line 1: not valid JSON: expected a closing quote on this line", '{"Q?": "hush\n"}'],
  ["a.json", "nested more than", "[".repeat(1e6)],
  ["a.yml", "nested more than", "[".repeat(1e6)],
  ["a.yml", "nested more than", "- ".repeat(1e6)],
  ["a.yml", "aliases expand", `k0: &k0 hush\n${bomb}`],
  ["a.yml", "line 1: this alias has no anchor", "Q?: &a [*a, *hush]"],
  ["a.yml", "line 2: not valid YAML", "Q?: a\nR?: hush: b"],
  ["a.yml", "line 3: a second YAML document", "Q?: a\n---\nR?: hush"],
  ["a.yml", "line 2: this comma is ambiguous", "- question: Q?\n  answers: hush, b"],
  ["a.yml", "line 1: expected the keys", "- q: Q?\n  a: hush"],
])("refuses %s with “%s”, quoting no answer", async (name, message, content) => {
  const error = await load(name, content).catch((thrown) => thrown);
  expect(error.message).toContain(join(folder, name));
  expect(error.message).toContain(message);
  expect(error.message).not.toContain("hush");
  expect(error.cause).toBeUndefined();
});

test("questions survive a round trip through every format", async () => {
  const unit = fc.constantFrom(..."a07 .,;:#\"'\\\t\n-*&[{é€я😀");
  const text = fc
    .string({ unit, minLength: 1 })
    .map((value) => value.trim())
    .filter(Boolean);
  const entry = fc.record({ question: text, answers: fc.uniqueArray(text, { minLength: 1, maxLength: 3 }) });
  const lists = fc.uniqueArray(entry, { minLength: 1, selector: ({ question }) => question });
  const saves = fc.constantFrom(Buffer.from, (value) => utf16(`\ufeff${value}`));
  const property = fc.asyncProperty(lists, fc.constantFrom(",", ";", "\t"), saves, async (list, delimiter, save) => {
    const rows = [["question", "answer", "answer", "answer"], ...list.map((item) => [item.question, ...item.answers])];
    const table = rows.map((row) => row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(delimiter)).join("\r\n");
    expect(await load("a.csv", save(table))).toEqual(list);
    expect(await load("a.json", save(JSON.stringify(list)))).toEqual(list);
    expect(await load("a.yml", save(stringify(list)))).toEqual(list);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
}, 30_000);
