import { expect, test, vi } from "vitest";
import { STYLE_NAMES } from "../../src/server/sites/catalogue.ts";
import { createKind } from "../../src/server/sites/challenges.ts";
import { pressureOf } from "../../src/server/sites/pressure.ts";
import { checkQuestions, questionsAsText, readTypedQuestions } from "../../src/server/sites/questions.ts";
import { testGate } from "../support/gates.ts";
import { startServer } from "../support/server.ts";
import { siteverify } from "./processes.ts";

const RIVER = { question: "Which river?", answers: ["Avon"] };
const numbered = (length) => Array.from({ length }, (_, index) => ({ question: `Word ${index}?`, answers: ["a"] }));

async function startSite(settings, options) {
  const server = await startServer(options);
  const site = await server.addSite(settings);
  const { repository, sites } = server.services;
  async function change(changes, questions) {
    const stored = await repository.get(site.siteKey);
    await repository.update(site.siteKey, { ...stored, settings: { ...stored.settings, ...changes }, questions });
    await sites.refresh();
  }
  const issue = async (query = "", headers = {}) =>
    (await fetch(`${server.url}/captcha?sitekey=${site.siteKey}${query}`, { headers })).json();
  return { ...server, ...site, change, issue, verify: (pass) => siteverify(server, site, pass) };
}

test("own questions are asked as the kind, as an alternative and among the puzzles of auto", async () => {
  const { change, issue, pass, verify } = await startSite({ challenge: "question" });
  await change({ questionLanguage: "cy" }, [RIVER]);
  expect(await issue()).toMatchObject({ prompt: "Which river?", lang: "cy" });
  expect((await verify(await pass())).success).toBe(true);
  for (const settings of [{ challenge: "auto" }, { challenge: "math", alternatives: ["question"] }]) {
    await change(settings);
    expect((await issue("&kind=question")).prompt).toBe("Which river?");
  }
  await change({}, [{ question: "Which hill?", answers: ["Tor"] }]);
  expect((await issue("&kind=question")).prompt).toBe("Which hill?");
});

test.each([
  ["image", [], "image", ["audio"]],
  ["slide", ["question", "work"], "slide", ["question", "work"]],
  ["auto", ["icons", "audio"], "work", ["icons", "audio", "wait"]],
])("%s with the alternatives %j offers what it lists", async (challenge, alternatives, kind, offered) => {
  expect(await (await startSite({ challenge, alternatives })).issue()).toMatchObject({ kind, alternatives: offered });
});

test("an action has its own kinds, difficulty and time limit, and any other has the site's", async () => {
  const actions = [
    { name: "login", challenge: "math", alternatives: ["question"], ttl: 120 },
    { name: "__proto__", difficulty: "hard" },
  ];
  const { issue, change } = await startSite({ actions });
  expect(await issue("&action=login")).toMatchObject({ kind: "math", alternatives: ["question"], expiresIn: 120 });
  expect(await issue("&action=__proto__")).toMatchObject({ work: { bits: 20 }, expiresIn: 600 });
  expect(await issue("&action=other")).toMatchObject({ work: { bits: 16 } });
  await change({ mode: "off" });
  expect(await issue("&action=login")).toMatchObject({ work: { bits: 1 } });
});

test("the budget and the ranges reach auto, also where only an action uses it", async () => {
  const settings = {
    actions: [{ name: "a", challenge: "auto" }],
    traffic: 7,
    trusted: ["192.0.2.0/24"],
    costly: ["2001:db8::/32"],
  };
  const { issue, change, services, siteKey } = await startSite(settings, { gate: { trustProxy: 1 } });
  const algorithm = async (ip) => (await issue("&action=a", { "x-forwarded-for": ip })).work.algorithm;
  expect(await pressureOf(await services.sites.byKey(siteKey))).toMatchObject({ budget: 7, window: 60 });
  expect([await algorithm("198.51.100.1"), await algorithm("2001:db8::1")]).toEqual(["sha256", "argon2id"]);
  await change({ underAttack: "yes" });
  expect([await algorithm("198.51.100.1"), await algorithm("192.0.2.1")]).toEqual(["argon2id", "sha256"]);
});

