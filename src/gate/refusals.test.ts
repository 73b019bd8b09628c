// One test for each of the gate's small checks. It fails if that check is taken out.
import { afterEach, expect, test, vi } from "vitest";
import { outcome, SECRET, testGate, word } from "../../tests/support/gates.ts";
import { createGate, image, memoryStore } from "../index.ts";
import { fakeHuman } from "../testing/index.ts";

afterEach(() => vi.unstubAllGlobals());

const client = { ip: "192.0.2.1" };

test.each([
  [{ prefix: 5 }, "prefix"],
  [{ prefix: "p".repeat(65) }, "prefix"],
  [{ basePath: ["/captcha"] }, "basePath"],
  [{ publicPrefix: ["/shop"] }, "publicPrefix"],
  [{ publicPrefix: "//evil.test" }, "publicPrefix"],
  [{ publicPrefix: "/a; Domain=evil.test" }, "publicPrefix"],
  [{ challenge: { name: "half", create: () => ({}) } }, "challenge"],
  [{ challenge: { name: "half", judge: () => true } }, "challenge"],
  [{ challenge: { name: "half", checkKeys: () => ({}) } }, "challenge"],
  [{ challenge: { name: "half", verify: () => ({}) } }, "challenge"],
  [{ challenge: [null] }, "challenge"],
])("%j is refused at construction", (options, name) => expect(() => testGate(options)).toThrow(`"${name}"`));

test("a runtime without an environment gets no temporary secret", () => {
  vi.stubGlobal("process", undefined);
  expect(() => createGate()).toThrow('"secret" is required');
});

test.each([[["login"]], ["<b>"], ["a".repeat(101)]])(
  "the action %j is refused, and stays out of events",
  async (action) => {
    const { gate, events } = testGate();
    await expect(gate.issue({ action })).rejects.toMatchObject({ reason: "invalid" });
    expect(events).toEqual([{ type: "verdict", stage: "issue", ok: false, reason: "invalid" }]);
  },
);

test("a failing store makes issuing `unavailable`, and a kind's own error is passed on", async () => {
  const store = { ...memoryStore(), stamp: () => Promise.reject(new Error("down")) };
  await expect(testGate({ store }).gate.issue()).rejects.toMatchObject({ reason: "unavailable" });
  const broken = new Error("a mistake in the kind");
  const challenge = { ...word(), create: () => Promise.reject(broken) };
  await expect(testGate({ challenge }).gate.issue()).rejects.toBe(broken);
});

test("state that does not fit into a token is an error, and is never cut short", async () => {
  await expect(testGate({ challenge: word("a".repeat(4000)) }).gate.issue()).rejects.toThrow("longer than 4096");
});

test.each([
  ["", "missing"],
  ["  ", "missing"],
  [null, "missing"],
  ["AQ", "invalid"],
  [`AQ${"A".repeat(9998)}`, "invalid"],
])("a blank, short or long token is refused without an error (%#)", async (token, reason) => {
  const { gate, events } = testGate();
  expect(await outcome(gate.verify({ token, answer: "sesame" }))).toBe(reason);
  expect(events.map(({ type }) => type)).toEqual(["verdict"]);
});

test("a pass is no address of a picture", async () => {
  const { gate } = testGate({
    challenge: { ...word(), image: () => ({ type: "image/png", bytes: new Uint8Array(1) }) },
  });
  const { token, image: path } = await gate.issue({ inline: false });
  const { pass } = await gate.solve({ token, answer: "sesame" });
  const status = async (at) => (await gate.fetch(new Request(`http://app.test${at}`))).status;
  expect([await status(path), await status(path.replace(token, pass))]).toEqual([200, 404]);
});

test("a pass has the whole of its own life, and loses what is cut from `ttl` afterwards", async () => {
  const store = memoryStore();
  let time = Date.UTC(2030, 0, 1);
  const gateWith = (ttl) => createGate({ secret: SECRET, store, ttl, challenge: word(), now: () => time });
  const gate = gateWith(100);
  const tokens = [await gate.issue(), await gate.issue()];
  time += 90_000;
  const [first, second] = await Promise.all(tokens.map(({ token }) => gate.solve({ token, answer: "sesame" })));
  time += 60_000;
  expect(await outcome(gate.verify({ token: first.pass }))).toBe("ok");
  expect(await outcome(gateWith(50).verify({ token: second.pass }))).toBe("expired");
});

test("a token bound to a session does not pass for a caller whose session is missing", async () => {
  const { gate } = testGate();
  const { token } = await gate.issue({ client: { session: "undefined" } });
  expect(await outcome(gate.verify({ token, answer: "sesame" }))).toBe("mismatch");
});

test("a fake verdict earns no pass", async () => {
  const { gate } = testGate();
  fakeHuman(gate);
  expect(await outcome(gate.solve({}))).toBe("missing");
});

test("an event hook that rejects changes no verdict, and is reported", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const { gate } = testGate({ onEvent: () => Promise.reject(new Error("log is full")) });
  expect(await outcome(gate.verify({ token: (await gate.issue()).token, answer: "sesame" }))).toBe("ok");
  expect(warn.mock.lastCall[0]).toContain("event-hook-failed");
});

test("a ladder that calls a token outdated makes it `expired`", async () => {
  const offer = { challenges: [word()], annotate: () => ({ note: 1 }) };
  const { gate } = testGate({ challenge: { ...offer, offer: () => offer, review: () => ({ outdated: true }) } });
  expect(await outcome(gate.verify({ token: (await gate.issue()).token, answer: "sesame" }))).toBe("expired");
});

test("the spare choices of a page without scripts go under the quota, and are left out once it is used up", async () => {
  const picture = { ...image(), judge: () => true, alternatives: [] };
  const { gate, advance } = testGate({ challenge: picture, rateLimit: { alternatives: 1 } });
  const tokensOnPage = async () => {
    const page = await gate.html({ render: "server", client });
    return [...new Set(page.match(/AQ[\w-]{100,}/g))];
  };
  const [first, ...spares] = await tokensOnPage();
  advance(60);
  const outcomes = [];
  for (const token of [...spares, first]) outcomes.push(await outcome(gate.verify({ token, answer: "x" })));
  expect(outcomes).toEqual(["ok", "rate-limited", "ok"]);
  expect(await tokensOnPage()).toHaveLength(1);
});

test("where the policy's first kind needs scripts, every choice without them is an alternative", async () => {
  const challenge = [{ ...word("a", "scripted"), needsScript: true }, word()];
  const { gate, advance } = testGate({ challenge, rateLimit: { alternatives: 1 } });
  const [token] = (await gate.html({ render: "server", client })).match(/AQ[\w-]{100,}/);
  expect(await outcome(gate.verify({ token, answer: "sesame" }))).toBe("too-fast");
  advance(60);
  expect(await outcome(gate.verify({ token, answer: "sesame" }))).toBe("ok");
  expect(await gate.html({ render: "server", client })).toContain("Too many");
});
