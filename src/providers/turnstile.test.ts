import { expect, test } from "vitest";
import { hang, mockVendor, query, refusal, verifyWith, withStatus } from "../../tests/support/vendors.ts";
import { turnstile } from "./index.ts";

test.each([
  [{}, { action: "login" }, "ok"],
  [{}, { action: "other" }, "mismatch"],
  [{}, {}, "mismatch"],
  [{ action: "other" }, { action: "other" }, "ok"],
  [{ cdata: "shop" }, { action: "login", cdata: "shop" }, "ok"],
  [{ cdata: "shop" }, { action: "login", cdata: "blog" }, "mismatch"],
  [{ cdata: "shop" }, { action: "login" }, "mismatch"],
])("with %j, a success with %j is %s", async (options, reply, outcome) => {
  expect((await verifyWith(turnstile, { success: true, ...reply }, options, { action: "login" })).outcome).toBe(
    outcome,
  );
});

test.each([refusal("internal-error"), withStatus(502)])("a retry repeats the idempotency key (%#)", async (fault) => {
  const { options, calls } = await mockVendor(fault, { success: true });
  const provider = turnstile(options);
  expect((await provider.verify(query())).reason).toBeUndefined();
  await provider.verify(query());
  const [first, retry, replay] = calls.map((call) => call.form.idempotency_key);
  expect(first).toMatch(/^[\da-f-]{36}$/);
  expect(retry).toBe(first);
  expect(replay).not.toBe(first);
});

test("there is one retry, and none after a refusal or the deadline", async () => {
  expect((await verifyWith(turnstile, withStatus(500))).calls).toHaveLength(2);
  expect((await verifyWith(turnstile, refusal("bad-request"))).calls).toHaveLength(1);
  expect((await verifyWith(turnstile, hang, { timeout: 0.2 })).calls.length).toBeLessThan(2);
});

test("an overlong token is refused without a call", async () => {
  const result = await verifyWith(turnstile, { success: true }, {}, { token: "x".repeat(2049) });
  expect(result).toMatchObject({ reason: "invalid", calls: [] });
});
