import { expect, test } from "vitest";
import { outcome, testGate } from "../../tests/support/gates.ts";
import { hang, mockVendor, withStatus } from "../../tests/support/vendors.ts";
import { createGuard, memoryStore } from "../index.ts";
import { answerFor } from "../testing/index.ts";
import { textCaptcha } from "./index.ts";

const QUESTION = { q: "What is nine minus eight?", a: ["c4ca4238a0b923820dcc509a6f75849b"] };

async function setUp(reply, options = {}, gateOptions = {}) {
  const { url } = await mockVendor(reply);
  const challenge = textCaptcha({ url, failOpen: true, onSourceError() {}, ...options });
  return testGate({ challenge, ...gateOptions }).gate;
}

test.each([[withStatus(500)], [withStatus(503)], [hang, { timeout: 0.05 }]])(
  "with failOpen, an outage (%#) gives a token that passes once, unanswered and marked",
  async (reply, options) => {
    const gate = await setUp(reply, options);
    const { token } = await gate.issue();
    const verdict = await gate.verify({ token });
    expect(verdict).toMatchObject({ ok: true, kind: "text-captcha", signals: ["unverified"] });
    expect(await verdict.renew()).toBeUndefined();
    expect([await outcome(gate.verify({ token })), await outcome(gate.verify({}))]).toEqual(["spent", "missing"]);
  },
);

test("a pass keeps the mark, and earns no cookie", async () => {
  const gate = await setUp(withStatus(503));
  const issued = await gate.issue();
  const { pass } = await gate.solve({ token: issued.token, answer: await answerFor(gate, issued) });
  const request = new Request("http://app.test/", { method: "POST", headers: { "captcha-token": pass } });
  const { verdict, cookie } = await createGuard(gate).route({ remember: true }).check(request);
  expect([verdict.ok, verdict.signals, cookie]).toEqual([true, ["unverified"], undefined]);
});

test("a page without scripts asks for no answer", async () => {
  const gate = await setUp(withStatus(503));
  expect(await gate.html({ render: "server" })).toContain("postern-choice postern-wait");
});

test.each([200, 301, 400, 401, 403, 404, 410])(
  "a page with the status %i is a fault in the set-up, and lets nobody in",
  async (status) => {
    const gate = await setUp(withStatus(status));
    await expect(gate.issue()).rejects.toMatchObject({ reason: "misconfigured" });
  },
);

test("an address that can never be fetched is refused", () => {
  expect(() => textCaptcha({ url: "http://name:password@127.0.0.1/", failOpen: true })).toThrow('"url"');
});

test("while the service is up, its question must be answered", async () => {
  const gate = await setUp(QUESTION);
  const verify = async (answer) => gate.verify({ token: (await gate.issue()).token, answer });
  expect([await outcome(verify("")), await outcome(verify("2"))]).toEqual(["missing", "wrong"]);
  expect(await verify("1")).not.toHaveProperty("signals");
});

test("switching failOpen off ends the tokens that it gave", async () => {
  const store = memoryStore();
  const { token } = await (await setUp(withStatus(503), {}, { store })).issue();
  const strict = await setUp(withStatus(503), { failOpen: false }, { store });
  expect(await outcome(strict.verify({ token }))).toBe("expired");
});

test("local questions come before failOpen, and their answers may have a separator", async () => {
  const gate = await setUp(withStatus(503), { questions: [{ question: "1+1?", answers: "2,deux" }], separator: "," });
  const verify = async (answer) => outcome(gate.verify({ token: (await gate.issue()).token, answer }));
  expect([await verify("2"), await verify("deux"), await verify("3")]).toEqual(["ok", "ok", "wrong"]);
});
