import { afterEach, describe, expect, test, vi } from "vitest";
import { KEYS, mockVendor, query, verifyWith, withStatus } from "../../tests/support/vendors.ts";
import { fieldsOf } from "../core/fields.ts";
import { recaptcha } from "./index.ts";

afterEach(() => vi.unstubAllEnvs());

test.each([
  [{ mode: "score" }, { score: 0.5, action: "log_in" }, "ok"],
  [{ mode: "score" }, { score: 0.4, action: "log_in" }, "low-score"],
  [{ mode: "score" }, { score: 0, action: "log_in" }, "low-score"],
  [{ mode: "score" }, { score: 0.9, action: "other" }, "mismatch"],
  [{ mode: "score" }, { score: 0.9 }, "mismatch"],
  [{ mode: "score" }, { action: "log_in" }, "misconfigured"],
  [{ threshold: 0.8 }, { score: 0.7, action: "log_in" }, "low-score"],
  [{ threshold: 0 }, {}, "misconfigured"],
  [{ action: "a/b" }, { score: 0.9, action: "a/b" }, "ok"],
  [{}, { score: 0.1, action: "log_in" }, "low-score"],
  [{ mode: "invisible" }, {}, "ok"],
  [{ mode: "checkbox" }, { action: "default" }, "ok"],
  [{ mode: "checkbox" }, { action: "other" }, "mismatch"],
  [{ mode: "score" }, { score: 0.9, action: "default" }, "mismatch"],
  [{ mode: "android", siteKey: undefined, packageNames: ["com.shop"] }, { apk_package_name: "com.shop" }, "ok"],
  [{ mode: "android", packageNames: ["com.shop"] }, { apk_package_name: "com.other" }, "mismatch"],
  [{ mode: "android", packageNames: ["com.shop"] }, { hostname: "com.shop" }, "mismatch"],
])("with %j, a success with %j is %s", async (options, reply, outcome) => {
  const result = await verifyWith(recaptcha, { success: true, ...reply }, options, { action: "log-in" });
  expect([result.outcome, result.score]).toEqual([outcome, reply.score]);
});

test("each mode can have its own keys", async () => {
  const { options, calls } = await mockVendor({ success: true });
  for (const prefix of ["RECAPTCHA", "RECAPTCHA_SCORE"]) {
    vi.stubEnv(`${prefix}_SITE_KEY`, "key");
    vi.stubEnv(`${prefix}_SECRET`, prefix);
  }
  for (const mode of ["score", "checkbox"]) await recaptcha({ verifyUrl: options.verifyUrl, mode }).verify(query());
  expect(calls.map((call) => call.form.secret)).toEqual(["RECAPTCHA_SCORE", "RECAPTCHA"]);
});

test("the markup names recaptcha.net and the puzzle's type", async () => {
  const { verifyUrl } = (await mockVendor({})).options;
  const html = recaptcha({ ...KEYS, verifyUrl, domain: "recaptcha.net", type: "audio" }).html({ action: "default" });
  expect(html).toMatch(/src="https:\/\/www\.recaptcha\.net\/recaptcha\/api\.js".*data-type="audio"/);
});

