// The adapter without Next.js: next/headers is a fake.
// next-conformance.test.ts and tests/browser/next.test.ts run the real thing.
import { afterEach, describe, expect, test, vi } from "vitest";
import { postern, sharedGate } from "../../src/adapters/next.ts";
import { createGate } from "../../src/index.ts";
import { testGate } from "../support/gates.ts";

const current = vi.hoisted(() => ({ headers: new Headers(), set: vi.fn() }));
vi.mock("next/headers", () => ({ headers: async () => current.headers, cookies: async () => current }));

afterEach(() => {
  current.headers = new Headers();
  current.set.mockClear();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe("a server action", () => {
  const solved = async (gate) =>
    new URLSearchParams({ captcha_token: (await gate.issue()).token, captcha_answer: "sesame" });

  test("gets a verdict, whatever the global policy would send", async () => {
    const { gate } = testGate();
    const onFailure = vi.fn();
    const captcha = postern(gate, { onFailure, confirm: true });
    expect(await captcha.verify(new FormData())).toMatchObject({ reason: "missing", isRobot: true, flagged: false });
    expect(await captcha.verify(new FormData(), { onFailure: "flag" })).toMatchObject({ flagged: true });
    expect(await captcha.verify(await solved(gate))).toMatchObject({ ok: true, isHuman: true });
    expect(onFailure).not.toHaveBeenCalled();
  });

  test("sets and reads the remember cookie", async () => {
    const { gate } = testGate();
    const captcha = postern(gate, { remember: 600 });
    current.headers = new Headers({ host: "app.test", "x-forwarded-proto": "https" });
    await captcha.verify(await solved(gate));
    const [[name, value, attributes]] = current.set.mock.calls;
    expect(attributes).toEqual({ path: "/", maxAge: 600, httpOnly: true, secure: true, sameSite: "lax" });
    current.headers.set("cookie", `${name}=${value}`);
    expect(await captcha.needsChallenge()).toBe(false);
    expect(await captcha.verify(new FormData())).toMatchObject({ kind: "remembered" });
  });

  test("refuses a policy that it could not apply", async () => {
    const captcha = postern(testGate().gate);
    await expect(captcha.verify(new FormData(), { only: {} })).rejects.toThrow('"only"');
    await expect(captcha.verify(new FormData(), { onFailure: "challenge" })).rejects.toThrow('"onFailure"');
  });
});

describe("set-up", () => {
  const ask = (captcha, address) =>
    captcha.handlers.GET(new Request("http://localhost/captcha", { headers: { "x-forwarded-for": address } }));

  test("a shared gate is one gate for every copy of the module", async () => {
    vi.resetModules();
    const copy = await import("../../src/adapters/next.ts");
    const create = () => testGate().gate;
    expect(copy.sharedGate).not.toBe(sharedGate);
    expect(copy.sharedGate("one", create)()).toBe(sharedGate("one", create)());
    expect(sharedGate("two", create)()).not.toBe(sharedGate("one", create)());
  });

  test("a missing secret fails the first request, and not the build", async () => {
    vi.stubEnv("NODE_ENV", "production");
    vi.stubEnv("POSTERN_SECRET", "");
    const route = postern(sharedGate("no secret", createGate)).protect({}, () => new Response());
    await expect(route(new Request("http://localhost/", { method: "POST" }))).rejects.toThrow('"secret"');
  });

  test("a global only or except is refused, since it would guard nothing", () => {
    expect(() => postern(testGate().gate, { only: { paths: ["/admin"] } })).toThrow("give it to protect()");
  });

  test("a number of proxies gives each visitor their own limit", async () => {
    const captcha = postern(testGate({ trustProxy: 1, rateLimit: { challenges: 1 } }).gate);
    const statuses = [];
    for (const address of ["192.0.2.1", "192.0.2.2", "192.0.2.3, 192.0.2.1"]) {
      statuses.push((await ask(captcha, address)).status);
    }
    expect(statuses).toEqual([200, 200, 429]);
  });

  test("the cookie is added to a redirect, and the route's context is passed on", async () => {
    const { gate } = testGate();
    const route = postern(gate).protect({ remember: true }, (_request, { to }) => Response.redirect(to, 303));
    const headers = { "captcha-token": (await gate.issue()).token, "captcha-answer": "sesame" };
    const reply = await route(new Request("http://localhost/", { method: "POST", headers }), { to: "http://a.test/" });
    expect([reply.status, reply.headers.get("location")]).toEqual([303, "http://a.test/"]);
    expect(reply.headers.get("set-cookie")).toMatch(/^postern_/);
  });
});
