// What version 1 of each format wrote, with throwaway keys. Every later release must open it: never remake these files.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { expect, test } from "vitest";
import * as postern from "../src/index.ts";
import { imagePool } from "../src/node/index.ts";
import { readAdmin } from "../src/server/console/admin.ts";
import { openSqlite } from "../src/sql/sqlite.ts";
import { outcome, testGate } from "./support/gates.ts";
import { tempFolder } from "./support/run.ts";
import { startServer } from "./support/server.ts";

const read = (name) => readFileSync(new URL(`fixtures/version-1/${name}`, import.meta.url), "utf8");
const samples = JSON.parse(read("samples.json"));
const KINDS = { ...postern };
const client = { userAgent: "Browser", session: "ada" };

// The store that stamped the samples is gone, so this one takes any stamp.
const gateFor = (challenge) =>
  testGate({ challenge, store: { ...postern.memoryStore(), claim: async () => "claimed" } }).gate;

test.each(Object.keys(samples.challenges))("a live %s token still passes", async (kind) => {
  expect(await outcome(gateFor(KINDS[kind]()).verify({ ...samples.challenges[kind], client }))).toBe("ok");
});

test("a pass keeps its data and its bindings, and a cookie is still remembered", async () => {
  const gate = gateFor(postern.math());
  expect(await gate.verify({ token: samples.pass, client })).toMatchObject({ ok: true, data: { plan: "pro" } });
  expect(await outcome(gate.verify({ token: samples.pass }))).toBe("mismatch");
  const request = new Request("http://app.test/", { method: "POST", headers: { cookie: samples.cookie } });
  expect((await postern.createGuard(gate).route({ remember: 60 }).check(request)).verdict.kind).toBe("remembered");
});

test("a pool still gives its answers", async () => {
  const { manifest, key, picture, answer } = samples.pool;
  const folder = join(tempFolder(), "pool");
  mkdirSync(join(folder, "pictures"), { recursive: true });
  writeFileSync(join(folder, "pool.json"), JSON.stringify(manifest));
  writeFileSync(join(folder, "pictures", picture), "");
  writeFileSync(`${folder}.key`, key);
  const gate = gateFor(await imagePool(folder));
  expect(await outcome(gate.verify({ ...(await gate.issue()), answer }))).toBe("ok");
});

test("a server's database keeps its site, its admin and its counts", async () => {
  const file = join(tempFolder(), "postern.db");
  new Database(file).exec(read("database.sql"));
  const { services } = await startServer({ sql: openSqlite(file) });
  const { site } = await services.sites.bySecret(samples.site.secret);
  expect(site).toMatchObject({ key: samples.site.siteKey, hostnames: ["shop.test"], settings: { challenge: "math" } });
  expect(await readAdmin(services.sql)).toMatchObject({ generation: 1 });
  expect(await services.sql.query("SELECT outcome, count FROM postern_stats")).toEqual([
    { outcome: "issued", count: 1 },
  ]);
});
