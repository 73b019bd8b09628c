// One test for each of the guard's small checks. It fails if that check is taken out.
import { expect, test } from "vitest";
import { testGate } from "../../tests/support/gates.ts";
import { createGuard, memoryStore } from "../index.ts";

const post = (fields = {}, headers = {}, url = "http://app.test/form") =>
  new Request(url, { method: "POST", body: new URLSearchParams(fields), headers });
const solved = async (gate, action) => ({
  captcha_token: (await gate.issue({ action })).token,
  captcha_answer: "sesame",
});
const routeOf = (policy, options) => createGuard(testGate(options).gate).route(policy);
const statusOf = async (route, request, context) => (await route.check(request, context)).response?.status;

test.each([
  ["https://app.test/form", {}, true],
  ["http://app.test/form", { "x-forwarded-proto": "https" }, true],
  ["http://app.test/form", { "x-forwarded-proto": "https, http" }, true],
  ["http://app.test/form", { "x-forwarded-proto": "HTTPS" }, true],
  ["http://app.test/form", { "x-forwarded-proto": "http,https" }, false],
  ["http://app.test/form", {}, false],
])("for %s with %j, the remember cookie is Secure: %s", async (url, headers, secure) => {
  const { gate } = testGate();
  const route = createGuard(gate).route({ remember: true });
  const { cookie } = await route.check(post(await solved(gate), headers, url));
  expect(cookie.endsWith("; Secure")).toBe(secure);
});

test("a remember cookie is worthless under another action's name, in another browser, or swapped for a pass", async () => {
  const { gate, events } = testGate();
  const [comment, pay] = ["comment", "pay"].map((action) => createGuard(gate).route({ action, remember: true }));
  const earn = async (route, action) =>
    (await route.check(post(await solved(gate, action), { "user-agent": "A" }))).cookie.split(/[=;]/);
  const [[commentName, commentValue], [payName]] = [await earn(comment, "comment"), await earn(pay, "pay")];
  const { pass } = await gate.solve({ token: (await gate.issue()).token, answer: "sesame" });
  const send = (route, cookie, agent = "A") => statusOf(route, post({}, { cookie, "user-agent": agent }));

  expect(await send(comment, `${commentName}=${commentValue}`)).toBeUndefined();
  expect(await send(pay, `${payName}=${commentValue}`)).toBe(403);
  expect(await send(comment, `${commentName}=${commentValue}`, "B")).toBe(403);
  expect(await send(comment, `${commentName}=${pass}`)).toBe(403);
  expect(await comment.needsChallenge(post())).toBe(true);
  expect(events.filter(({ type }) => type === "error")).toEqual([]);
});

test("a longer `ttl` does not lengthen a cookie, and `remember: false` sets none", async () => {
  const { gate, advance } = testGate({ store: { ...memoryStore(), claim: async () => "claimed" } });
  const route = (remember) => createGuard(gate).route({ remember });
  const { cookie } = await route(60).check(post(await solved(gate)));
  advance(60);
  expect(await statusOf(route(600), post({}, { cookie: cookie.split(";")[0] }))).toBe(403);
  expect((await route(false).check(post(await solved(gate)))).cookie).toBeUndefined();
});

test.each([
  [true, undefined],
  ["yes", 403],
  [false, 403],
])("`skip` that gives %j leads to the status %s", async (result, status) => {
  const route = routeOf({ skip: async () => result });
  expect([await statusOf(route, post()), await route.needsChallenge(post())]).toEqual([status, status === 403]);
});

test.each([
  ["observe", undefined],
  [() => "continue", undefined],
  [() => new Response(null, { status: 418 }), 418],
  [() => true, 403],
  [() => ({ status: 200 }), 403],
])("onFailure (%#) leads to the status %s", async (onFailure, status) => {
  expect(await statusOf(routeOf({ onFailure }), post())).toBe(status);
});

test("a person who passes is no robot, and a refusal keeps its reason whatever `minScore` is", async () => {
  const offer = { challenges: [{ name: "no", create: () => ({ prompt: "?" }), judge: () => false }] };
  const scored = { ...offer, annotate: () => ({ note: 1 }) };
  const challenge = { ...offer, offer: () => scored, review: () => ({ score: 0.1 }) };
  const [passing, failing] = [testGate().gate, testGate({ challenge }).gate];
  const verdictOf = async (gate) =>
    (
      await createGuard(gate)
        .route({ minScore: 0.5 })
        .check(post(await solved(gate)))
    ).verdict;
  expect(await verdictOf(passing)).toMatchObject({ isHuman: true, isRobot: false });
  expect(await verdictOf(failing)).toMatchObject({ reason: "wrong", isRobot: true });
});

