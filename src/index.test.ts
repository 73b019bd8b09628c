import { afterEach, expect, test, vi } from "vitest";
import { outcome, SECRET, testGate, word } from "../tests/support/gates.ts";
import { createGate, icons, image, math, memoryStore } from "./index.ts";
import { answerFor } from "./testing/index.ts";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test.each([image, math])("%o is issued as a PNG and verified", async (kind) => {
  const gate = createGate({ secret: SECRET, challenge: kind() });
  const challenge = await gate.issue();
  expect(challenge.image).toMatch(/^data:image\/png;base64,/);
  expect(await outcome(gate.verify({ ...challenge, answer: await answerFor(gate, challenge) }))).toBe("ok");
});

test("without a secret it warns once in development, and refuses to start in production", () => {
  vi.stubEnv("POSTERN_SECRET", "");
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  createGate();
  createGate();
  expect(warn).toHaveBeenCalledOnce();
  vi.stubEnv("NODE_ENV", "production");
  expect(() => createGate()).toThrow(/POSTERN_SECRET/);
  vi.stubEnv("POSTERN_SECRET", SECRET);
  expect(() => createGate()).not.toThrow();
});

test.each([
  [{ secret: "hunter2" }, "secret"],
  [{ secret: [] }, "secret"],
  [{ tll: 5 }, "tll"],
  [{ ttl: "600" }, "ttl"],
  [{ challenge: image }, "challenge"],
  [{ challenge: [] }, "challenge"],
  [{ challenge: [word(), word()] }, "challenge"],
  [{ actions: { login: { ttl: -1 } } }, "actions.login.ttl"],
  [{ actions: { login: { chalenge: word() } } }, "actions.login.chalenge"],
  [{ rateLimit: { challenges: 0 } }, "rateLimit.challenges"],
  [{ messages: { wrnog: "x" } }, "messages.wrnog"],
  [{ trustProxy: true }, "trustProxy"],
  [{ trustProxy: ["10.0.0.0/99"] }, "trustProxy"],
  [{ basePath: "captcha" }, "basePath"],
  [{ store: {} }, "store"],
])("%o is refused, naming %s", (options, name) => {
  expect(() => createGate({ secret: SECRET, ...options })).toThrow(`"${name}"`);
  expect(() => createGate({ secret: SECRET, ...options })).not.toThrow("hunter2");
});

test("each action has its own kinds, and no others", async () => {
  const { gate } = testGate({ actions: { login: { challenge: [word("a", "first"), word("b", "second")] } } });
  expect(await gate.issue({ action: "login" })).toMatchObject({ kind: "first", alternatives: ["second"] });
  expect(await gate.issue({ action: "login", kind: "second" })).toMatchObject({ alternatives: ["first"] });
  expect(await gate.issue({ action: "__proto__" })).toMatchObject({ kind: "word" });
  await expect(gate.issue({ action: "login", kind: "word" })).rejects.toMatchObject({ reason: "mismatch" });
});

test("a site can replace messages, by table or by language", async () => {
  expect((await testGate({ messages: { missing: "Oi" } }).gate.verify({})).message).toBe("Oi");
  const { gate } = testGate({ messages: (reason, locale) => (locale === "de" ? `de:${reason}` : undefined) });
  expect((await gate.verify({ locale: "de" })).message).toBe("de:missing");
  expect((await gate.verify({})).message).toBe("Please complete the check.");
});

test("events tell what happened and hold nothing else", async () => {
  const { gate, events } = testGate();
  const { pass } = await gate.solve({ ...(await gate.issue({ client: { ip: "192.0.2.1" } })), answer: "sesame" });
  await gate.verify({ token: pass, action: "login" });
  expect(events).toEqual([
    { type: "challenge", action: "default", kind: "word" },
    { type: "verdict", stage: "solve", ok: true, action: "default", kind: "word" },
    { type: "verdict", stage: "verify", ok: false, reason: "mismatch", action: "login", kind: "word" },
  ]);
});

test("a failing event hook changes no verdict", async () => {
  vi.spyOn(console, "warn").mockImplementation(() => {});
  const { gate } = testGate({ onEvent: () => Promise.reject(new Error("log is full")) });
  expect(await outcome(gate.verify({ ...(await gate.issue()), answer: "sesame" }))).toBe("ok");
});

test("a token of one kind cannot pass as another", async () => {
  const store = memoryStore();
  const both = testGate({ store, challenge: [word("hard", "first"), word("easy", "second")] }).gate;
  const narrowed = testGate({ store, challenge: word("easy", "first") }).gate;
  expect(await outcome(both.verify({ ...(await both.issue()), kind: "second", answer: "easy" }))).toBe("wrong");
  expect(await outcome(narrowed.verify({ ...(await both.issue({ kind: "second" })), answer: "easy" }))).toBe(
    "mismatch",
  );
});

test.each([image, math, icons])("%o offers sound, unless it stands in a list", async (kind) => {
  expect((await testGate({ challenge: kind() }).gate.issue()).alternatives).toEqual(["audio"]);
  expect((await testGate({ challenge: [kind()] }).gate.issue()).alternatives).toEqual([]);
});
