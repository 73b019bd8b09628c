// One process can hold the package twice, as ES modules and as CommonJS. What one copy makes, the other must accept.
import { createServer } from "node:http";
import { createRequire } from "node:module";
import express from "express";
import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { expect, test } from "vitest";
import * as forExpress from "../src/adapters/express.ts";
import * as forHono from "../src/adapters/hono.ts";
import * as forNext from "../src/adapters/next.ts";
import * as ours from "../src/index.ts";
import { serveNode } from "./adapters/client.ts";
import { outcome, SECRET, testGate, word } from "./support/gates.ts";

const other = (entry) => createRequire(import.meta.url)(`../dist/cjs/${entry}.js`);
const theirs = other("index");
const { answerFor, fakeRobot } = other("testing");

async function solvedForm(gate) {
  const { token } = await gate.issue();
  return { method: "POST", body: new URLSearchParams({ captcha_token: token, captcha_answer: "sesame", note: "Hi" }) };
}

test.each(["auto", "work", "image", "math", "audio", "icons", "slide", "rotate", "question", "hidden"])(
  "%s() and a store serve the other copy's gate",
  async (kind) => {
    const options = { auto: { minBits: 2 }, work: { bits: 2 } }[kind];
    const { gate, advance } = testGate({ challenge: theirs[kind](options), store: theirs.memoryStore() });
    const { token } = await gate.issue();
    const attempt = { token, answer: await answerFor(gate, token) };
    advance(20);
    expect([await outcome(gate.verify(attempt)), await outcome(gate.verify(attempt))]).toEqual(["ok", "spent"]);
  },
);

test("a font and a format serve the other copy's picture", async () => {
  const { bitmapFont, gif } = other("pictures");
  const { gate } = testGate({ challenge: ours.image({ font: bitmapFont("giant"), format: gif() }) });
  expect((await gate.issue()).image).toMatch(/^data:image\/gif;base64,R0lGOD/);
});

test("a provider and a fake serve the other copy's gate", async () => {
  const { turnstile, TURNSTILE_TEST_KEYS } = other("providers");
  const { gate } = testGate({ challenge: turnstile(TURNSTILE_TEST_KEYS.pass) });
  expect(await gate.html()).toContain(TURNSTILE_TEST_KEYS.pass.siteKey);
  fakeRobot(gate);
  expect(await outcome(gate.verify({ token: "any" }))).toBe("low-score");
});

test("a RefusalError is one to both copies, and nothing else is", async () => {
  const error = await theirs
    .createGate({ secret: SECRET })
    .issue({ kind: "none" })
    .catch((thrown) => thrown);
  class Narrower extends ours.RefusalError {}
  expect([error instanceof ours.RefusalError, error instanceof Narrower]).toEqual([true, false]);
  expect(new Narrower(error) instanceof Narrower).toBe(true);
  expect([new Error(), null, "text"].filter((value) => value instanceof ours.RefusalError)).toEqual([]);
});

test("a kind's refusal keeps its reason in the other copy's gate", async () => {
  const create = () => Promise.reject(new theirs.RefusalError({ reason: "unavailable", message: "" }));
  const { gate } = testGate({ challenge: { ...word(), create } });
  expect((await gate.fetch(new Request("http://app.test/captcha"))).status).toBe(503);
});

test("a store's failure is an outage to the other copy's guard", async () => {
  const store = { ...ours.memoryStore(), stamp: () => Promise.reject(new Error("down")) };
  const guard = theirs.createGuard(testGate({ store }).gate);
  expect((await guard.handle(new Request("http://app.test/captcha"))).response.status).toBe(503);
});

test("the Express adapters of both copies verify a request once, and leave its body", async () => {
  const { gate } = testGate();
  const guards = [forExpress, other("express")].map(({ postern }) => postern(gate).protect());
  const app = express().post("/", guards, express.urlencoded(), (req, res) => res.send(req.body.note));
  const response = await fetch(await serveNode(createServer(app)), await solvedForm(gate));
  expect([response.status, await response.text()]).toEqual([200, "Hi"]);
});

test("so do the Hono adapters, around middleware that replaces the request", async () => {
  const { gate } = testGate();
  const [first, second] = [forHono, other("hono")].map(({ postern }) => postern(gate).protect());
  const app = new Hono().post("/", first, bodyLimit({ maxSize: 9999 }), second, (c) => c.text("Ran"));
  expect(await (await app.request("/", await solvedForm(gate))).text()).toBe("Ran");
});

test("so do the Next.js adapters", async () => {
  const { gate } = testGate();
  const [first, second] = [forNext, other("next")].map(({ postern }) => postern(gate));
  const handler = first.protect(
    {},
    second.protect({}, () => new Response("Ran")),
  );
  const request = new Request("http://localhost/", { ...(await solvedForm(gate)), headers: { host: "app.test" } });
  expect(await (await handler(request)).text()).toBe("Ran");
});
