import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { word } from "../../tests/support/gates.ts";
import { hang, KEYS, mockVendor, query, refusal, verifyWith, withStatus } from "../../tests/support/vendors.ts";
import {
  HCAPTCHA_TEST_KEYS,
  hcaptcha,
  RECAPTCHA_TEST_KEYS,
  recaptcha,
  TURNSTILE_TEST_KEYS,
  turnstile,
} from "./index.ts";
import { readSiteverify } from "./siteverify.ts";

afterEach(() => vi.unstubAllEnvs());

const stall = () => new Response(new ReadableStream({ start: (body) => body.enqueue(Buffer.from("true\n")) }));
const drop = (_, incoming) => {
  incoming.socket.destroy();
  return hang();
};

describe.each([
  ["reCAPTCHA", recaptcha],
  ["Enterprise", (options) => recaptcha({ enterprise: true, ...options })],
  ["v1", (options) => recaptcha({ mode: "v1", ...options })],
  ["hCaptcha", hcaptcha],
  ["Turnstile", turnstile],
])("the call to %s", (_, factory) => {
  test.each([
    ["a 500", withStatus(500), "unavailable", "http-500"],
    ["a 429", withStatus(429), "unavailable", "http-429"],
    ["HTML", "<html>Welcome</html>", "unavailable", "malformed-reply"],
    ["a success that is not a boolean", { success: "true" }, "unavailable", "malformed-reply"],
    ["an oversized reply", `true\n${" ".repeat(70_000)}`, "unavailable", "reply-too-large"],
    ["a dropped connection", drop, "unavailable", "network-error"],
    ["a 400", withStatus(400), "invalid", "http-400"],
    ["a 413", withStatus(413), "invalid", "http-413"],
    ["a 413 with a huge page", withStatus(413, "x".repeat(70_000)), "invalid", "reply-too-large"],
    ["a 403", withStatus(403), "misconfigured", "http-403"],
    ["a 404", withStatus(404), "misconfigured", "http-404"],
  ])("%s", async (_, reply, reason, code) => {
    expect(await verifyWith(factory, reply)).toMatchObject({ reason, vendor: { errorCodes: [code] } });
  });

  test.each([hang, stall])("the deadline ends a silence before or within the body (%#)", async (reply) => {
    const result = await verifyWith(factory, reply, { timeout: 0.1 });
    expect(result).toMatchObject({ reason: "unavailable", vendor: { errorCodes: ["timeout"] } });
  });

  test.each(["x".repeat(16_000), "a\0b", "\ud800", "two words"])("a strange token is no outage (%#)", async (token) => {
    expect((await verifyWith(factory, withStatus(500), {}, { token })).reason).toBe("invalid");
  });

  test("a redirect is not followed", async () => {
    const other = await mockVendor({ success: true });
    expect((await verifyWith(factory, () => Response.redirect(other.url, 307))).reason).toBe("misconfigured");
    expect(other.calls).toEqual([]);
  });

  test("connections are kept alive, after errors too", async () => {
    const { options, calls } = await mockVendor(withStatus(500), withStatus(400), { success: true });
    const provider = factory(options);
    for (let count = 0; count < 12; count++) await provider.verify(query());
    // A call may start just before the last one's connection is back in the pool.
    expect(new Set(calls.map((call) => call.port)).size).toBeLessThanOrEqual(2);
  });
});

