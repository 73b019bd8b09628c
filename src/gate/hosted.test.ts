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
