import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { memoryStore } from "../../src/index.ts";
import { recaptcha } from "../../src/providers/index.ts";
import { SITE_KINDS } from "../../src/server/sites/settings.ts";
import { verifyForSite } from "../../src/server/vendor/verify-for-site.ts";
import { answerFor } from "../../src/testing/index.ts";
import { outcome, testGate } from "../support/gates.ts";
import { startServer } from "../support/server.ts";

const RECAPTCHA = "/recaptcha/api/siteverify";
const HCAPTCHA = "/siteverify";
const TURNSTILE = "/turnstile/v0/siteverify";
const V1 = "/recaptcha/api/verify";
const down = () => Promise.reject(new Error("down"));

/** A server with one site, on a clock that the test moves. `ask` sends that site's secret unless told otherwise. */
async function setUp(settings = {}) {
  const clock = { time: Date.UTC(2030, 0, 2, 3, 4, 5, 678) };
  const options = { store: memoryStore(), gate: { now: () => clock.time, rateLimit: false } };
  const server = await startServer(options);
  const site = await server.addSite(settings);
  async function send(path, init, url = server.url) {
    const response = await fetch(url + path, { method: "POST", ...init });
    expect(response.status).toBe(200);
    return path === V1 ? response.text() : response.json();
  }
  const ask = (path, fields, url) => send(path, { body: new URLSearchParams({ secret: site.secret, ...fields }) }, url);
  const replica = async () => (await startServer({ ...options, sql: server.services.sql })).url;
  return { ...server, ...site, clock, send, ask, replica };
}

const refusal = (code, reason) => ({ success: false, "error-codes": [code], reason });

test("each vendor's reply has its own fields, time format and score direction", async () => {
  const { ask, pass, siteKey } = await setUp();
  const reply = async (path) => ask(path, { response: await pass({ action: "login", cdata: "c-1" }), remoteip: "::2" });
  const facts = { success: true, hostname: "shop.test", action: "login", cdata: "c-1" };
  const exact = { ...facts, challenge_ts: "2030-01-02T03:04:05.678Z" };
  expect(await reply(RECAPTCHA)).toEqual({ ...facts, challenge_ts: "2030-01-02T03:04:05Z", score: 0.9 });
  expect(await reply(HCAPTCHA)).toEqual({ ...exact, score: 0.1, sitekey: siteKey });
  expect(await reply(TURNSTILE)).toEqual({ ...exact, score: 0.9, "error-codes": [] });
});

test("success is spelled with one space, for clients that search the text", async () => {
  const { url, secret, pass } = await setUp();
  const response = await fetch(`${url}${RECAPTCHA}?secret=${secret}&response=${await pass()}`);
  expect(await response.text()).toContain('"success": true');
});

describe.each([
  [RECAPTCHA, "timeout-or-duplicate", "timeout-or-duplicate"],
  [HCAPTCHA, "expired-input-response", "already-seen-response"],
  [TURNSTILE, "timeout-or-duplicate", "timeout-or-duplicate"],
])("%s", (path, expired, spent) => {
  test("reads the query, and urlencoded, multipart and JSON bodies", async () => {
    const { send, secret, pass } = await setUp();
    const fields = async () => ({ secret, response: await pass(), version: "php_1.2.4" });
    const form = new FormData();
    for (const [name, value] of Object.entries(await fields())) form.set(name, value);
    const replies = [
      await send(`${path}?${new URLSearchParams(await fields())}`, { method: "GET" }),
      await send(`${path}?secret=${secret}`, { body: `response=${await pass()}` }),
      await send(path, { body: form }),
      await send(path, { body: JSON.stringify(await fields()), headers: { "content-type": "application/json" } }),
    ];
    expect(replies.map(({ success }) => success)).toEqual([true, true, true, true]);
  });

  test("names what is wrong with a secret or a token", async () => {
    const { ask, pass, gate, clock } = await setUp();
    const [response, late] = [await pass(), await pass()];
    const { token } = await (await gate()).issue();
    expect(await ask(path, { secret: "", response })).toEqual(refusal("missing-input-secret", "misconfigured"));
    expect(await ask(path, { secret: "x", response })).toEqual(refusal("invalid-input-secret", "misconfigured"));
    expect(await ask(path, {})).toEqual(refusal("missing-input-response", "missing"));
    expect(await ask(path, { response: "x" })).toEqual(refusal("invalid-input-response", "invalid"));
    expect(await ask(path, { response: token })).toEqual(refusal("invalid-input-response", "invalid"));
    expect((await ask(path, { response })).success).toBe(true);
    expect(await ask(path, { response })).toEqual(refusal(spent, "spent"));
    clock.time += 600_000;
    expect(await ask(path, { response: late })).toEqual(refusal(expired, "expired"));
  });

  test("one site's secret cannot verify another's pass, or spend it", async () => {
    const { ask, pass, addSite } = await setUp();
    const [{ secret }, response] = [await addSite({ name: "Blog" }), await pass()];
    expect(await ask(path, { secret, response })).toEqual(refusal("invalid-input-response", "invalid"));
    expect((await ask(path, { response })).success).toBe(true);
  });

  test("a body that is malformed or over 16 kB is a bad request", async () => {
    const { send, secret } = await setUp();
    const sized = (size) => `secret=${secret}&response=`.padEnd(size, "a");
    const chunked = { body: new Blob([sized(16_385)]).stream(), duplex: "half" };
    for (const init of [{ body: "{" }, { body: sized(16_385) }, chunked]) {
      expect(await send(path, init)).toEqual(refusal("bad-request", "invalid"));
    }
    expect(await send(path, { body: sized(16_384) })).toEqual(refusal("invalid-input-response", "invalid"));
  });

  test.each(["refuse", "flag"])("an outage blames neither token nor secret, with %s", async (onFailure) => {
    const { ask, pass, services } = await setUp({ onFailure });
    const outage = refusal("internal-error", "unavailable");
    const response = await pass();
    services.store.claim = down;
    expect(await ask(path, { response, idempotency_key: "k" })).toEqual(outage);
    services.repository.list = down;
    await expect.poll(() => ask(path, { secret: "of a new site", response })).toEqual(outage);
  });
});

