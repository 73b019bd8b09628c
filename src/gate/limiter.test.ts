import { expect, test } from "vitest";
import { outcome, testGate, word } from "../../tests/support/gates.ts";
import { memoryStore } from "../index.ts";

const ask = (gate, ip) =>
  gate.issue({ client: { ip } }).then(
    () => "ok",
    (error) => error.reason,
  );

test("a client gets 60 challenges a minute", async () => {
  const { gate, advance } = testGate();
  for (let i = 0; i < 60; i++) await gate.issue({ client: { ip: "192.0.2.1" } });
  advance(20);
  await expect(gate.issue({ client: { ip: "192.0.2.1" } })).rejects.toMatchObject({ retryAfter: 40 });
  expect([await ask(gate, "192.0.2.2"), await ask(gate, undefined)]).toEqual(["ok", "ok"]);
  advance(40);
  expect(await ask(gate, "192.0.2.1")).toBe("ok");
});

test.each([
  ["2001:db8:1:2::1", "2001:DB8:1:2:ffff::9", "rate-limited"],
  ["2001:db8:1:2::1", "2001:db8:1:3::1", "ok"],
  ["192.0.2.1", "::ffff:192.0.2.1", "rate-limited"],
  ["::ffff:192.0.2.1", "::ffff:192.0.2.2", "ok"],
  ["192.0.2.1:1000", "192.0.2.1:2000", "rate-limited"],
])("after %s, %s is %s", async (first, second, expected) => {
  const { gate } = testGate({ rateLimit: { challenges: 1 } });
  await ask(gate, first);
  expect(await ask(gate, second)).toBe(expected);
});

test("wrong answers lock a client out, hoarded tokens included, while an earned pass still works", async () => {
  const { gate, advance } = testGate({ rateLimit: { failures: 3, lockout: 100 } });
  const client = { ip: "192.0.2.1" };
  const hoarded = { ...(await gate.issue({ client })), answer: "sesame", client };
  const { pass } = await gate.solve({ ...(await gate.issue({ client })), answer: "sesame", client });
  for (let i = 0; i < 3; i++) await gate.verify({ ...(await gate.issue({ client })), answer: "no", client });

  expect(await gate.verify(hoarded)).toMatchObject({ reason: "rate-limited", retryAfter: 100 });
  expect(await ask(gate, client.ip)).toBe("rate-limited");
  expect(await outcome(gate.verify({ token: pass, client }))).toBe("ok");
  advance(100);
  expect(await outcome(gate.verify(hoarded))).toBe("ok");
});

test("limits can be off, and prefixes keep their own counters", async () => {
  const open = testGate({ rateLimit: false }).gate;
  for (let i = 0; i < 100; i++) expect(await ask(open, "192.0.2.1")).toBe("ok");
  const store = memoryStore();
  for (const prefix of ["shop", "blog"]) {
    expect(await ask(testGate({ store, prefix, rateLimit: { challenges: 1 } }).gate, "192.0.2.1")).toBe("ok");
  }
});

test("a visitor whose address changes still passes", async () => {
  const { gate } = testGate();
  const { token } = await gate.issue({ client: { ip: "192.0.2.1" } });
  expect(await outcome(gate.verify({ token, answer: "sesame", client: { ip: "2001:db8::1" } }))).toBe("ok");
});

test("an alternative kind carries a wait and a quota, which hoarding does not get round", async () => {
  const { gate, advance } = testGate({ challenge: [word(), word("easy", "easy")], rateLimit: { alternatives: 2 } });
  const client = { ip: "192.0.2.1" };
  const hoard = [];
  for (let i = 0; i < 3; i++) hoard.push({ ...(await gate.issue({ kind: "easy", client })), answer: "easy", client });
  expect(await gate.verify(hoard[0])).toMatchObject({ reason: "too-fast", retryAfter: 3 });
  advance(3);
  const outcomes = await Promise.all(hoard.map((attempt) => outcome(gate.verify(attempt))));
  expect(outcomes).toEqual(["ok", "ok", "rate-limited"]);
  await expect(gate.issue({ kind: "easy", client })).rejects.toMatchObject({ reason: "rate-limited" });
  expect(await ask(gate, client.ip)).toBe("ok");
});
