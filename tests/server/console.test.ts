import pg from "pg";
import { describe, expect, onTestFinished, test } from "vitest";
import { memoryStore } from "../../src/index.ts";
import { ensureAdmin, resetAdmin } from "../../src/server/console/admin.ts";
import { consoleRoutes } from "../../src/server/console/routes.ts";
import { pageSnippet, serverSnippets } from "../../src/server/console/snippets.ts";
import { HOUR } from "../../src/server/stats.ts";
import { postgresSql } from "../../src/sql/postgres.ts";
import { openSqlite } from "../../src/sql/sqlite.ts";
import { client, credential, start } from "../support/console.ts";
import { describePostgres } from "../support/databases.ts";
import { describeWith, findProgram } from "../support/programs.ts";
import { run } from "../support/run.ts";
import { startServer } from "../support/server.ts";

async function routesOf(services, siteKey) {
  const { routes } = await consoleRoutes(services);
  const lines = routes.map(
    ({ method, path }) => `${method === "ALL" ? "GET" : method} ${path.replace(":key", siteKey)}`,
  );
  return [...new Set(lines)].map((line) => line.split(" "));
}

const secretIn = ({ text }) => /id="new-secret"\s*>(.*?)</.exec(text)[1];

describe("access", () => {
  test("only one of several racing replicas gets the first credential", async () => {
    const sql = openSqlite(":memory:");
    const given = (await Promise.all([1, 2, 3].map(() => ensureAdmin(sql)))).filter(Boolean);
    expect(given).toEqual([{ user: "admin", password: expect.stringMatching(/^\w{24}$/) }]);
    expect(JSON.stringify(await sql.query("SELECT * FROM postern_admins"))).not.toContain(given[0].password);
  });

  test("no route but the login page and its style answers without a session", async () => {
    const { url, services, site } = await start();
    const routes = await routesOf(services, site.siteKey);
    const open = [];
    for (const [method, path] of routes) {
      const { headers } = await client(url).send(path, { method, headers: { cookie: "postern_session=made-up" } });
      if (headers.get("location") !== "/console/login") open.push(`${method} ${path}`);
      expect(headers.get("cache-control")).toBe("no-store");
      expect(headers.get("content-security-policy")).toContain("frame-ancestors 'none'");
    }
    expect(routes.length).toBeGreaterThan(18);
    expect(open).toEqual(["GET /console/console.css", "GET /console/login", "POST /console/login"]);
  });

  test("every POST needs its CSRF token, its own site and a small body", async () => {
    const { admin, services, site } = await start();
    const posts = (await routesOf(services, site.siteKey)).filter(([method]) => method === "POST");
    expect(posts.length).toBeGreaterThan(8);
    for (const [, path] of posts) {
      expect((await admin.post(path, { csrf: "" })).status, path).toBe(403);
      expect((await admin.post(path, {}, { "sec-fetch-site": "same-site" })).status, path).toBe(403);
      const css = "x".repeat(path.endsWith("/questions") ? 4_200_000 : 140_000);
      expect((await admin.post(path, { css }, { connection: "close" })).status, path).toBe(413);
    }
  });

  test("cookies are HttpOnly and SameSite, Secure behind https, and stored hashed", async () => {
    const { url, admin, services } = await start();
    const welcome = await admin.login(credential);
    for (const line of welcome.headers.getSetCookie()) expect(line).toMatch(/HttpOnly; SameSite=Strict$/);
    const proxied = await client(url, { "x-forwarded-proto": "https" }).login(credential);
    expect(proxied.headers.getSetCookie().map((line) => line.includes("Secure"))).toEqual([true, true, true]);
    const stored = JSON.stringify(await services.sql.query("SELECT * FROM postern_sessions"));
    expect(stored).not.toContain(admin.jar.get("postern_session").split("=")[1]);
  });

  test.each([
    ["logout", ({ admin }) => admin.post("/console/logout")],
    ["a reset", ({ services }) => resetAdmin(services.sql)],
    ["its expiry", ({ services }) => services.sql.query("UPDATE postern_sessions SET expires_at = 1")],
  ])("a session ends at %s", async (_, end) => {
    const server = await start();
    const copy = client(server.url, { cookie: server.admin.jar.get("postern_session") });
    expect(await copy.isIn()).toBe(true);
    await end(server);
    expect(await copy.isIn()).toBe(false);
  });

  test("a new password needs the current one, and logs out other browsers", async () => {
    const { url, admin } = await start();
    const other = client(url);
    await other.login(credential);
    const fields = { password: "a long new phrase", again: "a long new phrase" };
    expect((await admin.post("/console/account", { ...fields, current: "no" })).status).toBe(401);
    expect((await admin.post("/console/account", { ...fields, current: credential.password })).status).toBe(303);
    expect([await admin.isIn(), await other.isIn()]).toEqual([true, false]);
    expect((await other.login(credential)).status).toBe(401);
    expect((await other.login({ user: "admin", password: fields.password })).status).toBe(303);
  }, 30_000);

  test("guessing is limited, but locks out neither another address nor a known browser", async () => {
    const { url, admin } = await start({ gate: { trustProxy: "loopback" } });
    await admin.login(credential);
    const stranger = client(url);
    await stranger.send("/console/login");
    const guess = () => stranger.post("/console/login", { user: "admin", password: "guess" });
    const replies = await Promise.all(Array.from({ length: 12 }, guess));
    expect(replies.filter(({ status }) => status === 401).length).toBeLessThanOrEqual(10);
    expect((await stranger.login(credential)).status).toBe(429);
    expect((await admin.login(credential)).status).toBe(303);
    expect((await client(url, { "x-forwarded-for": "192.0.2.1" }).login(credential)).status).toBe(303);
  }, 30_000);
});

