import { expect, test } from "vitest";
import { auto, memoryStore } from "../../src/index.ts";
import { solveWork } from "../../src/solver/index.ts";
import { answerFor } from "../../src/testing/index.ts";
import { many } from "../server/processes.ts";
import { ask, earnCookie, FORM, PAGE, solve, trade } from "./client.ts";
import { shieldedApp } from "./sites.ts";

const [HOUR, DAY] = [3_600_000, 86_400_000];
const from = (ip, cookie) => ({ cookie, "x-forwarded-for": ip });
const admitted = (outcomes) => outcomes.filter((each) => each !== 403).length;

/** A store that notes the name of each call, and fails while `down` is set. */
function watchedStore() {
  const inner = memoryStore();
  const store = { calls: [], down: false };
  for (const name of ["stamp", "claim", "increment", "read"]) {
    store[name] = async (...args) => {
      store.calls.push(name);
      if (store.down) throw new Error("down");
      return inner[name](...args);
    };
  }
  return store;
}

test("the difficulty is sealed: no other answer passes, and light work earns no stronger pass", async () => {
  const rules = [{ action: "challenge", strength: "hard", path: "/search" }];
  const { url, gate, outcome } = await shieldedApp({ rules }, { challenge: auto({ minBits: 8 }) });
  const { token, work } = JSON.parse((await ask(url, "/.postern/gate?action=shield", { headers: PAGE })).text);
  const body = new URLSearchParams({
    captcha_token: token,
    captcha_answer: await solveWork({ work: { ...work, bits: 1 } }),
    bits: 1,
  });
  const easier = await ask(url, "/.postern/pass", { headers: { ...PAGE, ...FORM }, body: String(body) });
  expect([JSON.parse(easier.text).reason, easier.cookie]).toEqual(["wrong", undefined]);

  // The app's own gate knows no strengths, and gives light work for any action.
  for (const [action, reason] of [
    ["shield:hard", "expired"],
    ["login", "mismatch"],
  ]) {
    const challenge = await gate.issue({ action });
    const { pass } = await gate.solve({ token: challenge.token, answer: await answerFor(gate, challenge) });
    expect(JSON.parse((await trade(url, pass)).text).reason).toBe(reason);
  }
  expect(await outcome("/search", { cookie: await earnCookie(url) })).toBe(403);
});

test("one solution earns one cookie, however many race", async () => {
  const { url } = await shieldedApp();
  const pass = await solve(url);
  const replies = await Promise.all(Array.from({ length: 20 }, () => trade(url, pass)));
  expect(replies.filter(({ cookie }) => cookie)).toHaveLength(1);
});

test("a changed cookie, another secret's and another token are no pass", async () => {
  const { url, outcome } = await shieldedApp();
  const cookie = await earnCookie(url);
  const foreign = await earnCookie((await shieldedApp({}, { secret: "another secret of 32 characters or more" })).url);
  const changed = cookie.slice(0, 60) + (cookie[60] === "A" ? "B" : "A") + cookie.slice(61);
  for (const sent of [changed, foreign, `postern_shield1=${await solve(url)}`, "postern_shield1=", "postern_shield1"]) {
    expect(await outcome("/", { cookie: sent })).toBe(403);
  }
  expect(await outcome("/", { cookie: `a=b; ${foreign}; ${cookie}` })).toBe("default");
});

test("a pass survives a change of address and of user agent, unless the gate binds addresses", async () => {
  for (const ip of [false, true]) {
    const { url, outcome } = await shieldedApp({}, { bind: { ip } });
    const cookie = await earnCookie(url, "shield", { ...PAGE, "x-forwarded-for": "192.0.2.1" });
    expect(await outcome("/", { ...from("192.0.2.1", cookie), "user-agent": "AppleCoreMedia" })).toBe("default");
    expect(await outcome("/", from("2001:db8::1", cookie))).toBe(ip ? 403 : "default");
  }
});

test("a pass that a fleet shares serves 40 addresses an hour, over all processes together", async () => {
  const store = memoryStore();
  const sites = [await shieldedApp({}, { store }), await shieldedApp({}, { store })];
  const cookie = await earnCookie(sites[0].url);
  const round = () => many(200, (index) => sites[index % 2].outcome("/", from(`10.0.${index}.1`, cookie)));
  expect(admitted(await round())).toBe(40);
  for (const { clock } of sites) clock.now += HOUR;
  expect(admitted(await round())).toBe(40);
});

test("pages are challenged again at three quarters of the hour's requests, and other requests at the end", async () => {
  const { url, outcome } = await shieldedApp({ requests: 200 });
  const cookie = await earnCookie(url);
  expect(admitted(await many(160, () => outcome("/", { ...PAGE, cookie })))).toBe(150);
  expect(admitted(await many(60, () => outcome("/a.css", { cookie })))).toBe(50);
  expect(await outcome("/", { ...PAGE, cookie: await earnCookie(url, "shield", { ...PAGE, cookie }) })).toBe("default");
});

test("a refusal makes no store call, and a pass one for each hundred requests", async () => {
  const store = watchedStore();
  const { url, outcome } = await shieldedApp({}, { store });
  await many(50, (index) => outcome("/", { ...(index % 2 && PAGE), ...from(`10.0.${index}.1`, "postern_shield1=x") }));
  expect(store.calls).toEqual([]);
  const cookie = await earnCookie(url);
  store.calls.length = 0;
  expect(admitted(await many(200, () => outcome("/", { cookie })))).toBe(200);
  expect(store.calls).toEqual(["increment", "increment"]);
});

