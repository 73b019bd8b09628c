import { afterEach, expect, test, vi } from "vitest";
import { testGate } from "../../tests/support/gates.ts";
import { createGuard, memoryStore } from "../index.ts";

afterEach(() => vi.unstubAllEnvs());

const post = (fields = {}, headers = {}, url = "http://app.test/form") =>
  new Request(url, { method: "POST", body: new URLSearchParams(fields), headers });
const solved = async (gate, action) => ({
  captcha_token: (await gate.issue({ action })).token,
  captcha_answer: "sesame",
});

async function remembered(remember, options) {
  const made = testGate(options);
  const route = createGuard(made.gate).route({ remember });
  const { cookie } = await route.check(post(await solved(made.gate)));
  const again = () => post({}, { cookie: `a=b; ${cookie.split(";")[0]}` });
  return { ...made, route, cookie, again, kind: async (other = route) => (await other.check(again())).verdict.kind };
}

test("a remembered visitor gets exactly the allowed uses, however they race; asking uses none", async () => {
  const { route, again, kind, cookie } = await remembered({ ttl: 60, uses: 3 });
  expect(cookie).toMatch(/; HttpOnly; SameSite=Lax; Max-Age=60$/);
  for (let i = 0; i < 5; i++) expect(await route.needsChallenge(again())).toBe(false);
  const kinds = await Promise.all(Array.from({ length: 20 }, () => kind()));
  expect(kinds.filter((each) => each === "remembered")).toHaveLength(3);
  expect(await route.needsChallenge(again())).toBe(true);
});

test("the cookie expires, and is worthless for another action, as a token, or after a restart", async () => {
  const { gate, advance, kind, again, cookie } = await remembered("session");
  expect(cookie).not.toContain("Max-Age");
  expect(await kind(createGuard(gate).route({ remember: "session", action: "pay" }))).toBeUndefined();
  expect((await gate.verify({ token: /=(.*?);/.exec(cookie)[1] })).reason).toBe("invalid");
  const restarted = createGuard(testGate().gate).route({ remember: "session" });
  expect([await restarted.needsChallenge(again()), await kind(restarted)]).toEqual([true, undefined]);
  expect(await kind()).toBe("remembered");
  advance(12 * 3600);
  expect(await kind()).toBeUndefined();
});

test("a lost counter gives the cookie no new uses", async () => {
  const store = memoryStore({ maxCounters: 1 });
  const { kind } = await remembered({ ttl: 60, uses: 1 }, { store });
  expect(await kind()).toBe("remembered");
  await store.increment("another", 60_000, Date.UTC(2030, 0, 1));
  expect(await kind()).toBeUndefined();
});

test.each([
  ["http://app.test/report?x=1", "/report?x=1"],
  ["http://app.test//evil.test/x", "/evil.test/x"],
  ["http://app.test/\\evil.test", "/evil.test"],
  [`http://app.test/long?${"q".repeat(9000)}`, "/long"],
])("confirm leads back to the same origin (%#)", async (url, back) => {
  const { gate } = testGate();
  const guard = createGuard(gate);
  const { response } = await guard.route({ confirm: true }).check(new Request(url));
  const page = `http://app.test${response.headers.get("location")}`;
  expect((await guard.handle(post({}, {}, page))).response.status).toBe(403);
  expect((await guard.handle(post(await solved(gate), {}, page))).response.headers.get("location")).toBe(back);
  expect((await guard.handle(new Request(`${page}x`))).response.headers.get("location")).toBe("/");
});

test.each([
  [{ "sec-fetch-site": "same-origin" }, true],
  [{ origin: "http://app.test" }, true],
  [{ "sec-fetch-site": "cross-site", origin: "http://app.test" }, false],
  [{ "sec-fetch-site": "same-site" }, false],
  [{ origin: "http://evil.test" }, false],
  [{ origin: "null" }, false],
  [{}, false],
])("with %j, a refused form's fields are offered again: %s", async (headers, offered) => {
  const route = createGuard(testGate().gate).route({ onFailure: "challenge" });
  const { response } = await route.check(post({ amount: '"><b>100' }, { accept: "text/html", ...headers }));
  const page = await response.text();
  expect([response.status, page.includes("&quot;&gt;&lt;b&gt;100"), page.includes("<b>")]).toEqual([
    403,
    offered,
    false,
  ]);
});

test("fields that a parser has nested are sent on under their old names", async () => {
  const route = createGuard(testGate().gate, { page: ({ form }) => form }).route({ onFailure: "challenge" });
  const body = { user: { name: "Ada", tags: ["a", "b"] }, items: [{ id: "1" }], captcha_token: "stale" };
  const { response } = await route.check(post({}, { accept: "text/html", origin: "http://app.test" }), { body });
  const names = [...(await response.text()).matchAll(/type="hidden" name="([^"]+)"/g)].map((match) => match[1]);
  expect(names).toEqual(["user[name]", "user[tags]", "user[tags]", "items[0][id]"]);
});

test("an outage marks nobody a robot, and the off switch warns in production", async () => {
  const store = { ...memoryStore(), claim: () => Promise.reject(new Error("down")) };
  const { gate } = testGate({ store });
  const { verdict, response } = await createGuard(gate)
    .route()
    .check(post(await solved(gate)));
  expect([verdict.isHuman, verdict.isRobot, response.status]).toEqual([false, false, 503]);

  vi.stubEnv("NODE_ENV", "production");
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  expect((await createGuard(gate, { enabled: false }).route().check(post())).verdict.kind).toBe("skipped");
  expect(warn.mock.lastCall[0]).toContain("guard-disabled");
});

test.each([
  [{ onFailure: "drop" }, "onFailure"],
  [{ only: { paths: ["login"] } }, "only.paths"],
  [{ except: {} }, "except"],
  [{ confirm: true, remember: false }, "remember"],
  [{ rember: 5 }, "rember"],
])("%j is refused", (policy, name) => expect(() => createGuard(testGate().gate).route(policy)).toThrow(`"${name}"`));