describe("status", () => {
  test("with the store down, the admin logs in and is told what to do", async () => {
    const down = () => Promise.reject(new Error("down"));
    const { admin, path, site } = await start({ store: { stamp: down, claim: down, increment: down, read: down } });
    expect((await admin.login(credential)).status).toBe(303);
    expect((await admin.send("/console")).text).toMatch(/Store unreachable.*Database reachable.*Check that it is/s);
    expect((await admin.post(`${path}/test`, site)).text).toContain("store does not answer");
  });

  test("a store that hangs counts as unreachable", async () => {
    const [real, state] = [memoryStore(), { hung: false }];
    const increment = (...given) => (state.hung ? new Promise(() => {}) : real.increment(...given));
    const { admin } = await start({ store: { stamp() {}, claim() {}, read() {}, increment } });
    state.hung = true;
    expect((await admin.send("/console")).text).toContain("Store unreachable");
  }, 30_000);

  test("a lost database gives advice and no data", async () => {
    const { admin, services } = await start();
    services.sql.query = () => Promise.reject(new Error("down"));
    const { status, text } = await admin.send("/console");
    expect([status, text.includes("database is running"), text.includes("Shop")]).toEqual([503, true, false]);
  });

  test("the key test names each mistake and leaves the counts alone", async () => {
    const { admin, path, site, addSite, services } = await start();
    const other = await addSite({ name: "Blog" });
    for (const [siteKey, secret, said] of [
      [site.siteKey, site.secret, "These keys work"],
      [site.secret, site.siteKey, "swapped"],
      ["pk_none", site.secret, "has that site key"],
      [site.siteKey, "sk_none", "No site has that secret"],
      [site.siteKey, other.secret, "belongs to “Blog”"],
    ]) {
      expect((await admin.post(`${path}/test`, { siteKey, secret })).text).toContain(said);
    }
    expect(await services.stats.read(0)).toEqual([]);
  });

  test("each period counts only its own hours", async () => {
    const { admin, path, site, services } = await start();
    const now = Math.floor(Date.now() / HOUR) * HOUR;
    for (const days of [0, 3, 20, 40]) services.stats.record(site.siteKey, "wrong", 1, now - days * 24 * HOUR);
    for (const [range, count] of Object.entries({ day: 1, week: 2, month: 3, constructor: 1 })) {
      expect((await admin.send(`${path}/activity?range=${range}`)).text).toContain(`Wrong <b>${count}</b>`);
    }
  });
});

