import pg from "pg";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { postgresSql } from "../../src/sql/postgres.ts";
import { postgresStore } from "../../src/stores/postgres.ts";
import { describePostgres } from "../support/databases.ts";
import { lifetime, recovered, testOutages, testSharedStore } from "./shared.ts";

describePostgres("postgresStore", (server) => {
  function connect(options) {
    const pool = new pg.Pool({ connectionString: server.url, max: 4, ...options });
    onTestFinished(() => pool.end());
    return pool;
  }
  function open(options) {
    const store = postgresStore(connect(), options);
    onTestFinished(() => store.close());
    return store;
  }
  beforeEach(() => server.flush());
  testSharedStore(open, () => server.query("TRUNCATE postern_spent"));
  testOutages(open, server);

  test("a clean restart keeps tokens, and a crash expires them", async () => {
    const store = open();
    const life = await lifetime(store);
    await store.claim("a", life, Date.now());
    await server.restart();
    await expect.poll(() => store.claim("a", life, Date.now())).toBe("spent");
    await server.crash();
    await server.start();
    await expect.poll(() => store.claim("a", life, Date.now())).toBe("expired");
  });

  test("a replay that waits on the sweep of its id is refused", async () => {
    const store = open({ timeout: 30 });
    const life = await lifetime(store);
    await server.query("INSERT INTO postern_spent VALUES ('a', $1)", [life.expiresAt]);
    const sweep = connect({ max: 1 });
    await sweep.query("BEGIN; DELETE FROM postern_spent WHERE id = 'a'");
    await sweep.query("UPDATE postern_spent SET expires_at = $1 WHERE id = ''", [life.expiresAt]);
    const replay = store.claim("a", life, Date.now());
    await expect.poll(() => server.query("SELECT 1 FROM pg_locks WHERE NOT granted")).toHaveLength(1);
    await sweep.query("COMMIT");
    expect(await replay).toBe("expired");
  });

  test("sweeps a backlog of ids and counters", async () => {
    const store = open();
    await store.stamp();
    await server.query(`INSERT INTO postern_spent SELECT n, n / 700 FROM generate_series(1, 2000) n;
      INSERT INTO postern_counters SELECT n, 1, n FROM generate_series(1, 2000) n`);
    await store.increment("k", 60_000, Date.now());
    const rows = "SELECT id FROM postern_spent UNION ALL SELECT name FROM postern_counters";
    await expect.poll(() => server.query(rows)).toEqual([{ id: "" }, { id: "k" }]);
  });

  test("creates its tables again in an emptied database", async () => {
    const store = open();
    const life = await lifetime(store);
    await server.flush();
    await recovered(store);
    expect(await store.claim("a", life, Date.now())).toBe("expired");
  });

  test("reads BIGINT as a number and leaves the pool's own parsing alone", async () => {
    const pool = connect();
    const text = "SELECT SUM(5::BIGINT) AS sum, COUNT(*) AS count";
    expect(await postgresSql(pool).query(text)).toEqual([{ sum: 5, count: 1 }]);
    expect((await pool.query(text)).rows).toEqual([{ sum: "5", count: "1" }]);
  });

  test("migrates all or nothing, and refuses a newer schema", async () => {
    const sql = postgresSql(connect());
    const first = "CREATE TABLE one (a TEXT)";
    await expect(sql.migrate("part", [first, "nonsense"])).rejects.toThrow("syntax");
    await sql.migrate("part", [first, "CREATE TABLE two (a TEXT)"]);
    await expect(sql.migrate("part", [first])).rejects.toThrow("Upgrade Postern");
  });
});

test("refuses a single client in place of a pool", () => {
  expect(() => postgresStore(new pg.Client())).toThrow('"pool"');
});
