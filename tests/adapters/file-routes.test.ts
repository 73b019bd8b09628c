// What needs no build: a build has one base path, and the two that the other suites make have none.
import { describe, expect, test, vi } from "vitest";
import { postern as forAstro } from "../../src/adapters/astro.ts";
import { pathOfRoute } from "../../src/adapters/file-routes.ts";
import { postern as forSvelteKit } from "../../src/adapters/sveltekit.ts";
import { testGate } from "../support/gates.ts";

test.each([
  ["/", {}, "/"],
  ["/(shop)", {}, "/"],
  ["/[[lang]]/(shop)/items/[id=integer]", { id: "7" }, "/items/7"],
  ["/[from]-[to].json", { from: "a/b", to: "ü" }, "/a%2Fb-%C3%BC.json"],
  ["/files/[...rest]/edit", { rest: "a/b" }, "/files/a/b/edit"],
  ["/files/[...rest]/edit", { rest: "" }, "/files/edit"],
  ["/[x+2e]well-known/[u+00e9]", {}, "/.well-known/%C3%A9"],
  ["/users/[userid]", { userId: "7" }, "/users/7"],
])("the route %s with %j has the path %s", (route, params, path) => {
  expect(pathOfRoute(route, { params, url: new URL("http://app.test/any") })).toBe(path);
});

/** Each gives the response to a post at `path` for which the router has chosen `route`. */
const FRAMEWORKS = {
  SvelteKit: [
    forSvelteKit,
    (captcha, context, route, resolve) =>
      captcha.handle({ event: { ...context, route: { id: route }, getClientAddress: () => "192.0.2.1" }, resolve }),
  ],
  Astro: [
    forAstro,
    (captcha, context, routePattern, next) =>
      captcha.onRequest({ ...context, routePattern, clientAddress: "192.0.2.1" }, next),
  ],
};

describe.each(Object.entries(FRAMEWORKS))("%s", (_name, [postern, run]) => {
  async function statusOf(captcha, path, route) {
    const url = new URL(path, "http://app.test");
    const context = { url, request: new Request(url, { method: "POST" }), params: {}, locals: {} };
    return (await run(captcha, context, route, async () => new Response())).status;
  }

  test.each([{ only: { paths: ["/shop/buy"] } }, { except: { paths: ["/shop/open"] } }])(
    "below a base path, %j goes by the route's whole path",
    async (policy) => {
      const captcha = postern(testGate().gate, { base: "/shop/", ...policy });
      expect(await statusOf(captcha, "/buy", "/buy")).toBe(403);
      expect(await statusOf(captcha, "/shop/open", "/buy")).toBe(403);
      expect(await statusOf(captcha, "/shop/open", "/open")).toBe(200);
    },
  );

  test("a gate that is given as a function is made once, at the first request", async () => {
    const create = vi.fn(() => testGate().gate);
    const captcha = postern(create, { only: { paths: ["/buy"] } });
    captcha.protect({}, () => new Response());
    expect(create).not.toHaveBeenCalled();
    expect([await statusOf(captcha, "/buy", "/buy"), await statusOf(captcha, "/", "/")]).toEqual([403, 200]);
    expect(create).toHaveBeenCalledOnce();
  });

  test("a mistake names the option", async () => {
    const { gate } = testGate();
    expect(() => postern(gate, { base: "shop" })).toThrow('"base" must be a path');
    expect(() => postern(gate, { onFalure: "flag" })).toThrow('"onFalure"');
    expect(() => postern(gate).protect({})).toThrow('"endpoint" must be a function');
    await expect(postern(gate).verify({}, { confirm: true })).rejects.toThrow('"confirm" is not an option');
  });
});
