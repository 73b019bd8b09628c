import { serve } from "@hono/node-server";
import express from "express";
import { Hono } from "hono";
import { expect, onTestFinished, test } from "vitest";
import { auto, createGate, question } from "../../src/index.ts";
import { LANGUAGE_TAGS } from "../../src/locales/index.ts";
import { createShield } from "../../src/shield/index.ts";
import translations from "../../src/shield/translations/index.ts";
import { SECRET } from "../support/gates.ts";
import { recipe } from "../support/recipes.ts";
import { startApp } from "../support/run.ts";
import { ask, earnCookie, FORM, PAGE } from "./client.ts";
import { serveNode, shieldedApp } from "./sites.ts";

const ASKS = { challenge: question({ questions: [{ question: "Say yes", answers: ["yes"] }] }) };
const SAME_ORIGIN = { ...PAGE, ...FORM, "sec-fetch-site": "same-origin" };

/** Takes the route without scripts from a challenge page, and gives the last reply. */
async function withoutScripts({ get }, page, { keepsCookie = true, address = (link) => link } = {}) {
  const form = address(/<a href="([^"]+)"/.exec(page.text)[1]);
  const [, token] = /name="captcha_token" value="([^"]+)"/.exec((await get(form, PAGE)).text);
  const solved = await get(form, { ...PAGE, ...FORM }, { body: `captcha_token=${token}&captcha_answer=yes` });
  return get(solved.headers.location, { ...PAGE, ...(keepsCookie && { cookie: solved.cookie }) });
}

test("the page is a 403 that no cache keeps and no index lists, and it holds no challenge", async () => {
  const { status, headers, text } = await (await shieldedApp()).get("/a", PAGE);
  expect([status, headers["cache-control"], headers["x-robots-tag"]]).toEqual([403, "no-store", "noindex"]);
  expect(text).toContain("<postern-captcha");
  expect(text).not.toContain('captcha_token" value');
  expect(text.length).toBeLessThan(2000);
});

test.each([
  ["a stylesheet", { accept: "text/css,*/*;q=0.1", "sec-fetch-dest": "style" }],
  ["a picture over plain HTTP", { accept: "image/avif,image/webp,*/*" }],
  ["a script's request for HTML", { accept: "text/html", "sec-fetch-dest": "empty" }],
  ["a program", {}],
])("%s gets a bare refusal", async (_, sent) => {
  const { status, headers } = await (await shieldedApp()).get("/a", sent);
  expect([status, headers["content-type"], headers["cache-control"]]).toEqual([
    403,
    "text/plain; charset=utf-8",
    "no-store",
  ]);
});

test("the page is translated into every language, and can be replaced", async () => {
  expect(["en", ...Object.keys(translations)]).toEqual(LANGUAGE_TAGS);
  const arabic = await (await shieldedApp()).get("/", { ...PAGE, "accept-language": "ar-EG,en;q=0.5" });
  expect(arabic.text).toContain('<html lang="ar" dir="rtl">');
  expect(arabic.text).toContain(translations.ar.intro);
  const own = await (await shieldedApp({ page: ({ title, form }) => `<h2>${title}</h2>${form}` })).get("/", PAGE);
  expect(own.text).toMatch(/^<h2>One more step<\/h2><div id="postern-shield"/);
});

test("a page hook that throws lets nothing in", async () => {
  const { get, seen, errors } = await shieldedApp({ page: () => Promise.reject(new Error("no template")) });
  expect([(await get("/", PAGE)).status, seen, errors]).toEqual([500, [], ["no template"]]);
});

test.each(
  [
    ["/shop/item?id=1&a=%2F", "/shop/item?id=1&a=%2F"],
    ["//evil.test/x", "/"],
    ["/\\evil.test", "/"],
    ["http://evil.test//evil.test", "/"],
    [`/long?${"a".repeat(5000)}`, "/long"],
  ].map(([sent, back]) => [sent.slice(0, 30), sent, back]),
)("the return address of %s is sealed and local", async (_, sent, back) => {
  const site = await shieldedApp({}, ASKS);
  expect((await withoutScripts(site, await site.get(sent, PAGE))).headers.location).toBe(back);
});

test.each(["javascript:alert(1)", "//evil.test", "https://evil.test"])(
  "the return address %s is ignored",
  async (to) => {
    const site = await shieldedApp({}, ASKS);
    const address = () => `/.postern/form?to=${encodeURIComponent(to)}`;
    expect((await withoutScripts(site, await site.get("/a", PAGE), { address })).headers.location).toBe("/");
  },
);

