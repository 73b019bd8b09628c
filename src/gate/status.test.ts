import { describe, expect, test } from "vitest";
import { outcome, testGate } from "../../tests/support/gates.ts";
import { memoryStore } from "../index.ts";

async function statusOf(gate, token, headers) {
  const request = new Request("http://app.test/captcha/status", {
    method: "POST",
    headers,
    body: JSON.stringify({ token }),
  });
  return (await gate.fetch(request, { ip: "192.0.2.1" })).json();
}
const earn = async (gate, client) =>
  (await gate.solve({ ...(await gate.issue({ client })), answer: "sesame", client })).pass;

describe.each([
  ["a store that can look at a claim", () => memoryStore()],
  ["a store of the first release", () => ({ ...memoryStore(), status: undefined })],
])("with %s", (_title, makeStore) => {
  test("asking spends nothing, and tells when a pass has been spent or has run out", async () => {
    const { gate, advance } = testGate({ store: makeStore(), prefix: "shop" });
    const [pass, unused] = [await earn(gate), await earn(gate)];
    advance(100);
    expect(await statusOf(gate, pass)).toEqual({ ok: true, expiresIn: 500 });
    expect(await outcome(gate.verify({ token: pass }))).toBe("ok");
    expect(await statusOf(gate, pass)).toMatchObject({ ok: false, reason: "spent" });
    advance(500);
    expect((await statusOf(gate, unused)).reason).toBe("expired");
  });
});

test("it tells nothing of another client's pass, or of junk", async () => {
  const { gate } = testGate();
  const pass = await earn(gate, { userAgent: "Mine" });
  expect((await statusOf(gate, pass, { "user-agent": "Theirs" })).reason).toBe("mismatch");
  expect((await statusOf(gate, "junk")).reason).toBe("invalid");
});

test("it is rate-limited", async () => {
  const { gate } = testGate({ rateLimit: { challenges: 1 } });
  const pass = await earn(gate);
  for (let i = 0; i < 5; i++) expect((await statusOf(gate, pass)).ok).toBe(true);
  expect(await statusOf(gate, pass)).toMatchObject({ reason: "rate-limited", retryAfter: 60 });
});