describe.each([
  ["RECAPTCHA", recaptcha, [RECAPTCHA_TEST_KEYS]],
  ["HCAPTCHA", hcaptcha, Object.values(HCAPTCHA_TEST_KEYS)],
  ["TURNSTILE", turnstile, Object.values(TURNSTILE_TEST_KEYS)],
])("%s siteverify", (prefix, factory, testKeys) => {
  test("posts a form, and reports the reply", async () => {
    const reply = { success: true, challenge_ts: "2026-01-02T03:04:05.678901Z", "error-codes": [], novel: 1 };
    const asked = { token: "a&secret=b", client: { ip: "::ffff:192.0.2.1" } };
    expect(await verifyWith(factory, reply, {}, asked)).toMatchObject({
      outcome: "ok",
      issuedAt: Date.UTC(2026, 0, 2, 3, 4, 5, 678),
      vendor: { reply, errorCodes: [] },
      calls: [{ method: "POST", form: { secret: KEYS.secret, response: "a&secret=b", remoteip: "192.0.2.1" } }],
    });
  });

  test("leaves a malformed address out", async () => {
    const { calls } = await verifyWith(factory, { success: true }, {}, { client: { ip: "nonsense" } });
    expect(calls[0].form).not.toHaveProperty("remoteip");
  });

  test.each([
    [{ success: false }, "invalid"],
    [refusal("constructor"), "invalid"],
    [{ success: true, "error-codes": ["novel"] }, "invalid"],
    [{ success: true, score: "0.9" }, "invalid"],
    [{ success: true, score: 0.9, "error-codes": ["Over free quota."] }, "unavailable"],
    [{ success: true, score: 0.9, error: "Over free quota." }, "unavailable"],
    [withStatus(500, { success: true }), "unavailable"],
    [withStatus(400, refusal("invalid-input-secret")), "misconfigured"],
    [withStatus(400, refusal("invalid-input-response")), "invalid"],
    [refusal("missing-input-response", "missing-input-secret"), "misconfigured"],
    [refusal("internal-error", "invalid-input-response"), "invalid"],
  ])("reads %j as %s", async (reply, outcome) => expect((await verifyWith(factory, reply)).outcome).toBe(outcome));

  test.each([
    ["shop.EXAMPLE", "ok"],
    ["shop.example.test", "mismatch"],
    ["not-provided", "mismatch"],
    [undefined, "mismatch"],
  ])("the host %s is %s", async (hostname, outcome) => {
    const result = await verifyWith(factory, { success: true, hostname }, { hostnames: ["Shop.example"] });
    expect(result.outcome).toBe(outcome);
  });

  test.each([
    [refusal("invalid-input-response"), undefined],
    [refusal("invalid-input-secret"), "misconfigured"],
    [withStatus(400), "misconfigured"],
    [withStatus(503), "unavailable"],
  ])("checks its keys (%#)", async (reply, reason) => {
    const result = await factory((await mockVendor(reply)).options).checkKeys();
    expect([result.ok, result.reason]).toEqual([!reason, reason]);
  });

  test("takes keys from the environment, and passes the outage policy on", async () => {
    const { options, calls } = await mockVendor({ success: true });
    const given = { ...options, siteKey: undefined, secret: undefined, failOpen: true, fallback: word() };
    vi.stubEnv(`${prefix}_SECRET`, "");
    expect(() => factory(given)).toThrow(`${prefix}_SECRET`);
    vi.stubEnv(`${prefix}_SECRET`, "env-secret\n");
    vi.stubEnv(`${prefix}_SITE_KEY`, "env-key");
    const provider = factory(given);
    await provider.verify(query());
    expect(calls[0].form.secret).toBe("env-secret");
    expect(provider.html({ action: "default" })).toContain('data-sitekey="env-key"');
    expect(provider).toMatchObject({ failOpen: true, fallback: given.fallback });
  });

  test("test keys skip the host and action checks, and are refused in production", async () => {
    const { options } = await mockVendor({ success: true, hostname: "made-up", action: "test" });
    const provider = factory({ ...options, ...testKeys[0], hostnames: ["shop.example"] });
    expect((await provider.verify(query({ action: "login" }))).reason).toBeUndefined();
    vi.stubEnv("NODE_ENV", "production");
    for (const { siteKey, secret } of testKeys) {
      expect(() => factory({ ...options, siteKey })).toThrow(/"siteKey" is a public test key/);
      expect(() => factory({ ...options, secret })).toThrow(/"secret" is a public test key/);
    }
  });

  test.each([
    { timeout: 0 },
    { threshold: 2 },
    { verifyUrl: "/x" },
    { scriptUrl: "data:,1" },
    { hostnames: [] },
    { x: 1 },
  ])("refuses the option %j", async (bad) => {
    const { options } = await mockVendor({});
    expect(() => factory({ ...options, ...bad })).toThrow(`"${Object.keys(bad)[0]}"`);
  });

  test("renders its settings, escaped", async () => {
    const { options } = await mockVendor({});
    const look = { action: "login", theme: "dark", size: "compact", tabindex: 0, locale: "de", nonce: "n" };
    const html = factory(options).html(look);
    expect(html).toMatch(/data-theme="dark" data-size="compact".* data-tabindex="0"/);
    expect(html).toMatch(/hl=de|data-language="de"/);
    expect(html).toContain('nonce="n"');
    expect(html).not.toContain(KEYS.secret);
    const text = '"></script><img>';
    for (const mode of ["checkbox", "invisible"]) {
      const provider = factory({ ...options, siteKey: text, mode });
      expect(provider.html({ action: text, locale: text, nonce: text, theme: text })).not.toContain("<img");
    }
  });
});

test.each(
  Object.entries({
    misconfigured: `missing-input-secret invalid-input-secret invalid-keys invalid-sitekey sitekey-secret-mismatch
      not-using-dummy-passcode missing-remoteip invalid-remoteip invalid-widget-id invalid-parsed-secret`,
    missing: "missing-input-response",
    spent: "already-seen-response",
    expired: "expired-input-response timeout-or-duplicate",
    invalid: `invalid-input-response invalid-or-already-seen-response bad-request browser-error incorrect-captcha-sol
      not-using-dummy-secret`,
    unavailable: "internal-error",
  }).flatMap(([reason, codes]) => codes.split(/\s+/).map((code) => [code, reason])),
)("the code %s is %s", async (code, reason) => {
  for (const factory of [recaptcha, hcaptcha, turnstile]) {
    expect(await verifyWith(factory, refusal(code))).toMatchObject({ reason, vendor: { errorCodes: [code] } });
  }
});

test("no reply passes without a true success", () => {
  const any = fc.jsonValue();
  const replies = fc.record({ success: any.filter((value) => value !== true), "error-codes": any, error: any });
  fc.assert(
    fc.property(fc.oneof(any, replies), (reply) => {
      expect(readSiteverify({ status: 200, text: JSON.stringify(reply) }).reason).toBeDefined();
    }),
  );
});
