import { once } from "node:events";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { openSqlite } from "../../src/sql/sqlite.ts";
import { describeRedis } from "../support/databases.ts";
import { freePort } from "../support/run.ts";
import { ANSWERABLE, earnPass, inFlight, installation, passes, withPeers } from "./processes.ts";

const modeOf = (...path) => statSync(join(...path)).mode & 0o777;

test("the first run needs no options and shows a password, and the second keeps its secret and counts", async () => {
  const { cwd, serve, addSite, json } = installation({ NODE_ENV: "production" });
  const first = await serve();
  expect(first.url).toMatch(/^http:\/\/127\.0\.0\.1:[1-9]/);
  expect(first.output()).toMatch(/Password: +\S{12}/);
  expect([modeOf(cwd, "postern-data"), modeOf(cwd, "postern-data/postern.db")]).toEqual([0o700, 0o600]);
  expect([await first.status("/healthz"), await first.status("/readyz")]).toEqual([200, 200]);
  const { siteKey } = await addSite();
  const { token } = await (await fetch(`${first.url}/captcha?sitekey=${siteKey}`)).json();
  expect(await first.stop("SIGINT")).toBe(0);
  const sql = openSqlite(join(cwd, "postern-data/postern.db"));
  expect(await sql.query("SELECT outcome, count FROM postern_stats")).toEqual([{ outcome: "issued", count: 1 }]);
  sql.close();

  const second = await serve("--demo");
  expect(second.output()).not.toContain("Password");
  const body = JSON.stringify({ token, answer: "certainly not this" });
  const reply = await fetch(`${second.url}/captcha/solve?sitekey=${siteKey}`, { method: "POST", body });
  expect((await reply.json()).reason).toBe("wrong");
  expect(await (await fetch(second.url)).text()).toContain("<postern-captcha");
  expect(first.output()).not.toContain((await json("admin", "reset")).password);
});

test("changes to sites reach a running server", async () => {
  const { serve, addSite, json } = installation(ANSWERABLE);
  const server = await serve();
  const site = await addSite();
  expect(Object.keys(site)).toEqual(["siteKey", "secret"]);
  const works = async (keys) => passes(server, keys, await earnPass(server, site));
  expect(await works(site)).toBe(true);
  expect(await json("site", "list")).toMatchObject([{ name: "Shop", siteKey: site.siteKey, hostnames: ["shop.test"] }]);

  const second = await json("site", "rotate", "Shop");
  expect([await works(second), await works(site)]).toEqual([true, true]);
  const third = await json("site", "rotate", site.siteKey, "--overlap", "0");
  expect([await works(third), await works(second), await works(site)]).toEqual([true, false, false]);
  await json("site", "remove", "Shop");
  await expect.poll(() => server.status(`/captcha?sitekey=${site.siteKey}`)).toBe(400);
});

test.each(["site list", "site rotate a", "site remove a", "admin reset"])("%s creates no database", async (words) => {
  const { cwd, cli } = installation();
  const { code, stderr } = await cli(...words.split(" "), "--data", "typo");
  expect([code, existsSync(join(cwd, "typo"))]).toEqual([1, false]);
  expect(stderr).toContain("There is no database in");
});

test("init never overwrites, and serve reports a mistake in the file", async () => {
  const { cwd, cli } = installation();
  expect((await cli("--version")).stdout).toBe(`${manifest.version}\n`);
  expect((await cli("init")).code).toBe(0);
  writeFileSync(join(cwd, "postern.yaml"), "\nttl: long\n");
  expect((await cli("init")).code).toBe(1);
  expect(readFileSync(join(cwd, "postern.yaml"), "utf8")).toBe("\nttl: long\n");
  expect((await cli("serve")).stderr).toContain('postern.yaml, line 2: "ttl" must be');
});

test("a port in use is a clear error, and does not use up the first password", async () => {
  const { port } = new URL((await installation().serve()).url);
  const { cli, serve } = installation();
  expect(await cli("serve", "--port", port)).toMatchObject({ code: 1, stderr: expect.stringContaining("is in use") });
  expect((await serve()).output()).toContain("Password");
});

