import { copyFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { openSqlite } from "../../src/sql/sqlite.ts";
import { sqliteStore } from "../../src/stores/sqlite.ts";
import { runModule, tempFolder } from "../support/run.ts";
import { lifetime, testSharedStore, times } from "./shared.ts";

let path = "";
beforeEach(() => {
  path = join(tempFolder(), "store.db");
});

function open(options, file = path) {
  const store = sqliteStore(file, options);
  onTestFinished(() => store.close());
  return store;
}

function query(text) {
  const sql = openSqlite(path);
  return sql.query(text).finally(() => sql.close());
}

const inProcess = (source) =>
  runModule(
    `import { sqliteStore } from ${JSON.stringify(new URL("../../src/stores/sqlite.ts", import.meta.url))};
    const path = ${JSON.stringify(path)};
    ${source}`,
    { flags: ["--import=tsx", "--expose-gc"] },
  );

testSharedStore(open, () => query("DELETE FROM postern_spent"));

test("processes that start together on an empty file all work, and each token passes once", async () => {
  const source = `const { readdirSync, writeFileSync } = await import("node:fs");
    writeFileSync(path + ".ready" + process.pid, "");
    while (readdirSync(${JSON.stringify(join(path, ".."))}).filter((name) => name.includes(".ready")).length < 4)
      await new Promise((resolve) => setTimeout(resolve, 5));
    const store = sqliteStore(path, { timeout: 30 });
    const life = { stamp: await store.stamp(), expiresAt: 1000 };
    let won = 0;
    for (let i = 0; i < 300; i++) if ((await store.claim("id" + i, life, 0)) === "claimed") won++;
    console.log(String(won));`;
  const wins = await times(4, () => inProcess(source));
  expect(wins.reduce((sum, won) => sum + Number(won), 0)).toBe(300);
});

test("rejects while another connection holds the lock, and commits again afterwards", async () => {
  const store = open({ timeout: 0.05 });
  const life = await lifetime(store);
  const other = new Database(path);
  onTestFinished(() => void other.close());
  other.exec("BEGIN IMMEDIATE");
  await expect(store.claim("a", life, 0)).rejects.toThrow(/locked.*End its transaction/);
  other.exec("COMMIT");
  expect(await store.claim("a", life, 0)).toBe("claimed");
  expect(await open().claim("a", life, 0)).toBe("spent");
});

test("an idle store removes its counters and ids", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const store = open();
  await store.claim("a", await lifetime(store), Date.now());
  await store.increment("address", 60_000, Date.now());
  const rows = "SELECT id FROM postern_spent WHERE id <> '' UNION ALL SELECT name FROM postern_counters";
  await vi.advanceTimersByTimeAsync(59_000);
  expect(await query(rows)).toHaveLength(2);
  await expect.poll(() => vi.advanceTimersByTimeAsync(15_000).then(() => query(rows))).toEqual([]);
  await expect.poll(() => vi.advanceTimersByTimeAsync(15_000).then(() => vi.getTimerCount())).toBe(0);
});

test("a counter of 30 days outlasts sweeps, a restart and a reboot", async () => {
  const [now, month] = [Date.now(), 30 * 86_400_000];
  const first = open();
  await Promise.all([first.stamp(), first.increment("long", month, now), first.increment("short", 1000, now)]);
  first.close();
  await query("UPDATE postern_spent SET boot = 'earlier'");
  const second = open();
  expect(await second.increment("long", month, now + month - 1)).toEqual({ count: 2, resetAt: now + month });
  await expect.poll(() => query("SELECT name FROM postern_counters")).toEqual([{ name: "long" }]);
});

test("simultaneous claims share one commit, and each is answered after it", async () => {
  const store = open();
  const life = await lifetime(store);
  const other = new Database(path);
  onTestFinished(() => void other.close());
  const committed = () => other.prepare("SELECT COUNT(*) AS ids FROM postern_spent WHERE id <> ''").all()[0].ids;
  expect(await times(50, (index) => store.claim(`id${index}`, life, 0).then(committed))).toEqual(Array(50).fill(50));
});

test("a write that breaks a constraint fails alone, and one that ends the transaction fails all", async () => {
  const sql = openSqlite(path);
  onTestFinished(() => sql.close());
  await sql.migrate("part", ["CREATE TABLE t (a TEXT PRIMARY KEY)"]);
  const insert = async (how, ...values) =>
    (await Promise.allSettled(values.map((value) => sql.query(`INSERT ${how} INTO t VALUES ($1)`, [value])))).map(
      ({ status }) => status,
    );
  expect(await insert("", "a", "a", "b")).toEqual(["fulfilled", "rejected", "fulfilled"]);
  expect(await insert("OR ROLLBACK", "c", "a", "d")).toEqual(["rejected", "rejected", "rejected"]);
  expect(await query("SELECT a FROM t")).toEqual([{ a: "a" }, { a: "b" }]);
});

test("after close, calls reject and the main file alone holds everything", async () => {
  const store = open();
  const life = await lifetime(store);
  await store.claim("a", life, 0);
  store.close();
  await expect(store.stamp()).rejects.toThrow("closed");
  copyFileSync(path, `${path}.copy`);
  expect(await open({}, `${path}.copy`).claim("a", life, 0)).toBe("spent");
});

test("a closed store lets go of its file", async () => {
  await inProcess(`const store = globalThis.kept = sqliteStore(path);
    await store.stamp();
    store.close();
    for (let i = 0; i < 3; i++) await new Promise((resolve) => setTimeout(resolve, 20, gc()));
    process.kill(process.pid, "SIGKILL");`).catch((error) => expect(error.signal).toBe("SIGKILL"));
  expect([existsSync(path), existsSync(`${path}-shm`)]).toEqual([true, false]);
});

test.runIf(process.platform === "linux")("tokens from before the machine started are expired", async () => {
  const life = await lifetime(open());
  await query("UPDATE postern_spent SET boot = 'earlier'");
  expect(await open().claim("a", life, 0)).toBe("expired");
});

test("refuses a newer schema, and tries again on the next call", async () => {
  await open().stamp();
  await query("UPDATE postern_versions SET version = version + 1");
  const store = open();
  await expect(store.stamp()).rejects.toThrow("Upgrade Postern");
  await query("UPDATE postern_versions SET version = version - 1");
  expect(await store.stamp()).toBeTypeOf("string");
});

test("names a mistaken option", () => {
  expect(() => sqliteStore("")).toThrow('"path"');
  expect(() => sqliteStore(path, { timeOut: 1 })).toThrow('"timeOut"');
});
