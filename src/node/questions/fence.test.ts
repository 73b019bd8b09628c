import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { parseConfig } from "../config/file.ts";
import { loadQuestions } from "./load-questions.ts";

const folder = mkdtempSync(join(tmpdir(), "postern-fence-"));
afterAll(() => rmSync(folder, { recursive: true }));

function load(extension, content) {
  writeFileSync(join(folder, `a.${extension}`), content);
  return loadQuestions(join(folder, `a.${extension}`));
}
const F = "```";

describe.each([
  ["csv", "question,answer\nQ?,hush"],
  ["tsv", "question\tanswer\nQ?\thush"],
  ["yaml", "- question: Q?\n  answers: [hush]"],
  ["json", '{\n  "Q?": "hush"\n}'],
])("%s", (format, body) => {
  const block = `${F}${format}\n${body}\n${F}`;

  test.each(
    Object.entries({
      "a language": `${block}\n`,
      "no language": `${F}\n${body}\n${F}`,
      "another language and a title": `${F} Text title="a"\n${body}\n${F}  \n`,
      tildes: `~~~~${format}\n${body}\n~~~~`,
      prose: `# Questions\n\nSure! Here's the file, as "asked":\nNote: it is short.\n\n${block}\n\nWant more? Ask, please.`,
      "indentation and CRLF": `1. Save this:\n\n${block.replace(/^/gm, "   ")}\n`.replaceAll("\n", "\r\n"),
      "a block of other code": `${F}sh\nnpm install postern\n${F}\n${block}\n${F}js\nload();\n${F}`,
      "only its start": `${F}${format}\n${body}\n`,
      "only its end": `${body}\n${F}\n`,
      "its end on the last line": `${F}${format}\n${body}${F}\n`,
    }),
  )("is read from a fence with %s", async (_, text) => {
    expect(await load(format, text)).toEqual([{ question: "Q?", answers: ["hush"] }]);
  });

  test.each([
    ["a second Markdown code fence", `${block}\nAnd more:\n${block}`, 2],
    ["outside the Markdown code fence", `${block}\n"R?", hush`, 1],
    ["outside the Markdown code fence", `${block}\n- question: Name a colour\n  answer: hush`, 1],
  ])("no question is dropped in silence: %s (%#)", async (message, text, linesAfter) => {
    const error = await load(format, text).catch((thrown) => thrown);
    expect(error.message).toContain(`line ${block.split("\n").length + linesAfter}: `);
    expect(error.message).toContain(message);
    expect(error.message).not.toContain("hush");
  });
});

test("an error inside a fence names the line of the file", async () => {
  await expect(load("csv", `Here:\n\n${F}\nquestion,answer\nQ?,\n${F}`)).rejects.toThrow(
    "line 5: this question has no",
  );
});

test.each([
  ["csv", `question,answer\n"What prints?\n${F}\necho 1\n${F}\n",1`],
  ["yml", `- question: |\n    What prints?\n    ${F}\n    echo 1\n    ${F}\n  answer: 1`],
  ["yml", `${F}yaml\n- question: |\n    What prints?\n    ${F}\n    echo 1\n    ${F}\n  answer: 1\n${F}`],
])("a fence within a question stays part of it (%#)", async (format, text) => {
  expect(await load(format, text)).toEqual([{ question: `What prints?\n${F}\necho 1\n${F}`, answers: ["1"] }]);
});

test("a line of tildes under a table's title is no fence", async () => {
  const text = "~~~~~~~\nOur quiz\n~~~~~~~\nquestion,answer\nQ?,hush";
  expect(await load("csv", text)).toEqual([{ question: "Q?", answers: ["hush"] }]);
});

describe("a configuration file", () => {
  const block = `${F}yaml\nport: 3000\n${F}`;

  test.each([
    [`${block}\ntrustProxy: loopback`, 4],
    [`trustProxy: loopback\n${block}`, 1],
    [`${block}\n\n  secret: hush`, 5],
    [`${block}\n"secret": hush`, 4],
    [`${block}\nrateLimit.challenges: 5`, 4],
    [`${block}\norigins:\n  - https://www.example.com`, 4],
  ])("loses no setting outside the fence: %j", (text, line) => {
    const message = "this looks like a key outside the Markdown code fence. Remove the fence and the prose around it";
    expect(() => parseConfig(text)).toThrow(expect.objectContaining({ message, line }));
  });

  test("may have prose around the fence", () => {
    const text = `Note: save this.\npostern.yml:\n${block}\n# host: 0.0.0.0\nhttp://localhost:3000 is the address.`;
    expect([...parseConfig(text)]).toEqual([["port", 3000]]);
  });
});