describe("Enterprise", () => {
  const assess = (reply, options, asked) => verifyWith(recaptcha, reply, { enterprise: true, ...options }, asked);
  const valid = { valid: true, action: "default", createTime: "2026-01-02T03:04:05.678Z" };

  test("sends an event, and keeps its echo out of the report", async () => {
    const echo = ({ body }) =>
      Response.json({ ...JSON.parse(body), tokenProperties: valid, riskAnalysis: { score: 0.9 } });
    const { calls, ...result } = await assess(echo, {}, { client: { ip: "192.0.2.1", userAgent: "Agent\0" } });
    expect(calls[0].url.searchParams.get("key")).toBe(KEYS.secret);
    expect(calls[0].type).toBe("application/json; charset=utf-8");
    expect(JSON.parse(calls[0].body).event).toEqual({
      token: "a-token",
      siteKey: KEYS.siteKey,
      expectedAction: "default",
      userIpAddress: "192.0.2.1",
      userAgent: "Agent",
    });
    expect(result).toMatchObject({ outcome: "ok", score: 0.9, issuedAt: Date.parse(valid.createTime) });
    expect(JSON.stringify(result)).not.toContain("a-token");
  });

  test.each([
    ["INVALID_REASON_UNSPECIFIED", "invalid", undefined],
    ["INVALID_REASON_UNSPECIFIED", "invalid", 0],
    ["UNKNOWN_INVALID_REASON", "invalid", 1],
    ["MALFORMED", "invalid", 2],
    ["EXPIRED", "expired", 3],
    ["DUPE", "spent", 4],
    ["MISSING", "missing", 5],
    ["BROWSER_ERROR", "invalid", 6],
    ["UNEXPECTED_ACTION", "mismatch", 7],
    ["SITE_MISMATCH", "mismatch", "SITE_MISMATCH"],
    ["KEY_MISMATCH", "mismatch", "KEY_MISMATCH"],
    ["DOMAIN_MISMATCH", "mismatch", "DOMAIN_MISMATCH"],
    ["8", "invalid", 8],
  ])("%s is %s, also as %s", async (name, reason, number) => {
    for (const invalidReason of [name, number]) {
      expect(await assess({ tokenProperties: { invalidReason } })).toMatchObject({
        reason,
        vendor: { errorCodes: [name] },
      });
    }
  });

  test.each([
    [{}, {}, "low-score"],
    [{}, { score: 0.3, reasons: ["AUTOMATION", 2] }, "low-score"],
    [{ action: "other" }, { score: 0.9 }, "mismatch"],
    [{ action: "DEFAULT" }, { score: 0.9 }, "ok"],
    [{ action: "other" }, { score: 0.3, challenge: "PASSED" }, "mismatch"],
    ...["PASSED", "PASS", 2].map((challenge) => [{}, { score: 0.3, challenge }, "ok"]),
    ...["NOCAPTCHA", 0, 1].map((challenge) => [{}, { score: 0.3, challenge }, "low-score"]),
    [{ androidPackageName: "com.other" }, { score: 0.9 }, "mismatch"],
    [{ androidPackageName: "", iosBundleId: "com.shop" }, { score: 0.9 }, "ok"],
    ...["FAILED", "FAIL", 3].map((challenge) => [{}, { score: 0.9, challenge }, "invalid"]),
    ...["PASSED", "PASS", "NOCAPTCHA", 0, 1, 2].map((challenge) => [{}, { score: 0.9, challenge }, "ok"]),
  ])("a valid token with %j and %j is %s", async (token, riskAnalysis, outcome) => {
    const reply = { tokenProperties: { ...valid, androidPackageName: "com.shop", ...token }, riskAnalysis };
    expect((await assess(reply, { packageNames: ["com.shop"] })).outcome).toBe(outcome);
  });

  test.each([
    [400, "INVALID_ARGUMENT", "misconfigured"],
    [403, "PERMISSION_DENIED", "misconfigured"],
    [429, "RESOURCE_EXHAUSTED", "unavailable"],
    [503, "UNAVAILABLE", "unavailable"],
  ])("%i %s is %s", async (code, status, reason) => {
    const { vendor, outcome } = await assess(withStatus(code, { error: { code, status, message: KEYS.secret } }));
    expect([outcome, vendor]).toEqual([reason, { reply: { error: { code, status } }, errorCodes: [status] }]);
  });
});

describe("v1", () => {
  const verify = (reply, asked) => verifyWith(recaptcha, reply, { mode: "v1" }, asked);

  test("sends the challenge and the typed words", async () => {
    const fields = fieldsOf({ recaptcha_response_field: "typed words" });
    const { outcome, calls } = await verify("true\nsuccess", { fields, client: { ip: "192.0.2.1" } });
    const form = { privatekey: KEYS.secret, remoteip: "192.0.2.1", challenge: "a-token", response: "typed words" };
    expect([outcome, calls[0].form]).toEqual(["ok", form]);
  });

  test.each([
    ["invalid-site-private-key", "misconfigured"],
    ["invalid-site-public-key", "misconfigured"],
    ["invalid-referrer", "misconfigured"],
    ["invalid-request-cookie", "invalid"],
    ["verify-params-incorrect", "invalid"],
    ["incorrect-captcha-sol", "wrong"],
    ["captcha-timeout", "expired"],
    ["recaptcha-not-reachable", "unavailable"],
  ])("%s is %s", async (code, reason) => {
    expect(await verify(`false\n${code}`)).toMatchObject({ reason, vendor: { errorCodes: [code] } });
  });

  test.each([
    [" ", "missing"],
    [["a", "b"], "invalid"],
    ["x".repeat(2000), "invalid"],
    ["a\0", "invalid"],
  ])("a bad answer is no outage (%#)", async (answer, reason) => {
    expect((await verify(withStatus(500), { answer })).reason).toBe(reason);
  });

  test("the markup points at the same server, and its options stay text", async () => {
    const { url } = await mockVendor("");
    const provider = recaptcha({ ...KEYS, mode: "v1", verifyUrl: `${url}/api/verify` });
    const html = provider.html({ action: "default", locale: "</script><img>" });
    for (const path of ["challenge", "noscript"]) expect(html).toContain(`${url}/api/${path}?k=${KEYS.siteKey}`);
    expect(html).not.toContain("<img");
  });
});
