import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { start } from "../support/console.ts";

const RIVER = { question: "Which river?", answers: ["Avon", "the Avon"] };
const TYPED = "Which river? | Avon | the Avon";

async function startConsole() {
  const started = await start();
  const { admin, path, services } = started;
  const csrf = /name="csrf" value="(.*?)"/.exec((await admin.send(path)).text)[1];
  function upload(name, content, fields = {}) {
    const body = new FormData();
    for (const [key, value] of Object.entries({ csrf, questions: TYPED, ...fields })) body.set(key, value);
    body.set("file", new File([content], name));
    return admin.send(`${path}/questions`, { method: "POST", body });
  }
  const stored = () => services.repository.get("Shop");
  return { ...started, upload, stored, questions: async () => services.repository.questions(await stored()) };
}

describe("questions", () => {
  test("are typed in, shown again, and removed by emptying the list", async () => {
    const { admin, path, questions } = await startConsole();
    expect((await admin.post(`${path}/questions`, { questions: `${TYPED}\r\n` })).status).toBe(303);
    expect(await questions()).toEqual([RIVER]);
    expect((await admin.send(`${path}/questions`)).text).toMatch(/asks no questions now.*Which river\? \| Avon/s);
    await admin.post(`${path}/questions`, { questions: "" });
    expect(await questions()).toEqual([]);
  });

  test.each(["questions.csv", "questions.tsv", "questions.json", "questions.yml"])(
    "are uploaded as %s",
    async (name) => {
      const { upload, questions } = await startConsole();
      const expected = JSON.parse(readFileSync("examples/questions/questions.json", "utf8"));
      await upload(name, readFileSync(`examples/questions/${name}`));
      expect(await questions()).toEqual([RIVER, ...expected]);
      await upload(name, readFileSync(`examples/questions/${name}`), { merge: "replace" });
      expect(await questions()).toEqual(expected);
    },
  );

  test("keep their letters in UTF-16, and in a code page that is named", async () => {
    const { upload, questions } = await startConsole();
    await upload("a.TXT", Buffer.from("\ufeffquestion\tanswer\r\nРека?\tДон", "utf16le"), { questions: "" });
    expect(await questions()).toEqual([{ question: "Река?", answers: ["Дон"] }]);
    const bytes = Buffer.from("question;answer\n\xd0\xe5\xea\xe0?;\xce\xea\xe0", "latin1");
    await upload("a.csv", bytes, { questions: "", encoding: "windows-1251" });
    expect(await questions()).toEqual([{ question: "Река?", answers: ["Ока"] }]);
  });

  test.each([
    ["a.csv, line 3: this question has no answer", "a.csv", "question,answer\nA?,a\nB?,"],
    ["name.json, line 1: not valid JSON", "name.json", "{ no }"],
    ["a.xlsx: this is a spreadsheet workbook", "a.xlsx", "PK\x03\x04"],
    ["a.csv: the file holds no questions", "a.csv", ""],
    ["larger than the limit of 500 KB", "a.csv", "x".repeat(600_000)],
    ["&lt;img&gt;.doc: the name must end in", "<img>.doc", "text"],
    ["Encoding must name", "a.csv", "text", { encoding: "Russian" }],
    ["Line 2 of the questions: this question has no answer", "a.csv", "", { questions: `${TYPED}\nWhy?` }],
  ])("are refused with “%s”, and what was typed is kept", async (message, name, content, fields) => {
    const { upload, questions } = await startConsole();
    const { status, text } = await upload(name, content, { questionLanguage: "cy", merge: "add", ...fields });
    expect([status, await questions()]).toEqual([400, []]);
    for (const part of [message, "choose the file again", `>\n${TYPED}`, 'value="cy"']) expect(text).toContain(part);
  });
});

test("an action is added, renamed and removed, and a refused one keeps its form", async () => {
  const { admin, path, stored } = await startConsole();
  const login = { name: "login", challenge: "image", alternative2: "question", difficulty: "", ttl: "120" };
  await admin.post(`${path}/actions`, login);
  await admin.post(`${path}/actions`, { name: "comment", difficulty: "hard" });
  const refused = await admin.post(`${path}/actions`, { ...login, ttl: "60" });
  expect(refused.text).toMatch(/has a policy already.*value="60".*value="question" selected/s);
  expect((await admin.send(`${path}/actions?edit=login`)).text).toMatch(/name="editing" value="login".*value="120"/s);
  await admin.post(`${path}/actions`, { ...login, name: "sign in", editing: "login" });
  await admin.post(`${path}/actions/remove`, { remove: "comment" });
  expect((await stored()).settings.actions).toEqual([
    { name: "sign in", challenge: "image", alternatives: ["question"], difficulty: "", ttl: 120 },
  ]);
});

test("the settings form saves kinds, style, budget and ranges, and leaves the other tabs' alone", async () => {
  const { admin, path, stored, questions } = await startConsole();
  await admin.post(`${path}/questions`, { questions: TYPED, questionLanguage: "cy" });
  await admin.post(`${path}/actions`, { name: "login", difficulty: "hard" });
  const form = {
    name: "Shop",
    hostnames: "shop.test",
    alternative1: "slide",
    alternative3: "audio",
    pictureStyle: "ec",
  };
  const refused = await admin.post(path, { ...form, trusted: "192.0.2.1\r\noffice" });
  expect(refused.text).toMatch(/Trusted ranges must list.*value="ec"\s+checked.*192\.0\.2\.1\r\noffice/s);
  expect((await admin.post(path, { ...form, traffic: "1.000" })).text).toContain("Budget must be a whole number");

  await admin.post(path, { ...form, traffic: "50", trusted: "192.0.2.1\r\n10.0.0.0/8, private" });
  const kept = {
    traffic: 50,
    trusted: ["192.0.2.1", "10.0.0.0/8", "private"],
    actions: [{ name: "login" }],
    questionLanguage: "cy",
  };
  expect((await stored()).settings).toMatchObject({ ...kept, alternatives: ["slide", "audio"], pictureStyle: "ec" });
  await admin.post(`${path}/defaults`);
  expect((await stored()).settings).toMatchObject({ ...kept, alternatives: [], pictureStyle: "warped" });
  expect(await questions()).toEqual([RIVER]);
});
