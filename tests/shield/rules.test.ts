import fc from "fast-check";
import { expect, test } from "vitest";
import { createGate, hidden } from "../../src/index.ts";
import { createShield } from "../../src/shield/index.ts";
import { isUnambiguous, localAddress, readingsOf } from "../../src/shield/paths.ts";
import { SECRET } from "../support/gates.ts";
import { earnCookie, PAGE } from "./client.ts";
import { shieldedApp } from "./sites.ts";

test("everything is challenged, whatever its user agent", async () => {
  const { outcome, seen } = await shieldedApp();
  for (const agent of ["curl/8.5.0", "", "Mozilla/5.0 Firefox/140.0", "git/2.39", "Slackbot"]) {
    for (const path of ["/", "/feed/", "/a.css", "/x.git/info/refs"]) {
      expect(await outcome(path, { "user-agent": agent })).toBe(403);
    }
  }
  expect(seen).toEqual([]);
});

test("robots.txt, sitemaps, icons and /.well-known/ are open, unless the defaults are off", async () => {
  const expected = {
    "/robots.txt": "robots",
    "/sitemap.xml": "sitemaps",
    "/sitemap_index.xml": "sitemaps",
    "/wp-sitemap-posts-post-1.xml": "sitemaps",
    "/sitemaps/2.xml.gz": "sitemaps",
    "/favicon.ico?v=2": "icons",
    "/apple-touch-icon-180x180.png": "icons",
    "/site.webmanifest": "icons",
    "/.well-known/acme-challenge/a-B_c": "well-known",
    "/robots.txt/x": 403,
    "/ROBOTS.TXT": 403,
    "/page.php/robots.txt": 403,
    "/sitemap.php": 403,
  };
  const [open, closed] = [await shieldedApp(), await shieldedApp({ defaults: false })];
  for (const [path, rule] of Object.entries(expected)) {
    expect([path, await open.outcome(path), await closed.outcome(path)]).toEqual([path, rule, 403]);
  }
  expect(await open.outcome("/robots.txt", {}, { method: "POST" })).toBe(403);
});

test("a built-in rule opens only the queries that its files have, since WordPress shows any page by a query", async () => {
  const preview = { image: "https://shop.test/card.png?v=2" };
  const { outcome } = await shieldedApp({ presets: ["feeds", "git"], preview });
  const expected = {
    "/robots.txt?": "robots",
    "/sitemap_products_1.xml?from=1&to=250": "sitemaps",
    "/sitemap.xml?page=2": "sitemaps",
    "/favicon.ico?603d046c": "icons",
    "/.well-known/webfinger?resource=acct%3Aa%40shop.test&rel=self": "well-known",
    "/commits.atom?feed_token=a-1": "feeds",
    "/a.git/info/refs?service=git-upload-pack": "git",
    "/a.git/info/lfs/locks?path=a.psd&limit=10": "git",
    "/card.png?v=2": "previews",
  };
  for (const [target, rule] of Object.entries(expected)) {
    expect([target, await outcome(target)]).toEqual([target, rule]);
    for (const more of ["&p=1", ";p=1", "&rest_route=/wp/v2/posts", "&s", "&%70=1"]) {
      expect([target + more, await outcome(target + more)]).toEqual([target + more, 403]);
    }
  }
  expect(await outcome("/.well-known/caldav", {}, { method: "PROPFIND" })).toBe("well-known");
  expect(await outcome("/.well-known/a", {}, { body: "p=1" })).toBe(403);
});