test("a second secret smuggled in with the token does not win", async () => {
  const { send, secret, addSite } = await setUp();
  const body = `response=x&secret=${(await addSite({ name: "Open", mode: "off" })).secret}`;
  expect((await send(RECAPTCHA, { body: `secret=${secret}&${body}` })).success).toBe(false);
  expect((await send(`${RECAPTCHA}?secret=${secret}`, { body })).success).toBe(false);
});

test("hCaptcha's sitekey must belong to the secret", async () => {
  const { ask, pass, siteKey } = await setUp();
  const response = await pass();
  expect(await ask(HCAPTCHA, { response, sitekey: "x" })).toEqual(refusal("sitekey-secret-mismatch", "misconfigured"));
  expect((await ask(HCAPTCHA, { response, sitekey: siteKey })).success).toBe(true);
});

describe("an idempotency key", () => {
  test("repeats a success on any replica, for that token and key, while the token lives", async () => {
    const { ask, pass, replica, clock } = await setUp({ challenge: "auto" });
    const [other, response, used] = [await replica(), await pass(), await pass()];
    clock.time += 500_000;
    const first = await ask(TURNSTILE, { response, idempotency_key: "a" });
    expect(first.success).toBe(true);
    expect(await ask(TURNSTILE, { response, idempotency_key: "a" }, other)).toEqual(first);
    await ask(TURNSTILE, { response: used });
    const b = { response, idempotency_key: "b" };
    for (const fields of [{ response }, b, b, { response: used, idempotency_key: "a" }]) {
      expect((await ask(TURNSTILE, fields, other)).reason).toBe("spent");
    }
    clock.time += 100_000;
    expect((await ask(TURNSTILE, { response, idempotency_key: "a" })).reason).toBe("expired");
  });

  test("lets simultaneous calls pass under one key only", async () => {
    const { services, secret, pass } = await setUp();
    const token = await pass();
    const calls = [..."abab"].map((idempotencyKey) =>
      verifyForSite(services, secret, token, undefined, { idempotencyKey }),
    );
    expect((await Promise.all(calls)).map(({ success }) => success)).toEqual([true, false, true, false]);
  });
});

test("version 1 takes a pass, or a challenge with its answer, and names each failure", async () => {
  const { ask, url, secret, pass, gate, clock, services } = await setUp({ challenge: "math" });
  const v1 = (challenge, response = "", privatekey = secret) => ask(V1, { privatekey, challenge, response });
  const issue = async () => (await (await gate()).issue()).token;
  const [token, late] = [await issue(), await issue()];
  const answer = await answerFor(await gate(), token);
  expect(await v1(await pass())).toBe("true\nsuccess");
  expect(await v1(token, answer, "x")).toBe("false\ninvalid-site-private-key");
  expect(await v1(token)).toBe("false\nverify-params-incorrect");
  expect(await v1(token, answer)).toBe("true\nsuccess");
  expect(await v1(token, answer)).toBe("false\ninvalid-request-cookie");
  expect(await v1(await issue(), "no")).toBe("false\nincorrect-captcha-sol");
  clock.time += 3_600_000;
  expect(await v1(late, "1")).toBe("false\ncaptcha-timeout");
  services.store.claim = down;
  expect(await v1(await issue(), "1")).toBe("false\nrecaptcha-not-reachable");
  expect((await fetch(`${url}${V1}?privatekey=${secret}`)).headers.get("postern-reason")).toBe("missing");
});