test("without scripts and without cookies the visitor is told so, and not sent round again", async () => {
  const site = await shieldedApp({}, ASKS);
  const { status, text } = await withoutScripts(site, await site.get("/a", PAGE), { keepsCookie: false });
  expect([status, text.includes("did not keep this site"), text.includes("refresh")]).toEqual([403, true, false]);
});

test("a strength that needs scripts says so", async () => {
  const { text } = await (await shieldedApp({ strength: "hard" })).get("/", PAGE);
  expect(text).toContain("<noscript><p>This page needs JavaScript.</p></noscript>");
});

test("a refused post keeps its fields as text, but only if it came from this origin", async () => {
  const { get } = await shieldedApp();
  const body = String(new URLSearchParams({ text: '"><script>é' }));
  const own = await get("/comment", SAME_ORIGIN, { body });
  expect(own.text).toContain('<input type="hidden" name="text" value="&quot;&gt;&lt;script&gt;é">');
  expect([own.status, own.headers["x-frame-options"]]).toEqual([403, "SAMEORIGIN"]);
  const foreign = await get("/comment", { ...SAME_ORIGIN, "sec-fetch-site": "cross-site" }, { body });
  expect(foreign.text).toMatch(/Your form was not sent.*data-onward="stay"/s);
  expect(foreign.text).not.toContain('name="text"');
  for (const unkept of ["text=caf%E9", `text=${"a".repeat(70_000)}`]) {
    expect((await get("/comment", SAME_ORIGIN, { body: unkept })).text).toContain('data-onward="reload"');
  }
});

test("it works behind Express's body parsers, and below a public prefix", async () => {
  const gate = createGate({ secret: SECRET, challenge: auto({ minBits: 1 }), publicPrefix: "/shop", csrf: false });
  const shield = createShield(gate, { crawlers: [] });
  const app = express().use(express.urlencoded(), express.json(), shield.middleware, (_req, res) => res.send("in"));
  const { url } = await serveNode(app);
  const { text } = await ask(url, "/comment", { headers: SAME_ORIGIN, body: "text=hello" });
  expect(text).toMatch(/src="\/shop\/\.postern\/gate\/widget\.js".*name="text" value="hello"/s);
  const headers = { ...PAGE, "content-type": "application/json" };
  expect((await ask(url, "/", { headers: { cookie: await earnCookie(url, "shield", headers) } })).text).toBe("in");
});

test("shield.fetch guards a Hono app, leaves its body readable, and renews beside its cookies", async () => {
  const clock = { now: Date.now() };
  const gate = createGate({ secret: SECRET, challenge: auto({ minBits: 1 }), now: () => clock.now });
  const shield = createShield(gate, { crawlers: [] });
  const app = new Hono().all("*", async (c) =>
    c.text(`${c.req.header("x-postern-status")} ${await c.req.text()}`, 200, { "set-cookie": "own=1" }),
  );
  const fetch = (request, { incoming }) => shield.fetch(request, app.fetch, { ip: incoming.socket.remoteAddress });
  const url = await new Promise((resolve) => {
    const server = serve({ fetch, port: 0, hostname: "127.0.0.1" }, ({ port }) => resolve(`http://127.0.0.1:${port}`));
    onTestFinished(() => server.close());
  });
  expect((await ask(url, "/", { headers: PAGE })).status).toBe(403);
  const headers = { ...PAGE, cookie: await earnCookie(url), "x-postern-status": "forged" };
  clock.now += 4 * 86_400_000;
  const reply = await ask(url, "/", { headers, body: "hello" });
  expect(reply.text).toBe("passed hello");
  expect(reply.headers["set-cookie"].map((cookie) => cookie.split("=")[0])).toEqual(["own", "postern_shield1"]);
});

test("an upgrade listener can ask the shield about its socket", async () => {
  const shield = createShield(createGate({ secret: SECRET, challenge: auto({ minBits: 1 }) }), { crawlers: [] });
  const { server, url } = await serveNode((req, res) => shield.middleware(req, res, () => res.end()));
  server.on("upgrade", (req, socket) => shield.middleware(req, socket, () => socket.end("HTTP/1.1 418 In\r\n\r\n")));
  const status = async (more) =>
    (await ask(url, "/", { headers: { connection: "upgrade", upgrade: "websocket", ...more } })).status;
  expect([await status(), await status({ cookie: await earnCookie(url) })]).toEqual([403, 418]);
});

test("the manual's sample runs", async () => {
  const source = recipe("docs/shield.md", "app.use(shield.middleware)");
  const url = await startApp(["--input-type=module", "-e", source], { env: { POSTERN_SECRET: SECRET } });
  expect((await ask(url, "/")).status).toBe(403);
  expect((await ask(url, "/", { headers: { cookie: await earnCookie(url) } })).text).toBe("You have passed");
});
