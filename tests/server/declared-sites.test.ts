import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadConfigAndFile } from "../../src/node/config/load-config.ts";
import { TEMPLATE } from "../../src/node/config/template.ts";
import { readDeclaredSites } from "../../src/server/sites/declared/read.ts";
import { hashSecret } from "../../src/server/sites/site.ts";
import { openSqlite } from "../../src/sql/sqlite.ts";
import { start } from "../support/console.ts";
import { recipe } from "../support/recipes.ts";
import { tempFolder } from "../support/run.ts";
import { startServer } from "../support/server.ts";
import { ANSWERABLE, earnPass, installation, passes, serves } from "./processes.ts";

const KEY = "shop-0123456789abcdef";
const [OLD, NEW] = ["hunter2-old-", "hunter2-new-"].map((start) => start.padEnd(40, "0"));

const siteText = (changes = {}) =>
  Object.entries({ name: "Blog", hostnames: "blog.test", siteKey: KEY, secret: OLD, ...changes })
    .map(([key, value], index) => `  ${index === 0 ? "-" : " "} ${key}: ${value}\n`)
    .join("");
const fileText = (changes) => `sites:\n${siteText(changes)}`;

async function declare(text, { files = {}, env = {} } = {}) {
  const folder = tempFolder();
  for (const [name, content] of Object.entries({ "postern.yaml": text, ...files }))
    writeFileSync(join(folder, name), content);
  const { file } = await loadConfigAndFile(join(folder, "postern.yaml"), { env: {} });
  return readDeclaredSites(file, { env, secrets: true });
}

