import { expect, test } from "vitest";
import { KEYS, verifyWith } from "../../tests/support/vendors.ts";
import { recaptcha, turnstile } from "./index.ts";

const score = (options) => recaptcha({ mode: "score", ...options });

test.each([
  [false, "default", "homepage", "ok"],
  [false, "login", undefined, "ok"],
  [undefined, "default", "homepage", "mismatch"],
  ["post-comment", "default", "post-comment", "ok"],
  ["comment.store", "default", "comment.store", "ok"],
  ["comment.store", "default", "comment_store", "ok"],
  ["comment.store", "default", "comment.delete", "mismatch"],
  ["shop/cart:add item", "default", "shop/cart:add item", "ok"],
  [undefined, "post-comment", "post-comment", "ok"],
  [undefined, "comment.store", "comment.store", "ok"],
  [undefined, "вход", "кино", "mismatch"],
])("with the option %j and the gate's action %j, a token for %j is %s", async (action, asked, made, outcome) => {
  const siteverify = { success: true, score: 0.9, action: made };
  const assessment = { tokenProperties: { valid: true, action: made }, riskAnalysis: { score: 0.9 } };
  const results = [
    await verifyWith(score, siteverify, { action }, { action: asked }),
    await verifyWith(score, assessment, { action, enterprise: true }, { action: asked }),
    await verifyWith(turnstile, siteverify, { action }, { action: asked }),
  ];
  expect(results.map((result) => result.outcome)).toEqual([outcome, outcome, outcome]);
});

test("without the action check, the score and the host still count, and Enterprise is told of no action", async () => {
  const options = { action: false, hostnames: ["shop.example"] };
  const reply = { success: true, score: 0.1, hostname: "shop.example" };
  expect((await verifyWith(score, reply, options)).outcome).toBe("low-score");
  expect((await verifyWith(score, { ...reply, hostname: "other.example" }, options)).outcome).toBe("mismatch");
  const { calls } = await verifyWith(score, {}, { action: false, enterprise: true });
  expect(JSON.parse(calls[0].body).event).not.toHaveProperty("expectedAction");
});

test.each([
  ["comment.store", "comment_store"],
  [false, "sign_up"],
])("with the option %j, the markup holds a name that the vendor allows", (action, rendered) => {
  for (const provider of [score({ ...KEYS, action }), turnstile({ ...KEYS, action })]) {
    expect(provider.html({ action: "sign.up" })).toContain(rendered);
  }
});

test.each([true, "", "<b>", "a".repeat(101)])("the option %j is refused", (action) => {
  for (const factory of [recaptcha, turnstile]) expect(() => factory({ ...KEYS, action })).toThrow('"action"');
});
