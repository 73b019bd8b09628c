import { afterEach, describe, expect, test, vi } from "vitest";
import { outcome, testGate } from "../../tests/support/gates.ts";
import { mockVendor, refusal } from "../../tests/support/vendors.ts";
import { captchaRule, createGuard } from "../index.ts";
import { hcaptcha, recaptcha } from "../providers/index.ts";

afterEach(() => vi.restoreAllMocks());

const DAY = 86_400;
const post = (fields = {}, headers = {}, path = "/form") =>
  new Request(`http://app.test${path}`, { method: "POST", body: new URLSearchParams(fields), headers });
const get = (path, headers = {}) => new Request(`http://app.test${path}`, { headers });
const solved = async (gate) => ({ captcha_token: (await gate.issue()).token, captcha_answer: "sesame" });
const cookieHeader = (setCookie) => ({ cookie: setCookie.split(";")[0] });

describe("a threshold for each route", () => {
  async function setUp(score) {
    const { options } = await mockVendor({ success: true, score });
    const provider = (threshold) => recaptcha({ ...options, action: false, threshold });
    const { gate } = testGate({ challenge: provider(0.5), actions: { comment: { challenge: provider(0.3) } } });
    const request = () => post({ "g-recaptcha-response": "token" });
    return async (policy) => outcome((await createGuard(gate).route(policy).check(request())).verdict);
  }

  test("minScore raises it", async () => {
    const check = await setUp(0.7);
    expect([await check({ minScore: 0.7 }), await check({ minScore: 0.8 })]).toEqual(["ok", "low-score"]);
  });

  test("an action's own provider lowers it, and a minScore that cannot says so", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const check = await setUp(0.4);
    expect([await check({ action: "comment", minScore: 0.3 }), await check({})]).toEqual(["ok", "low-score"]);
    expect(warn.mock.calls.join()).not.toContain("min-score-below-threshold");
    expect(await check({ minScore: 0.3 })).toBe("low-score");
    expect(warn.mock.calls.join()).toContain("min-score-below-threshold");
  });
});

describe("remembering for ever", () => {
  async function setUp(remember) {
    const { gate, advance } = testGate();
    const route = createGuard(gate).route({ remember });
    const { cookie } = await route.check(post(await solved(gate)));
    const again = () => post({}, cookieHeader(cookie));
    const remembered = async (times, where = route) =>
      (await Promise.all(Array.from({ length: times }, () => where.check(again())))).filter(
        ({ verdict }) => verdict.ok,
      );
    return { gate, advance, route, cookie, again, remembered };
  }

  test.each(["forever", Number.POSITIVE_INFINITY, { ttl: "forever" }])(
    "%s lasts as long as a browser keeps a cookie, uncounted, and outlives the store",
    async (remember) => {
      const { advance, route, cookie, again, remembered } = await setUp(remember);
      expect(cookie).toContain(`Max-Age=${400 * DAY}`);
      advance(399 * DAY);
      expect(await remembered(250)).toHaveLength(250);
      expect(await route.needsChallenge(again())).toBe(false);
      expect(await remembered(1, createGuard(testGate().gate).route({ remember }))).toHaveLength(1);
    },
  );

  test("`uses` still bounds it", async () => {
    expect(await (await setUp({ ttl: "forever", uses: 3 })).remembered(10)).toHaveLength(3);
  });

  test("a route with a shorter memory keeps its own limits", async () => {
    const { gate, advance, remembered } = await setUp("forever");
    const brief = createGuard(gate).route({ remember: { ttl: 60, uses: 5 } });
    expect(await remembered(2, brief)).toHaveLength(2);
    advance(60);
    expect(await remembered(2, brief)).toHaveLength(0);
  });

  test("a number of seconds may span a year", async () => {
    expect((await setUp(365 * DAY)).cookie).toContain(`Max-Age=${365 * DAY}`);
  });
});

describe("an own address for the challenge page", () => {
  test.each([
    ["/human", "/human"],
    ["/account/bestätigen/", "/account/best%C3%A4tigen/"],
  ])("%s is where the visitor goes, and it leads back", async (confirm, path) => {
    const { gate } = testGate({ publicPrefix: "/shop" });
    const guard = createGuard(gate);
    const route = guard.route({ confirm, remember: "forever" });
    const [address, query] = (await route.check(get("/report?x=1"))).response.headers.get("location").split("?");
    expect([address, guard.concerns("GET", path)]).toEqual([`/shop${path}`, true]);
    const page = `${path}?${query}`;
    expect(await (await guard.handle(get(page))).response.text()).toContain("<postern-captcha");
    expect((await guard.handle(post({}, {}, page))).response.status).toBe(403);
    const { headers } = (await guard.handle(post(await solved(gate), {}, page))).response;
    expect(headers.get("location")).toBe("/shop/report?x=1");
    expect((await route.check(get("/report", cookieHeader(headers.get("set-cookie"))))).verdict.kind).toBe(
      "remembered",
    );
  });

  test("a policy that covers the address serves the page there, instead of redirecting again", async () => {
    const { gate } = testGate();
    const global = createGuard(gate, { confirm: "/human", only: { paths: ["/*"] }, routes: false });
    for (const check of [global.handle, createGuard(gate).route({ confirm: "/human" }).check]) {
      const location = (await check(get("/report"))).response.headers.get("location");
      expect((await check(get(location))).response.status).toBe(200);
    }
  });

  test.each([
    "",
    "/",
    "human",
    "//other.test",
    "/\\other.test",
    "/.//other.test",
    "https://other.test/",
    "/a?b",
    "/captcha/solve",
    1,
  ])("%j is refused", (confirm) => expect(() => createGuard(testGate().gate).route({ confirm })).toThrow('"confirm"'));
});

test("a rule reports on the answer field, or on the one that it is given", async () => {
  const challenge = hcaptcha((await mockVendor(refusal("invalid-input-response"))).options);
  const { gate } = testGate({ challenge });
  const issues = (options) => captchaRule(gate, options).issues({ "h-captcha-response": "token" });
  expect(await issues({})).toMatchObject([{ path: ["captcha_answer"], reason: "invalid" }]);
  expect(await issues({ reportOn: challenge.field })).toMatchObject([
    { path: ["h-captcha-response"], reason: "invalid" },
  ]);
  expect(() => captchaRule(gate, { reportOn: "" })).toThrow('"reportOn"');
});