test("the documented example and the template's are read", async () => {
  const files = { shop: `\ufeff${NEW}\r\n`, "questions.csv": "question,answer\nWhich river?,Avon" };
  const read = (text) => declare(text.replace("/run/secrets/", ""), { files, env: { SHOP_SITE_KEY: KEY } });
  const [{ site, questions }] = await read(recipe("docs/sites.md", "sites:"));
  expect(site).toMatchObject({ key: KEY, secretHash: hashSecret(NEW), oldSecretHash: null, questionCount: 1 });
  expect(site.settings).toMatchObject({
    challenge: "auto",
    alternatives: ["slide", "audio", "question"],
    traffic: 120,
  });
  expect(site.settings.actions).toEqual([
    { name: "login", challenge: "image", alternatives: ["question"], difficulty: "hard", ttl: 120 },
  ]);
  expect(questions).toEqual([{ question: "Which river?", answers: ["Avon"] }]);
  expect(await read(TEMPLATE.slice(TEMPLATE.indexOf("# sites:")).replace(/^# /gm, ""))).toHaveLength(1);
});

test("questions may be in the file, and words in any letter case", async () => {
  const changes = {
    questions: "[{ question: Agent?, answer: 007 }]",
    underAttack: "true",
    mode: "Observe",
    language: "de",
  };
  expect(await declare(fileText(changes))).toMatchObject([
    {
      site: { settings: { underAttack: "yes", mode: "observe", language: "de" } },
      questions: [{ question: "Agent?", answers: ["007"] }],
    },
  ]);
});

test("no-break spaces from a web page separate after a dash and between braces", async () => {
  const text = fileText({ secret: "{ env: SHOP }", actions: "{ login: { ttl: 5, challenge: [math, audio] } }" });
  const env = { SHOP: NEW };
  expect(await declare(text.replaceAll(" ", "\xa0"), { env })).toEqual(await declare(text, { env }));
});

test.each([
  ["line 2: expected a list of sites", "sites:\n  Blog: {}"],
  ['line 2: this site has no "secret"', fileText({ secret: "" })],
  ['line 6: "hostname" is not a setting. Did you mean "hostnames"?', fileText({ hostname: "a" })],
  ['line 4: "siteKey" must be 16 to 64', fileText({ siteKey: "console-test" })],
  ['line 5: "secret" must be 32 to 200', fileText({ secret: "hunter2" })],
  ['line 5: "secret" names a variable', fileText({ secret: `$\{${"SECRET".repeat(6)}}` })],
  ['line 5: the variable SHOP for "secret" is not set', fileText({ secret: "{ env: SHOP }" })],
  ['line 5: the variable for "secret" is not set', fileText({ secret: `{ env: ${OLD} }` })],
  ['line 5: the file for "secret" cannot be read: there is no such file', fileText({ secret: `{ file: ${OLD} }` })],
  ["line 5: expected", fileText({ secret: "{ file: a, env: B }" })],
  ["or a new and an old one", fileText({ secret: `[${OLD}, ${NEW}, ${NEW}]` })],
  ['"secret" is used already', fileText({ siteKey: NEW, secret: NEW })],
  [
    'line 6: this site\'s "siteKey" is used already by the site on line 2',
    fileText() + siteText({ name: "B", secret: NEW }),
  ],
  ['line 6: this site\'s "secret" is used already', fileText() + siteText({ name: "B", siteKey: `${KEY}2` })],
  ["line 6: traffic must be a whole number", fileText({ traffic: "1.000" })],
  ["line 7: difficulty must be one of", fileText({ actions: "\n      login: { difficulty: tough }" })],
  ["bad.csv, line 2: this question has no answer", fileText({ questions: "bad.csv" })],
])("a mistake is reported without a secret: %s", async (expected, text) => {
  const { message } = await declare(text, { files: { "bad.csv": "question,answer\nWhy?," } }).catch((error) => error);
  expect(message).toMatch(/postern\.yaml, line \d+: /);
  expect(message).toContain(expected);
  expect(message).not.toContain("hunter2");
});

test("the console shows a declared site, and changes only whether it is under attack", async () => {
  const declared = await declare(fileText({ secret: `[${NEW}, ${OLD}]`, questions: "[Why?: So]" }));
  const sql = openSqlite(":memory:");
  const { admin, services } = await start({ sql, declared });
  const path = `/console/sites/${KEY}`;
  for (const tab of ["", "/questions", "/actions", "/keys"]) {
    expect(await admin.send(path + tab), tab).toMatchObject({
      status: 200,
      text: expect.stringContaining("configuration file"),
    });
  }
  for (const tab of ["", "/questions", "/actions", "/actions/remove", "/defaults", "/rotate", "/remove"]) {
    expect((await admin.post(path + tab, { name: "Other", hostnames: "a.test" })).status, tab).toBe(403);
  }
  expect((await admin.post("/console/sites", { name: "Blog", hostnames: "a.test" })).text).toContain("name already");

  const replica = (await startServer({ sql, declared })).services;
  for (const underAttack of ["yes", "no"]) {
    await admin.post(`${path}/attack`, { underAttack });
    expect((await replica.repository.get(KEY)).settings.underAttack).toBe(underAttack);
  }
  expect((await services.sites.byKey(KEY)).site).toEqual(declared[0].site);
});

test("an attack that the file declares cannot be switched off", async () => {
  const { admin } = await start({ declared: await declare(fileText({ underAttack: "yes" })) });
  expect((await admin.post(`/console/sites/${KEY}/attack`, { underAttack: "no" })).status).toBe(403);
});

test("replicas and workers start together, a secret is rotated, and a site that leaves the file is gone", async () => {
  const { cwd, serve, cli, json } = installation(ANSWERABLE);
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  const [oldKeys, newKeys] = [OLD, NEW].map((secret) => ({ siteKey: KEY, secret }));
  write("postern.yaml", fileText({ challenge: "question", secret: "{ file: secret.txt }" }));
  write("secret.txt", `${OLD}\n`);
  const [first, second] = await Promise.all([serve(), serve("--workers", "2")]);
  expect(await passes(second, oldKeys, await earnPass(first, oldKeys))).toBe(true);

  write("secret.txt", `${NEW}\n${OLD}\n`);
  const both = await serve();
  expect(await passes(both, newKeys, await earnPass(second, oldKeys))).toBe(true);
  expect([await serves(both, oldKeys), await serves(first, oldKeys)]).toEqual([true, true]);
  write("secret.txt", NEW);
  const rotated = await serve();
  expect([await serves(rotated, newKeys), await serves(rotated, oldKeys)]).toEqual([true, false]);

  rmSync(join(cwd, "secret.txt"));
  expect(await json("site", "edit", "Blog", "--under-attack", "yes")).toMatchObject({
    declared: true,
    underAttack: true,
  });
  for (const command of [
    ["edit", "Blog", "--mode", "off"],
    ["rotate", "Blog"],
    ["remove", "Blog"],
  ]) {
    expect(await cli("site", ...command)).toMatchObject({ code: 1, stderr: expect.stringContaining("is declared in") });
  }
  expect(await cli("serve")).toMatchObject({ code: 1, stderr: expect.stringContaining('the file for "secret"') });

  write("postern.yaml", "sites:\n");
  expect(await (await serve()).status(`/captcha?sitekey=${KEY}`)).toBe(400);
}, 120_000);

test("a declared site takes the place of a stored one with its key, which can then be removed", async () => {
  const { cwd, serve, json, addSite } = installation(ANSWERABLE);
  const stored = await addSite();
  writeFileSync(join(cwd, "postern.yaml"), fileText({ challenge: "question", siteKey: stored.siteKey }));
  const server = await serve();
  expect([await serves(server, { ...stored, secret: OLD }), await serves(server, stored)]).toEqual([true, false]);
  expect(server.logs()).toContainEqual(expect.objectContaining({ level: "warn", name: "Shop" }));
  expect(await json("site", "remove", stored.siteKey)).toMatchObject({ name: "Shop", removed: true });
  expect(await json("site", "list")).toMatchObject([{ name: "Blog", declared: true }]);
}, 60_000);
