import { expect, test } from "vitest";
import { outcome, testGate, word } from "../../tests/support/gates.ts";

function hosted(options = {}) {
  const service = { fault: undefined, probes: 0 };
  const provider = {
    name: "vendor",
    field: "vendor-response",
    html: () => "<vendor>",
    verify: async ({ token }) => ({
      reason: service.fault ?? (token === "good" ? undefined : "invalid"),
      score: 0.7,
      vendor: { errorCodes: [] },
    }),
    async checkKeys() {
      service.probes++;
      return { ok: !service.fault, reason: service.fault, errorCodes: [] };
    },
    ...options,
  };
  return { service, ...testGate({ challenge: provider }) };
}

test("the vendor's field is read, and its success can be renewed as a pass of ours", async () => {
  const { gate } = hosted();
  const verdict = await gate.verify({ body: { "vendor-response": "good" } });
  expect(verdict).toMatchObject({ ok: true, kind: "vendor", score: 0.7, vendor: { errorCodes: [] } });
  const pass = await verdict.renew();
  expect(await gate.html({ pass })).toContain(pass.pass);
  expect(await gate.verify({ token: pass.pass })).toMatchObject({ ok: true, kind: "vendor", score: 0.7 });
  const bad = [undefined, ["good"], "x".repeat(20_000)].map((token) => outcome(gate.verify({ token })));
  expect(await Promise.all(bad)).toEqual(["missing", "invalid", "invalid"]);
});

test("failing open is opt-in, earns no pass, and never covers a bad secret", async () => {
  const [closed, open] = [hosted(), hosted({ failOpen: true })];
  expect(await outcome(open.gate.verify({}))).toBe("missing");
  closed.service.fault = open.service.fault = "unavailable";
  expect(await outcome(closed.gate.verify({ token: "good" }))).toBe("unavailable");
  const verdict = await open.gate.verify({ token: "any" });
  expect([verdict.ok, verdict.signals, await verdict.renew()]).toEqual([true, ["unverified"], undefined]);
  open.service.fault = "misconfigured";
  expect(await outcome(open.gate.verify({ token: "good" }))).toBe("misconfigured");
});

test("the fallback stands in only while the server itself has seen the vendor down", async () => {
  const { gate, service, advance } = hosted({ fallback: word() });
  for (let i = 0; i < 5; i++) expect(await outcome(gate.verify({}))).toBe("missing");
  expect([service.probes, await gate.html()]).toEqual([1, "<vendor>"]);
  await expect(gate.issue({ kind: "word" })).rejects.toMatchObject({ reason: "mismatch" });

  service.fault = "unavailable";
  advance(20);
  expect(await outcome(gate.verify({}))).toBe("unavailable");
  expect(await gate.html()).toContain("<postern-captcha");
  const { token } = await gate.issue();
  advance(60);
  expect(await gate.html()).toBe("<vendor>");
  expect(await gate.verify({ token, answer: "sesame" })).toMatchObject({ ok: true, kind: "word" });
});

test("a token of the wrong type or length never reaches the vendor", async () => {
  const { gate } = hosted({ verify: async () => ({}) });
  const tokens = [["a"], { a: 1 }, "x".repeat(16_385), "x".repeat(16_384)];
  const outcomes = await Promise.all(tokens.map((token) => outcome(gate.verify({ token }))));
  expect(outcomes).toEqual(["invalid", "invalid", "invalid", "ok"]);
});

test.each(["wrong", "invalid"])("tokens that the vendor calls %s lead to a lock-out", async (reason) => {
  const { gate } = hosted({ verify: async ({ token }) => (token === "good" ? {} : { reason }) });
  const client = { ip: "192.0.2.1" };
  for (let i = 0; i < 10; i++) await gate.verify({ token: "bad", client });
  expect(await outcome(gate.verify({ token: "good", client }))).toBe("rate-limited");
  expect(await outcome(gate.verify({ client }))).toBe("rate-limited");
  expect(await outcome(gate.verify({ token: "good", client: { ip: "198.51.100.1" } }))).toBe("ok");
});

test("a form without a token costs no call to the vendor, unless an outage would change something", async () => {
  const { gate, service } = hosted();
  service.fault = "unavailable";
  expect([await outcome(gate.verify({})), service.probes]).toEqual(["missing", 0]);
});

test("a vendor's token cannot be traded for a pass", async () => {
  expect(await outcome(hosted().gate.solve({ token: "good" }))).toBe("invalid");
});
