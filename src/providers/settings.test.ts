import { afterEach, expect, test, vi } from "vitest";
import { mockVendor, query } from "../../tests/support/vendors.ts";
import { hcaptcha, recaptcha, turnstile } from "./index.ts";

afterEach(() => vi.unstubAllEnvs());

async function keysOf(factory, variables, options = {}) {
  for (const name of variables) vi.stubEnv(name, name);
  const vendor = await mockVendor({ success: true });
  const provider = factory({ verifyUrl: vendor.options.verifyUrl, ...options });
  await provider.verify(query());
  return [provider.siteKey, vendor.calls[0].form.secret];
}

test.each([
  [["RECAPTCHA_CHECKBOX_KEY", "RECAPTCHA_CHECKBOX_SECRET"], recaptcha],
  [["RECAPTCHA_INVISIBLE_KEY", "RECAPTCHA_INVISIBLE_SECRET"], recaptcha, { mode: "invisible" }],
  [["RECAPTCHA_SCORE_KEY", "RECAPTCHA_SCORE_SECRET"], recaptcha, { mode: "score" }],
  [["RECAPTCHA_SITE_KEY", "RECAPTCHA_SECRET_KEY"], recaptcha],
  [["RECAPTCHA_PUBLIC_KEY", "RECAPTCHA_PRIVATE_KEY"], recaptcha],
  [["HCAPTCHA_SITEKEY", "HCAPTCHA_SECRET_KEY"], hcaptcha],
  [["TURNSTILE_SITE_KEY", "TURNSTILE_SECRET_KEY"], turnstile],
])("%j are read, and a template can have the site key", async (variables, factory, options) => {
  expect(await keysOf(factory, variables, options)).toEqual(variables);
});

test("a mode's site key goes with a secret from the options", async () => {
  expect(await keysOf(recaptcha, ["RECAPTCHA_CHECKBOX_KEY"], { secret: "ours" })).toEqual([
    "RECAPTCHA_CHECKBOX_KEY",
    "ours",
  ]);
});

test("another system's variable never displaces a complete pair of ours", async () => {
  const ours = ["RECAPTCHA_SITE_KEY", "RECAPTCHA_SECRET"];
  expect(await keysOf(recaptcha, [...ours, "RECAPTCHA_CHECKBOX_KEY", "RECAPTCHA_SECRET_KEY"])).toEqual(ours);
});

test("RECAPTCHA_KEY may hold a secret, so it is never put into a page", async () => {
  await expect(keysOf(recaptcha, ["RECAPTCHA_KEY", "RECAPTCHA_SECRET"])).rejects.toThrow("set RECAPTCHA_SITE_KEY");
});