test.each(STYLE_NAMES)("the style %s draws codes and sums, and is stronger at each difficulty", async (style) => {
  for (const name of ["image", "math"]) {
    const kinds = ["easy", "normal", "hard"].map((level) => createKind(name, level, { style }));
    for (const challenge of kinds) expect((await testGate({ challenge }).gate.issue()).image).toMatch(/^data:image/);
    expect([kinds[0].strength < kinds[1].strength, kinds[1].strength < kinds[2].strength]).toEqual([true, true]);
  }
});

test.each([
  ["own questions replace generated ones", { challenge: "question" }, {}, [RIVER]],
  ["the style is harder", { challenge: "image", pictureStyle: "blank" }, { pictureStyle: "warped" }],
  ["its action is harder", { challenge: "math" }, { actions: [{ name: "login", difficulty: "hard" }] }],
  ["its action has another kind", { challenge: "math" }, { actions: [{ name: "login", challenge: "icons" }] }],
  ["its kind is only an alternative", { challenge: "math" }, { challenge: "icons", alternatives: ["math"] }],
])("a live pass expires once %s", async (_title, before, after, questions) => {
  const { pass, change, verify } = await startSite(before);
  const [first, second] = [await pass({ action: "login" }), await pass({ action: "login" })];
  await change({ actions: [{ name: "other", challenge: "slide" }] });
  expect((await verify(first)).success).toBe(true);
  await change(after, questions);
  expect(await verify(second)).toMatchObject({ success: false, reason: "expired" });
});

test("reading the sites again fetches no questions and keeps the gate", async () => {
  const { change, services, gate } = await startSite();
  await change({}, numbered(5000));
  const [before, query] = [await gate(), vi.spyOn(services.sql, "query")];
  await services.sites.refresh();
  expect(JSON.stringify(await Promise.all(query.mock.results.map(({ value }) => value))).length).toBeLessThan(1000);
  expect(await gate()).toBe(before);
});

test.each([
  ["at most 5000 questions", {}, numbered(5001)],
  ["at most 500 KB", {}, numbered(600).map((entry) => ({ ...entry, answers: ["a".repeat(1000)] }))],
  [
    'The question "Which river?" does not fit a token',
    {},
    [{ ...RIVER, answers: ["a", "b", "c"].map((c) => c.repeat(900)) }],
  ],
  ['Each answer to the question "Which river?" must be', {}, [{ ...RIVER, answers: ["\u200b"] }]],
  ["actions must list at most 50", { actions: numbered(51).map((_, index) => ({ name: `a${index}` })) }],
  ["trusted must list at most 200", { trusted: Array(201).fill("192.0.2.1") }],
  ['"192.0.2.0/33" is neither', { costly: ["192.0.2.0/33"] }],
  ['"work" is there twice', { alternatives: ["work"] }],
  ['cannot include "work"', { challenge: "auto", alternatives: ["work"] }],
  ["alternatives must each be one of", { alternatives: ["auto"] }],
  ["alternatives need a first kind", { actions: [{ name: "a", alternatives: ["audio"] }] }],
  ['"a" has a policy already', { actions: [{ name: "a" }, { name: "a " }] }],
  ["name must be 1 to 100", { actions: [{ name: "<a>" }] }],
  ["must be a language tag", { questionLanguage: "Welsh" }],
])("a change is refused whole with: %s", async (message, settings, questions) => {
  const { change, services } = await startSite();
  const before = await services.repository.list();
  await expect(change({ theme: "dark", ...settings }, questions)).rejects.toThrow(message);
  expect(await services.repository.list()).toEqual(before);
});

test("a stored list reads back from its typed form as it was", () => {
  const questions = checkQuestions([
    { question: 'Is "a | b"\na pipe?', answers: ["|", "a\\|b", "C:\\", "007"] },
    { question: "Question", answers: ["answer"] },
  ]);
  expect(readTypedQuestions(`Question\tAnswer 1\r\n\r\n${questionsAsText(questions)}\n | \n`)).toEqual(questions);
});