describe("sites", () => {
  test("a secret is shown once, and reloading a rotation does not rotate again", async () => {
    const { admin, services } = await start();
    const added = await admin.post("/console/sites", { name: "Blog", hostnames: "blog.test" });
    const path = `/console/sites/${(await services.repository.get("Blog")).key}`;
    expect((await admin.send(`${path}/keys`)).text).not.toContain(secretIn(added));
    const fields = { overlap: "3600", version: /name="version" value="(\w+)"/.exec(added.text)[1] };
    const rotated = await admin.post(`${path}/rotate`, fields);
    expect((await admin.post(`${path}/rotate`, fields)).status).toBe(409);
    for (const page of [added, rotated]) expect((await services.sites.bySecret(secretIn(page))).site.name).toBe("Blog");
  });

  test("names and CSS stay text", async () => {
    const { admin, path } = await start();
    const text = `"'></textarea></title><img id=planted>`;
    const fields = { name: text, hostnames: "shop.test", css: text, containerClass: text, formSelector: text };
    expect((await admin.post(path, fields)).status).toBe(303);
    for (const page of [
      "/console",
      ...["", "/keys", "/install", "/activity", "/preview", "/remove"].map((tab) => path + tab),
    ]) {
      const reply = await admin.send(page);
      expect([reply.status, reply.text.includes("<img id")], page).toEqual([200, false]);
    }
    const odd = `http://a"'$b{c}`;
    expect([pageSnippet(odd, "pk"), ...Object.values(serverSnippets(odd))].join()).not.toMatch(/a"'|\$b/);
  });

  test("a refused form keeps what was typed", async () => {
    const { admin, path } = await start();
    const { status, text } = await admin.post(path, { name: "New", hostnames: "a.test", theme: "dark", match: "-1" });
    expect(status).toBe(400);
    expect(text).toMatch(/Which form must be from 0 to 1000.*value="New".*value="dark" selected/s);
    expect((await admin.post("/console/sites", { name: "Shop", hostnames: "b.test" })).text).toContain(
      'value="b.test"',
    );
  });

  test("defaults can be restored and a site removed", async () => {
    const { admin, path, site, services } = await start();
    await admin.post(path, { name: "Shop", hostnames: "shop.test", theme: "dark", mode: "off" });
    await admin.post(`${path}/defaults`);
    expect((await services.sites.byKey(site.siteKey)).site.settings).toMatchObject({ theme: "auto", mode: "off" });
    await admin.post(`${path}/remove`);
    expect(await services.sites.byKey(site.siteKey)).toBeUndefined();
    expect((await admin.send(path)).status).toBe(404);
  });

  test("the preview verifies a pass once", async () => {
    const { admin, path, site } = await start();
    const fields = { captcha_token: await site.pass() };
    expect((await admin.post(`${path}/preview`, fields)).text).toContain("Verified.");
    expect((await admin.post(`${path}/preview`, fields)).text).toContain("Refused: spent.");
  });
});

for (const [language, program, flag, call] of [
  ["Node", process.execPath, "-e", "captchaPassed(process.env.PASS).then((ok) => console.log(String(ok)))"],
  ["PHP", "php", "-r", "var_export(captcha_passed(getenv('PASS')));"],
  ["Python", "python3", "-c", "print(captcha_passed(os.environ['PASS']))"],
  ["Ruby", "ruby", "-e", "puts captcha_passed?(ENV['PASS'])"],
]) {
  describeWith(findProgram(program), language, `the ${language} snippet`, () => {
    test("accepts a pass and refuses its replay", async () => {
      const { url, addSite } = await startServer();
      const { secret, pass } = await addSite();
      const code = `${serverSnippets(url)[language].replace("<?php", "")}\n${call}`;
      const env = { PATH: process.env.PATH, POSTERN_SITE_SECRET: secret, PASS: await pass() };
      const verify = async () => (await run(program, [flag, code], { env })).toLowerCase();
      expect([await verify(), await verify()]).toEqual(["true", "false"]);
    }, 30_000);
  });
}

describePostgres("on PostgreSQL", (database) => {
  test("the admin logs in, changes a site and sees its counts", async () => {
    const pool = new pg.Pool({ connectionString: database.url });
    onTestFinished(() => pool.end());
    const { url, services, addSite } = await startServer({ sql: postgresSql(pool, 10) });
    const admin = client(url);
    expect((await admin.login(await ensureAdmin(services.sql))).status).toBe(303);
    const site = await addSite();
    await (await site.gate()).verify({ token: await site.pass() });
    await services.repository.update(site.siteKey, { name: "Renamed", hostnames: ["shop.test"] });
    await services.repository.rotate("Renamed");
    const { status, text } = await admin.send("/console");
    expect([status, text.includes("Renamed")]).toEqual([200, true]);
    expect(await services.stats.read(0, site.siteKey)).toContainEqual(
      expect.objectContaining({ outcome: "passed", count: 1 }),
    );
    const blog = await addSite({ name: "Blog" });
    await blog.pass();
    expect(await services.stats.unverified(0)).toEqual(new Map([[blog.siteKey, 1]]));
    await resetAdmin(services.sql);
    expect(await admin.isIn()).toBe(false);
  });
});