test("while the store is down, passes work within their meter and nobody new gets in", async () => {
  const store = watchedStore();
  const { url, outcome, errors } = await shieldedApp({ requests: 40 }, { store });
  const [cookie, pass] = [await earnCookie(url), await solve(url)];
  store.down = true;
  expect(admitted(await many(50, () => outcome("/", { cookie })))).toBe(40);
  expect(await trade(url, pass)).toMatchObject({ status: 503, cookie: undefined });
  expect(errors[0]).toBe("The store failed: down");
});

test("a page renews a pass in the second half of its life, for four lives, and the meter goes along", async () => {
  const { url, clock, get, outcome } = await shieldedApp({ requests: 40 });
  const first = await earnCookie(url);
  const view = (cookie) => get("/", { ...PAGE, cookie });
  clock.now += 3 * DAY;
  expect((await view(first)).cookie).toBeUndefined();
  clock.now += DAY;
  expect((await get("/a.css", { cookie: first })).cookie).toBeUndefined();
  let { cookie } = await view(first);
  expect(admitted(await many(50, (index) => outcome("/", { cookie: index % 2 ? cookie : first })))).toBe(38);
  for (let day = 8; day < 28; day += 4) {
    clock.now += 4 * DAY;
    const reply = await view(cookie);
    expect([day, reply.status, await outcome("/", { cookie: first })]).toEqual([day, 200, 403]);
    cookie = reply.cookie ?? cookie;
  }
  clock.now += 4 * DAY;
  expect((await view(cookie)).status).toBe(403);
});

test("a pass ends early when its life is cut or the work is raised", async () => {
  const cookie = await earnCookie((await shieldedApp()).url);
  const [same, shorter] = [await shieldedApp(), await shieldedApp({ ttl: 60 })];
  for (const { clock } of [same, shorter]) clock.now += 60_000;
  const harder = await shieldedApp({}, { challenge: auto({ minBits: 2 }) });
  const outcomes = await Promise.all([same, shorter, harder].map(({ outcome }) => outcome("/", { cookie })));
  expect(outcomes).toEqual(["default", 403, 403]);
});

test("a stronger pass satisfies a weaker rule, is judged by its issued terms, and outlives a late weaker one", async () => {
  const rules = ["medium", "hard"].map((strength) => ({
    name: strength,
    action: "challenge",
    strength,
    path: `/${strength}`,
  }));
  const { url, get, outcome } = await shieldedApp({ rules });
  expect((await get("/medium", PAGE)).text).toContain('action="shield:medium"');
  const weaker = await solve(url);
  // The answer goes to a path and comes from an address for which the rules ask something else.
  const cookie = (await trade(url, await solve(url, "shield:medium"), { ...PAGE, "x-forwarded-for": "192.0.2.7" }))
    .cookie;
  const outcomes = [
    await outcome("/", { cookie }),
    await outcome("/medium", { cookie }),
    await outcome("/hard", { cookie }),
  ];
  expect(outcomes).toEqual(["default", "medium", 403]);
  expect(await trade(url, weaker, { ...PAGE, cookie })).toMatchObject({ status: 200, cookie: undefined });
});

test("a stronger pass is never the cheaper one, and has no other kind to choose", async () => {
  const offered = async ({ get }, query) => JSON.parse((await get(`/.postern/gate?action=${query}`, PAGE)).text);
  const quiet = await shieldedApp({}, { challenge: auto() });
  expect((await offered(quiet, "shield:medium")).work).toMatchObject({ algorithm: "sha256", bits: 20 });
  expect((await offered(quiet, "shield:hard")).work).toMatchObject({ algorithm: "argon2id", puzzles: 64 });
  expect((await offered(quiet, "shield:hard&kind=image")).reason).toBe("mismatch");
  const attacked = await shieldedApp({}, { challenge: auto({ underAttack: true }) });
  expect((await offered(attacked, "shield:medium")).work).toMatchObject({ algorithm: "argon2id", puzzles: 72 });
});

test("no refusal and no challenge sets or clears a cookie, so tabs cannot disturb each other", async () => {
  const { url, get } = await shieldedApp({ rules: [{ action: "deny", path: "/admin" }] });
  const headers = { ...PAGE, cookie: await earnCookie(url) };
  const replies = [
    await get("/", PAGE),
    await get("/admin", headers),
    await get("/.postern/gate?action=shield", headers),
    await get("/.postern/form", headers),
    await trade(url, "late", headers),
  ];
  expect(replies.map(({ status, cookie }) => [status, cookie])).toEqual(
    [403, 403, 200, 403, 403].map((status) => [status, undefined]),
  );
});

test("the cookie's name holds a version, and it is Secure over HTTPS only, under another name", async () => {
  const { url } = await shieldedApp();
  const attributes = async (headers) =>
    (await trade(url, await solve(url), { ...PAGE, ...headers })).headers["set-cookie"][0].replace(/=[^;]+/, "");
  expect(await attributes()).toBe("postern_shield1; Path=/; HttpOnly; SameSite=Lax; Max-Age=604800");
  expect(await attributes({ "x-forwarded-proto": "https" })).toBe(
    "postern_shield1s; Path=/; HttpOnly; SameSite=None; Max-Age=604800; Secure",
  );
});

test("a kind that has failed open earns no pass", async () => {
  const challenge = { name: "open", create: () => ({ state: null, prompt: "", unverified: true }), judge: () => false };
  const { url, get } = await shieldedApp({}, { challenge });
  const { token } = JSON.parse((await get("/.postern/gate?action=shield", PAGE)).text);
  expect(await trade(url, token)).toMatchObject({ status: 503, cookie: undefined });
});

test("passing the shield at once does not count as a form that was sent too quickly", async () => {
  const { url, get } = await shieldedApp();
  await earnCookie(url);
  expect(JSON.parse((await get("/.postern/gate?action=shield", PAGE)).text).work.bits).toBe(1);
});