test.each([
  [{ mode: "observe" }, { score: 0.9, reason: "spent" }, ["issued", "missing", "passed", "spent"]],
  [{ mode: "off" }, { score: 0.9 }, ["issued"]],
  [{ onFailure: "flag" }, { score: 0, reason: "spent" }, ["issued", "missing", "passed", "spent"]],
])("a site with %o lets a bad token in, but not a bad secret", async (settings, expected, counted) => {
  const { ask, pass, services } = await setUp(settings);
  const response = await pass({ action: "login" });
  const facts = { success: true, challenge_ts: "2030-01-02T03:04:05Z", hostname: "shop.test", action: "login" };
  expect(await ask(RECAPTCHA, { response })).toEqual({ ...facts, score: 0.9 });
  expect(await ask(RECAPTCHA, { response })).toEqual({ ...facts, ...expected });
  expect(await ask(HCAPTCHA, {})).toMatchObject({ success: true, score: expect.closeTo(1 - expected.score) });
  expect((await ask(RECAPTCHA, { secret: "x", response })).success).toBe(false);
  expect((await services.stats.read(0)).map(({ outcome }) => outcome).sort()).toEqual(counted);
});

test.each(SITE_KINDS)("a pass for %s is 100 to 2,048 URL-safe characters", async (challenge) => {
  const { gate, clock } = await setUp({ challenge });
  const longest = { action: "𠀀".repeat(100), data: { hostname: "h".repeat(253), cdata: "c".repeat(255) } };
  for (const request of [{ action: "a" }, longest]) {
    const { issue, solve } = await gate();
    const { token } = await issue(request);
    clock.time += 60_000;
    const { pass } = await solve({ token, answer: await answerFor(await gate(), token) });
    expect(pass).toMatch(/^[\w-]{100,2048}$/);
  }
});

test("no input gives an error status or a success", async () => {
  const { send, secret, logs } = await setUp();
  const names = ["response", "challenge", "sitekey", "idempotency_key", "remoteip", "secret", "__proto__"];
  const fields = fc
    .dictionary(fc.constantFrom(...names), fc.jsonValue({ maxDepth: 2 }))
    .map((given) => ({ secret, privatekey: secret, ...given }));
  const form = fields.map((given) =>
    Object.entries(given).map(([k, v]) => `${k}=${JSON.stringify(v)}`.replaceAll('"', "")),
  );
  const body = fc.oneof(
    fc.uint8Array(),
    fields.map((given) => JSON.stringify(given)),
    form.map((pairs) => pairs.join("&")),
  );
  const type = fc.constantFrom("", "application/json", "multipart/form-data", "multipart/form-data; boundary=x");
  const path = fc.constantFrom(RECAPTCHA, HCAPTCHA, TURNSTILE, V1, `${RECAPTCHA}?%ff=%&response=%00`);
  await fc.assert(
    fc.asyncProperty(path, type, body, async (path, type, body) => {
      const reply = await send(path, { body, headers: { "content-type": type } });
      expect(path === V1 ? reply.startsWith("true") : reply.success).toBe(false);
    }),
  );
  expect(logs).toEqual([]);
});

test("a pass for which no action was named is `default`, except to django-recaptcha, which expects none", async () => {
  const { send, pass, secret } = await setUp();
  const actionFor = async (agent, query) => {
    const body = new URLSearchParams({ secret, response: await pass(query) });
    return (await send(RECAPTCHA, { body, headers: { "user-agent": agent } })).action;
  };
  expect(await actionFor("curl/8")).toBe("default");
  expect(await actionFor("reCAPTCHA Django")).toBeUndefined();
  expect(await actionFor("reCAPTCHA Django", { action: "login" })).toBe("login");
});

test("the provider's checkbox mode passes on a gate's named action", async () => {
  const { url, pass, siteKey, secret } = await setUp();
  const { gate } = testGate({ challenge: recaptcha({ siteKey, secret, verifyUrl: url + RECAPTCHA }) });
  expect(await outcome(gate.verify({ token: await pass(), action: "login" }))).toBe("ok");
  expect(await outcome(gate.verify({ token: await pass({ action: "pay" }), action: "login" }))).toBe("mismatch");
});

test("checksiteconfig tells whether a site key is known, and allowed on a host", async () => {
  const { send, siteKey: sitekey } = await setUp();
  const check = (query) => send(`/checksiteconfig?${new URLSearchParams(query)}`);
  expect(await check({ sitekey, host: "Shop.test" })).toEqual({ pass: true });
  expect(await send("/checksiteconfig", { body: new URLSearchParams({ sitekey }) })).toEqual({ pass: true });
  expect(await check({ sitekey, host: "other.test" })).toEqual({ pass: false, error: "invalid-host" });
  expect(await check({ sitekey: "none", host: "shop.test" })).toEqual({ pass: false, error: "invalid-sitekey" });
  expect(await check({})).toEqual({ pass: false, error: "invalid-sitekey" });
});
