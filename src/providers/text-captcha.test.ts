import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { outcome, testGate } from "../../tests/support/gates.ts";
import { listen } from "../../tests/support/http.ts";
import { escapeHtml } from "../core/markup.ts";
import { textCaptcha } from "./text-captcha.ts";
import { parseReply } from "./text-captcha-reply.ts";

const ONE = ["c4ca4238a0b923820dcc509a6f75849b", "f97c5d29941bfb1b2fdab0874906ab82"];
const FRIDAY = ["f6f7fec07f372b7bd5eb196bbca0f3f4", "dfc47c8ef18b4689b982979d05cf4cc6"];
const json = (q, a = ONE) => JSON.stringify({ q, a });
const xml = (q, a = ONE) =>
  `<captcha><question>${q}</question>${a.map((hash) => `<answer>${hash}</answer>`).join("")}</captcha>`;

async function setUp(reply, options) {
  const errors = [];
  const onSourceError = (error) => errors.push(error.code);
  const challenge = textCaptcha({ url: `${await listen(reply)}/{id}`, id: "site", onSourceError, ...options });
  return { ...testGate({ challenge }), challenge, errors };
}

const answer = async (gate, answer) => outcome(gate.verify({ token: (await gate.issue()).token, answer }));

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test.each([json, xml])("every hashed answer passes, whatever its case and spaces (%#)", async (write) => {
  const { gate, challenge } = await setUp(() => new Response(write("Which?", [...ONE, ...FRIDAY])));
  for (const typed of ["1", "１", " One ", "FRIDAY", "fri"]) expect(await answer(gate, typed)).toBe("ok");
  for (const typed of ["2", ONE[0]]) expect(await answer(gate, typed)).toBe("wrong");
  expect(await challenge.checkKeys()).toEqual({ ok: true, errorCodes: [] });
});

test("the hashes stay sealed, and a question is answered once", async () => {
  const { gate } = await setUp(() => new Response(json("What is nine minus eight?")));
  const issued = await gate.issue({ locale: "de" });
  expect(issued).toMatchObject({ kind: "text-captcha", prompt: "What is nine minus eight?", lang: "en" });
  expect(JSON.stringify(issued) + Buffer.from(issued.token, "base64url")).not.toMatch(new RegExp(ONE.join("|")));
  expect(await outcome(gate.verify({ token: issued.token, answer: "1" }))).toBe("ok");
  expect(await outcome(gate.verify({ token: issued.token, answer: "1" }))).toBe("spent");
});

test("the id comes from the environment and stays one part of the path", async () => {
  vi.stubEnv("TEXTCAPTCHA_ID", "me@example.com/?#");
  const { gate } = await setUp(({ url }) => new Response(json(new URL(url).pathname)), { id: undefined });
  expect((await gate.issue()).prompt).toBe("/me@example.com%2F%3F%23");
});

test("the format chooses the service's address", async () => {
  const fetch = vi.spyOn(globalThis, "fetch").mockImplementation(async () => new Response(json("Which?")));
  for (const format of [undefined, "xml"]) await textCaptcha({ id: "site", format }).checkKeys();
  const asked = fetch.mock.calls.map(([url]) => url);
  expect(asked).toEqual(["http://api.textcaptcha.com/site.json", "http://api.textcaptcha.com/site"]);
});

const stalled = () => new ReadableStream({ start: (stream) => stream.enqueue(new TextEncoder().encode("{")) });

describe.each([
  ["hangs", "timeout", () => new Promise(() => {})],
  ["stops halfway", "timeout", () => new Response(stalled())],
  ["fails", "http-500", () => new Response(json("Which?"), { status: 500 })],
  ["redirects", "http-302", () => new Response(null, { status: 302, headers: { location: "/elsewhere" } })],
  ["sends a page", "bad-reply", () => new Response("<html><body>For sale</body></html>")],
  ["sends too much", "reply-too-large", () => new Response(json("Which?") + " ".repeat(20_000))],
])("when the service %s", (_, code, reply) => {
  const timeout = code === "timeout" ? 0.1 : 10;

  test("a local question stands in", async () => {
    const questions = [{ question: "Our town?", answers: ["York"] }];
    const { gate, errors } = await setUp(reply, { timeout, questions });
    expect([await answer(gate, "york"), await answer(gate, "Leeds")]).toEqual(["ok", "wrong"]);
    expect(errors).toEqual([code, code]);
  });

  test("without one, nothing is issued", async () => {
    const { gate, challenge } = await setUp(reply, { timeout });
    await expect(gate.issue()).rejects.toMatchObject({ name: "RefusalError", reason: "unavailable" });
    expect((await gate.fetch(new Request("http://app.test/captcha"))).status).toBe(503);
    expect(await challenge.checkKeys()).toEqual({ ok: false, reason: "unavailable", errorCodes: [code] });
  });
});

test("an id that the service forbids is misconfigured", async () => {
  const { challenge } = await setUp(() => new Response("No", { status: 403 }));
  expect(await challenge.checkKeys()).toMatchObject({ ok: false, reason: "misconfigured" });
});

test("XML may hold a declaration, comments, entities and CDATA", () => {
  const body = xml("\n&#65;&#x42; &amp;lt; <!-- </question> --><![CDATA[&amp; <answer>]]>?", [`<![CDATA[${ONE[0]}]]>`]);
  expect(parseReply(`<?xml version="1.0"?>\n${body}\n`)).toEqual({
    question: "AB &lt; &amp; <answer>?",
    hashes: [ONE[0]],
  });
});

test.each([
  json(" "),
  json("Which?", []),
  json("Which?", ["one"]),
  json("Which?", Array(33).fill(ONE[0])),
  json("?".repeat(1001)),
  xml("Which?").slice(0, -10),
  xml("<![CDATA[Which?"),
  `<!DOCTYPE captcha [<!ENTITY a "b">]>${xml("&a;")}`,
  "null",
])("a malformed reply is refused (%#)", (body) => expect(parseReply(body)).toBeUndefined());

test("any question survives either format", () => {
  fc.assert(
    fc.property(fc.string({ unit: "grapheme" }), fc.string(), (wide, plain) => {
      const question = `Is ${wide}${plain}?`;
      for (const body of [json(question), xml(escapeHtml(question))]) expect(parseReply(body).question).toBe(question);
    }),
  );
});

test.each([
  ["id", undefined],
  ["format", "yaml"],
  ["url", "questions.json"],
  ["timeout", 0],
  ["questions", []],
  ["lang", "de"],
])("%s: %j is refused by name", (option, value) => {
  expect(() => textCaptcha({ id: "site", [option]: value })).toThrow(`textCaptcha(): "${option}"`);
});