test.each([
  ["POSTERN_DATABASE", "postgres"],
  ["POSTERN_REDIS", "redis"],
])("%s to a closed port fails without showing the password", async (name, scheme) => {
  const { code, stderr } = await installation({ [name]: `${scheme}://a:hunter2@127.0.0.1:${await freePort()}` }).cli(
    "serve",
  );
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^postern: Cannot connect(?!.*hunter2).*\n$/)]);
});

test("a missing client is named", async () => {
  const [program, address] = [withPeers(), `127.0.0.1:${await freePort()}`];
  const failure = async (variables) => (await installation(variables, program).cli("serve")).stderr;
  expect(await failure({ POSTERN_DATABASE: `postgres://${address}` })).toContain("npm install pg");
  expect(await failure({ POSTERN_REDIS: `redis://${address}` })).toContain("npm install ioredis");
});

describeRedis("without ioredis", (redis) => {
  test("the redis package serves, and reconnects", async () => {
    const server = await installation({ POSTERN_REDIS: redis.url }, withPeers("redis")).serve();
    await redis.stop();
    expect(await server.status("/readyz")).toBe(503);
    await redis.start();
    await expect.poll(() => server.status("/readyz")).toBe(200);
    expect(await server.stop()).toBe(0);
  });
});

test("logs and metrics count a verification, and hold nothing of the request", async () => {
  const { serve, addSite } = installation({ ...ANSWERABLE, POSTERN_LOG_LEVEL: "debug" });
  const [site, server] = [await addSite('A "shop"'), await serve()];
  const pass = await earnPass(server, site);
  const headers = { "x-forwarded-for": "192.0.2.7" };
  await server.status(`/recaptcha/api/siteverify?secret=${site.secret}&response=${pass}`);
  await server.status(`/captcha/media/${pass}?sitekey=${site.siteKey}`, { headers });
  const metrics = await (await fetch(`${server.url}/metrics`)).text();
  expect(metrics).toContain('postern_verdicts_total{site="A \\"shop\\"",stage="verify",outcome="ok"} 1');
  expect(await server.status("/metrics", { headers })).toBe(401);
  await server.stop();
  expect(server.logs()).toContainEqual(expect.objectContaining({ route: "verify", status: 200 }));
  const written = JSON.stringify(server.logs()) + metrics;
  for (const text of [pass, site.secret, "192.0.2.7", "127.0.0.1"]) expect(written).not.toContain(text);
});

test.each([
  [{ POSTERN_METRICS_TOKEN: "sixteen-letters!" }, [401, 200]],
  [{ POSTERN_TRUST_PROXY: "loopback" }, [401, 401]],
  [{ POSTERN_METRICS: "false" }, [404, 404]],
])("with %j, metrics without and with a token answer %j", async (variables, expected) => {
  const { status } = await installation(variables).serve();
  const headers = { authorization: "Bearer sixteen-letters!" };
  expect([await status("/metrics"), await status("/metrics", { headers })]).toEqual(expected);
});

test("shutdown fails readiness, stops listening, and finishes a request in flight", async () => {
  const { serve, addSite } = installation({ ...ANSWERABLE, POSTERN_DRAIN_DELAY: "2" });
  const [site, server] = [await addSite(), await serve()];
  const body = `secret=${site.secret}&response=${await earnPass(server, site)}`;
  const pending = await inFlight(server);
  const stopped = server.stop();
  await expect.poll(() => server.status("/readyz")).toBe(503);
  await expect.poll(() => server.status("/healthz").catch(() => "closed")).toBe("closed");
  const [response] = await once(pending.end(body), "response");
  expect(JSON.parse((await response.toArray()).join("")).success).toBe(true);
  expect(await stopped).toBe(0);
});

test("shutdown cuts off a request that never ends", async () => {
  const server = await installation({ POSTERN_SHUTDOWN_TIMEOUT: "0.2" }).serve();
  const cut = once(await inFlight(server), "error");
  expect(await server.stop()).toBe(0);
  await cut;
  expect(server.logs()).toContainEqual(expect.objectContaining({ message: "requests were cut off at the deadline" }));
});
