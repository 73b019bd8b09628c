import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { pgbouncer, startPgBouncer } from "../support/database-servers.ts";
import { describePostgres } from "../support/databases.ts";
import { SECRET } from "../support/gates.ts";
import { describeWith } from "../support/programs.ts";
import { recipe } from "../support/recipes.ts";
import { runModule } from "../support/run.ts";
import { earnPass, installation, many, passes, serves } from "./processes.ts";
import { loggedErrors, startWithSite } from "./recovery.ts";

const POOL_SIZE = 10;

describePostgres("the server on PostgreSQL", (postgres) => {
  const BACK_ENDS = "SELECT pid FROM pg_stat_activity WHERE application_name = 'postern'";

  /** Verifies 60 passes, twenty a second, while `tables` are locked. Gives every back end that was seen meanwhile. */
  async function verifyUnderLock(url, tables) {
    const { server, site } = await startWithSite({ POSTERN_DATABASE: url });
    const earned = await many(60, () => vi.waitFor(() => earnPass(server, site), 15_000));
    const unlock = await postgres.lock(tables);
    const [answers, backEnds] = [[], new Set()];
    try {
      for (const pass of earned) {
        answers.push(passes(server, site, pass));
        const [rows] = await Promise.all([postgres.query(BACK_ENDS), sleep(50)]);
        for (const { pid } of rows) backEnds.add(pid);
      }
      expect(await Promise.all(answers)).toEqual(Array(60).fill(false));
    } finally {
      await unlock();
    }
    await expect.poll(() => serves(server, site)).toBe(true);
    for (const pass of earned) await expect.poll(() => passes(server, site, pass)).toBe(true);
    return { server, backEnds };
  }

  test("under a lock it keeps to its pool and names the cause, and every refused pass passes later", async () => {
    const { server, backEnds } = await verifyUnderLock(postgres.url, "postern_spent, postern_counters, postern_sites");
    expect(backEnds.size).toBeLessThanOrEqual(POOL_SIZE);
    expect(loggedErrors(server)).toContain("pg_locks");
  });

  test("a start waits longer than storeTimeout for its turn to migrate", async () => {
    await startWithSite({ POSTERN_DATABASE: postgres.url }).then(({ server }) => server.stop());
    const unlock = await postgres.lock("postern_versions");
    const starting = installation({ POSTERN_DATABASE: postgres.url, POSTERN_STORE_TIMEOUT: "1" }).serve();
    const waiting = "SELECT 1 FROM pg_stat_activity WHERE wait_event = 'relation' AND now() - query_start > '1.5 s'";
    try {
      await expect.poll(() => postgres.query(waiting)).toHaveLength(1);
    } finally {
      await unlock();
    }
    expect(await (await starting).status("/healthz")).toBe(200);
  });

  test("while the database is read-only it says so, and serves again afterwards", async () => {
    const { server, site, spent } = await startWithSite({ POSTERN_DATABASE: postgres.url });
    await postgres.setReadOnly(true);
    try {
      await expect.poll(() => server.status("/readyz")).toBe(503);
      await expect.poll(() => loggedErrors(server)).toContain("Connect to the primary");
    } finally {
      await postgres.setReadOnly(false);
    }
    await expect.poll(() => serves(server, site)).toBe(true);
    expect(await passes(server, site, spent)).toBe(false);
  });

  describeWith(pgbouncer, "PgBouncer", "through PgBouncer in transaction mode", () => {
    async function pooledUrl() {
      const pooler = await startPgBouncer(postgres);
      onTestFinished(() => pooler.remove());
      return pooler.url;
    }

    test("the documented Pool works, and its connections keep no setting of ours", async () => {
      await postgres.flush();
      const source = `import { createGate } from "postern";
        import { answerFor } from "postern/testing";
        const secret = "${SECRET}";
        ${recipe("docs/stores.md", "new pg.Pool").replace("createGate({", 'createGate({ challenge: (await import("postern")).question(),')}
        const { token } = await gate.issue();
        const attempt = { token, answer: await answerFor(gate, token) };
        const verdicts = [await gate.verify(attempt), await gate.verify(attempt)];
        const { rows } = await pool.query("SELECT name FROM pg_settings WHERE name LIKE '%timeout' AND source = 'session'");
        console.log(JSON.stringify([...verdicts.map(({ reason }) => reason ?? "ok"), rows]));
        await pool.end();`;
      const output = await runModule(source, { env: { ...process.env, DATABASE_URL: await pooledUrl() } });
      expect(JSON.parse(output)).toEqual(["ok", "spent", []]);
    });

    test("a claim that waited in the pooler's queue during a lock does not spend its pass", async () => {
      await verifyUnderLock(await pooledUrl(), "postern_spent");
    });
  });
});
