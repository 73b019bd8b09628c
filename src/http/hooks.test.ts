// Vitest fails the run on a rejection that nobody handles, which would end a real process.
import { Hono } from "hono";
import { describe, expect, test, vi } from "vitest";
import { outcome, testGate } from "../../tests/support/gates.ts";
import { postern } from "../adapters/hono.ts";
import { captchaRule, createGuard } from "../index.ts";

const error = new Error("The hook is broken");
const post = (fields = {}) => new Request("http://app.test/", { method: "POST", body: new URLSearchParams(fields) });
const solved = async (gate, options) => ({
  captcha_token: (await gate.issue(options)).token,
  captcha_answer: "sesame",
});
const ask = (gate, headers) => gate.fetch(new Request("http://app.test/captcha", { headers }), { ip: "192.0.2.1" });

const throwing = () => {
  throw error;
};

describe.each([
  ["throws", throwing],
  ["rejects", () => Promise.reject(error)],
])("a hook that %s", (_title, hook) => {
  test("origins allows nothing, and is reported once", async () => {
    const { gate, events } = testGate({ origins: hook });
    const response = await ask(gate, { origin: "https://other.test" });
    expect(response.headers.get("access-control-allow-origin")).toBeNull();
    expect(events.filter(({ type }) => type === "error")).toEqual([{ type: "error", error }]);
  });

  test("messages leaves the built-in text", async () => {
    const { gate, events } = testGate({ messages: hook });
    expect(await gate.verify({})).toMatchObject({ reason: "missing", message: "Please complete the check." });
    expect(events).toContainEqual({ type: "error", error });
  });

  test("onEvent changes no verdict", async () => {
    vi.spyOn(console, "warn").mockImplementation(() => {});
    const { gate } = testGate({ onEvent: hook });
    expect(await outcome(gate.check(post(await solved(gate))))).toBe("ok");
  });

  test.each([
    ["session", { session: hook }],
    ["csrf.validate", { csrf: { get: () => "x", validate: hook } }],
  ])("%s refuses", async (_name, options) => {
    const { gate } = testGate(options);
    expect(await outcome(gate.check(post({ ...(await solved(gate)), captcha_csrf: "x" })))).toBe("misconfigured");
  });

  test.each(["action", "skip", "onFailure"])("%s goes to the framework's error handling", async (name) => {
    await expect(
      createGuard(testGate().gate)
        .route({ [name]: hook })
        .check(post()),
    ).rejects.toBe(error);
  });

  test.each(["when", "onVerdict"])("a rule's %s fails the validation", async (name) => {
    const { gate } = testGate();
    await expect(captchaRule(gate, { [name]: hook }).issues(await solved(gate))).rejects.toBe(error);
  });

  test("Hono's ip stops the request", async () => {
    const app = new Hono().use(postern(testGate().gate, { ip: hook })).onError((_error, c) => c.body(null, 500));
    expect((await app.request("/captcha")).status).toBe(500);
  });
});

describe("an async hook is awaited", () => {
  test.each([
    [false, null],
    [true, "https://other.test"],
  ])("origins: %s", async (allowed, header) => {
    const response = await ask(testGate({ origins: async () => allowed }).gate, { origin: "https://other.test" });
    expect(response.headers.get("access-control-allow-origin")).toBe(header);
  });

  test("action", async () => {
    const { gate } = testGate();
    const route = createGuard(gate).route({ action: async () => "vote" });
    expect((await route.check(post(await solved(gate, { action: "vote" })))).verdict.ok).toBe(true);
  });

  test("Hono's ip", async () => {
    const app = new Hono().use(
      postern(testGate({ rateLimit: { challenges: 1 } }).gate, { ip: async () => "192.0.2.1" }),
    );
    expect([(await app.request("/captcha")).status, (await app.request("/captcha")).status]).toEqual([200, 429]);
  });
});

test.each([["yes"], [1], [{}]])("skip and csrf.validate must give true, not %j", async (given) => {
  const { gate } = testGate({ csrf: { get: () => "x", validate: () => given } });
  const route = createGuard(gate).route({ skip: () => given });
  expect((await route.check(post({ ...(await solved(gate)), captcha_csrf: "x" }))).verdict.reason).toBe("mismatch");
});

test("a client at its limit costs no hook and no body, and a session is looked up once per request", async () => {
  const session = vi.fn(() => "ada");
  const { gate } = testGate({ session, rateLimit: { challenges: 1 } });
  await ask(gate);
  const body = new ReadableStream({ pull: throwing }, { highWaterMark: 0 });
  const request = new Request("http://app.test/captcha", { method: "POST", body, duplex: "half" });
  expect((await gate.fetch(request, { ip: "192.0.2.1" })).status).toBe(429);
  expect(session).toHaveBeenCalledOnce();

  const refused = post();
  refused.headers.set("accept", "text/html");
  refused.headers.set("sec-fetch-site", "same-origin");
  await createGuard(gate).route({ confirm: true }).check(refused);
  expect(session).toHaveBeenCalledTimes(2);
});