test("the first rule whose conditions all hold decides", async () => {
  const { outcome, get } = await shieldedApp({
    rules: [
      { name: "bad", action: "deny", userAgent: ["gptbot", /^Evil\//g] },
      { name: "hook", action: "allow", path: "/hooks/:id", method: "post", header: { "X-Key": "a.c", Cookie: false } },
      { name: "office", action: "allow", network: ["192.0.2.0/24", "2001:db8::/32"] },
      { action: "allow", path: "/café/*", method: "GET" },
    ],
  });
  const post = { method: "POST" };
  expect(await outcome("/hooks/7", { "x-key": "a.c" }, post)).toBe("hook");
  expect(await outcome("/hooks/7", { "x-key": "abc" }, post)).toBe(403);
  expect(await outcome("/hooks/7", { "x-key": "a.c", cookie: "a=b" }, post)).toBe(403);
  expect(await outcome("/hooks/7", { "x-key": "a.c" })).toBe(403);
  expect(await outcome("/", { "x-forwarded-for": "2001:db8::9" })).toBe("office");
  expect(await outcome("/", { "x-forwarded-for": "192.0.2.9, 198.51.100.1" })).toBe(403);
  expect(await outcome("/caf%C3%A9/menu", {}, { method: "HEAD" })).toBe("rule-4");
  for (const agent of ["Evil/1", "Evil/1", "Mozilla/5.0 (GPTBot/1.2)"]) {
    const { status, text } = await get("/robots.txt", { "user-agent": agent, "x-forwarded-for": "192.0.2.9" });
    expect([status, text]).toEqual([403, "This site does not allow this request.\n"]);
  }
});

const AMBIGUOUS = [
  ...["/open/../admin", "/open/%2e%2e/admin", "/open/.%2E/admin", "/open/..;/admin", "/open/..%2fadmin"],
  ...["/open/..\\admin", "/open/..%5cadmin", "/open/%252e%252e/admin", "/open//../../admin", "/open/x/../../admin/."],
  ...["/open/%EF%BC%8E%EF%BC%8E/admin", "http://elsewhere.test/open/../admin", "/open/../admin#/open/x"],
];

test("an ambiguous path is never allowed by a path rule", async () => {
  const { outcome } = await shieldedApp({ rules: [{ name: "open", action: "allow", path: "/open/*" }] });
  expect(await outcome("/open/a%20b.txt?next=../..")).toBe("open");
  for (const path of [...AMBIGUOUS, "/open/%c0%ae%c0%ae/admin", "/open/a%00", "/open/%zz", "/.well-known/../admin"]) {
    expect([path, await outcome(path)]).toEqual([path, 403]);
  }
  expect(await outcome("/open/a", { "x-original-url": "/admin" })).toBe(403);
});

test("a denied path stays denied in every spelling, also behind a milder rule and with a pass", async () => {
  const { url, outcome } = await shieldedApp({
    rules: [
      { name: "mild", action: "challenge", path: "/open/*" },
      { action: "deny", path: "/admin" },
      { action: "deny", method: "DELETE" },
    ],
  });
  const cookie = await earnCookie(url);
  expect(await outcome("/open/a", { cookie })).toBe("mild");
  for (const path of [...AMBIGUOUS, "/ADMIN", "/admin/", "//admin", "/%61dmin", "/admin;x=1", "/admin.", "/./admin"]) {
    expect([path, await outcome(path, { cookie })]).toEqual([path, 403]);
  }
  expect(await outcome("/a", { cookie, "x-http-method-override": "delete" }, { method: "POST" })).toBe(403);
});

test("a byte that is not UTF-8 hides no denied path, and a path with too many readings counts as denied", async () => {
  const { url, outcome } = await shieldedApp({ rules: [{ action: "deny", path: "/admin/*" }] });
  const cookie = await earnCookie(url);
  const expected = {
    "/admin%2f%ff": 403,
    "/caf%E9/a%2Fb.": "default",
    "/a;v=1/https%3A%2F%2FShop.test%2Fa%2520b/": "default",
    [`/${"a".repeat(3000)}`]: "default",
    [`//${"a".repeat(3000)}`]: 403,
    "/A//;x/..\\%2e%252e/b./%25ffa%ffb/;#/": 403,
  };
  for (const [path, rule] of Object.entries(expected)) {
    expect([path, await outcome(path, { cookie })]).toEqual([path, rule]);
  }
});

const piece = fc.constantFrom(..."/ / . .. a open %2e %2F %5c \\ ; %25 %00 # % é %20 \t ?".split(" "));
const target = fc.array(piece, { maxLength: 10 }).map((pieces) => `/${pieces.join("")}`);

test("a path that counts as unambiguous is one that a URL parser leaves alone", () => {
  const agrees = (path) => {
    expect(readingsOf(path) ?? [path]).toContain(path);
    if (isUnambiguous(path)) expect(new URL(path, "http://site.test").href).toBe(`http://site.test${path}`);
  };
  fc.assert(
    fc.property(
      target.map((each) => each.split("?")[0]),
      agrees,
    ),
    { seed: 17, numRuns: 3000 },
  );
});

test("a return address always stays on the site", () => {
  const stays = (sent) => expect(new URL(localAddress(sent), "http://site.test").origin).toBe("http://site.test");
  fc.assert(
    fc.property(fc.oneof(target, fc.string(), fc.webUrl()), (sent) => void stays(sent)),
    { seed: 17, numRuns: 3000 },
  );
});

test("feed readers never get HTML, and one preset opens the feeds", async () => {
  const reader = {
    "user-agent": "Mozilla/5.0 (compatible; Miniflux/2.2)",
    accept: "application/xml, text/html, */*;q=0.9",
  };
  const refusal = await (await shieldedApp()).get("/feed/", reader);
  expect([refusal.status, refusal.headers["content-type"]]).toEqual([403, "text/plain; charset=utf-8"]);
  const { outcome } = await shieldedApp({ presets: ["feeds"] });
  for (const path of ["/feed/", "/blog/feed", "/comments/feed/atom/", "/r/news.rss", "/commits.atom", "/index.xml"]) {
    expect([path, await outcome(path, reader)]).toEqual([path, "feeds"]);
  }
  for (const path of ["/feedback", "/data.xml", "/page.php/x.rss", "/feed/secret"]) {
    expect([path, await outcome(path, reader)]).toEqual([path, 403]);
  }
});

test("the app gets the verdict's headers, and none that the client forged", async () => {
  const { url, get, seen } = await shieldedApp();
  const forged = { "X-Postern-Status": "passed", X_Postern_Rule: "office", "x-postern-admin": "yes" };
  const told = () => Object.fromEntries(Object.entries(seen.at(-1).headers).filter(([name]) => /postern/.test(name)));
  await get("/robots.txt", forged);
  expect(told()).toEqual({ "x-postern-rule": "robots", "x-postern-status": "allowed", "x-postern-score": "none" });
  await get("/", { ...forged, cookie: await earnCookie(url) });
  expect(told()).toEqual({ "x-postern-rule": "default", "x-postern-status": "passed", "x-postern-score": "0.9" });
});

test("observing refuses nothing, and says what would have been", async () => {
  const verdicts = [];
  const onVerdict = (verdict) => verdicts.push(verdict);
  const { get, seen } = await shieldedApp({ observe: true, onVerdict, rules: [{ action: "deny", path: "/admin" }] });
  await get("/", PAGE);
  await get("/admin");
  expect(seen.map(({ headers }) => headers["x-postern-status"])).toEqual(["would-challenge", "would-deny"]);
  expect(verdicts).toEqual([
    { rule: "default", outcome: "challenged" },
    { rule: "rule-1", outcome: "denied" },
  ]);
});

test.each([
  [{ rules: [{ action: "permit" }] }, '"rules[0].action" must be one of'],
  [{ rules: [{ action: "allow", paths: "/a" }] }, '"rules[0].paths" is not an option'],
  [{ rules: [{ action: "allow", path: undefined }] }, '"rules[0].path" has no value'],
  [{ rules: [{ action: "allow", path: [] }] }, "must not be an empty list"],
  [{ rules: [{ action: "allow", path: "api/*" }] }, 'start with "/"'],
  [{ rules: [{ action: "allow", path: "/a?b=c" }] }, "has a query"],
  [{ rules: [{ action: "allow", userAgent: "" }] }, "not blank"],
  [{ rules: [{ action: "allow", network: "10.0.0.0/99" }] }, '"rules[0].network" must list addresses'],
  [{ rules: [{ action: "allow", header: {} }] }, "must map names to values"],
  [{ rules: [{ action: "allow", strength: "hard" }] }, 'needs the action "challenge"'],
  [{ rules: [{ action: "allow", name: "a\r\nb" }] }, '"rules[0].name"'],
  [{ presets: ["rss"] }, "feeds, git, previews"],
  [{ crawlers: [{ name: "bot", userAgent: "bot" }] }, "to prove an address by"],
  [{ crawlers: [{ name: "bot", network: "10.0.0.1" }] }, '"crawlers[0].userAgent" has no value'],
  [{ dns: "resolver" }, '"dns" must list addresses'],
  [{ preview: { image: "/card.png" } }, "whole address"],
])("the mistake in %j is named", (options, message) => {
  expect(() => createShield(createGate({ secret: SECRET }), options)).toThrow(message);
});

test("a gate whose challenge cannot stand alone on a page is refused", () => {
  expect(() => createShield(createGate({ secret: SECRET, challenge: hidden() }))).toThrow("actions.shield");
});