test("`except.methods` spares those methods alone", async () => {
  const route = routeOf({ only: { methods: ["POST", "PUT"] }, except: { methods: ["PUT"] } });
  const send = (method) => statusOf(route, new Request("http://app.test/", { method }));
  expect([await send("POST"), await send("PUT"), await send("PATCH")]).toEqual([403, undefined, undefined]);
});

test("adapters are told of covered reads, and of reads that ask to be another method", () => {
  const guard = createGuard(testGate().gate, { only: { methods: ["HEAD", "DELETE"], paths: ["/a"] } });
  const details = (url) => ({ url, header: () => undefined });
  expect(guard.concerns("HEAD", "/a")).toBe(true);
  expect(guard.concerns("GET", "/a", details("/a?_method=DELETE"))).toBe(true);
  expect([guard.concerns("GET", "/a"), guard.concerns("GET", "/a", details("/a"))]).toEqual([false, false]);
});

test("with `routes: false` the gate's routes are not served", async () => {
  const handle = (routes) => createGuard(testGate().gate, { routes }).handle(new Request("http://app.test/captcha"));
  expect((await handle(true)).response.status).toBe(200);
  expect(await handle(false)).toEqual({});
});

test.each([
  [{}, undefined],
  [{ "transfer-encoding": "chunked" }, 403],
  [{ "content-type": "application/json" }, 403],
])("a preflight with %j gets the status %s", async (extra, status) => {
  const headers = { origin: "http://other.test", "access-control-request-method": "POST", ...extra };
  expect(await statusOf(routeOf({}), new Request("http://app.test/", { method: "OPTIONS", headers }))).toBe(status);
});

test("a method override is found in a parsed body, and suspected where the body cannot be read", async () => {
  const route = routeOf({ only: { methods: ["DELETE"] } }, { bodyLimit: 400_000 });
  const upload = new FormData();
  upload.set("file", new Blob(["x".repeat(500_000)]));
  expect(await statusOf(route, post(), { body: { _method: "DELETE" } })).toBe(403);
  expect(await statusOf(route, post({ _method: `DELETE,${" ".repeat(300_000)}` }))).toBe(403);
  expect(await statusOf(route, post({ _method: "DELETE", text: "x".repeat(500_000) }))).toBe(403);
  expect(await statusOf(route, post({ text: "x" }))).toBeUndefined();
  expect(await statusOf(route, new Request("http://app.test/", { method: "POST", body: upload }))).toBeUndefined();
});

test("an upload that is left unread because of its sender's limit, or an outage, may hide an override", async () => {
  const store = memoryStore();
  const { gate } = testGate({ store, rateLimit: { challenges: 1 } });
  const route = createGuard(gate).route({ only: { methods: ["DELETE"] } });
  const body = new FormData();
  body.set("file", new Blob(["x".repeat(100_000)]));
  const upload = () => statusOf(route, new Request("http://app.test/", { method: "POST", body }), { ip: "192.0.2.1" });
  expect(await upload()).toBeUndefined();
  await gate.check(post({ text: "x".repeat(100_000) }), { client: { ip: "192.0.2.1" } });
  expect(await upload()).toBe(429);
  store.read = () => Promise.reject(new Error("down"));
  expect(await upload()).toBe(503);
});

test("a misconfigured provider marks nobody a robot", async () => {
  const challenge = { name: "vendor", field: "v", checkKeys() {}, verify: () => ({ reason: "misconfigured" }) };
  const { verdict } = await routeOf({}, { challenge }).check(post({ v: "token" }));
  expect(verdict).toMatchObject({ reason: "misconfigured", isRobot: false });
});

test("only a form's fields are offered again, and never more of them than fit", async () => {
  const route = routeOf({ onFailure: "challenge" }, { bodyLimit: 2_000_000 });
  const headers = { accept: "text/html", origin: "http://app.test" };
  const pageFor = async (request) => (await route.check(request)).response.text();
  const put = new Request("http://app.test/", { method: "PUT", headers, body: new URLSearchParams({ amount: "5" }) });
  expect(await pageFor(put)).not.toContain('name="amount"');
  for (const size of [1_100_000, 2_100_000]) {
    expect(await pageFor(post({ amount: "5", text: "x".repeat(size) }, headers))).toContain("too long to keep");
  }
});
