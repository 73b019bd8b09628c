import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import Database from "libsql";
import { beforeEach, expect, test } from "vitest";
import { initdb } from "../support/database-servers.ts";
import { describePostgres, describeRedis } from "../support/databases.ts";
import { recipe } from "../support/recipes.ts";
import { run, tempFolder } from "../support/run.ts";
import { ANSWERABLE, earnPass, installation, passes, serves } from "./processes.ts";

const modeOf = (file) => statSync(file).mode & 0o777;

const COMMANDS = {
  async backup({ cli, cwd }) {
    expect(await cli("backup", "saved.db")).toMatchObject({ code: 0, stderr: "" });
    return join(cwd, "saved.db");
  },
  restore: async ({ cli }, file) => expect(await cli("restore", file)).toMatchObject({ code: 0, stderr: "" }),
};

/** Backs up a running server, spends a pass that is older than the backup, restores, and replays the pass. */
async function expectSafeRestore(source, target, { backup, restore } = COMMANDS) {
  const [site, first] = [await source.addSite("Caf\u00e9 'one'"), await source.serve()];
  const pass = await earnPass(first, site);
  const sites = await source.json("site", "list");
  const file = await backup(source);
  expect(modeOf(file)).toBe(0o600);
  expect(await passes(first, site, pass)).toBe(true);
  await source.addSite("Later");
  await first.stop();

  await restore(target, file);
  const second = await target.serve();
  expect(await passes(second, site, pass)).toBe(false);
  expect(await serves(second, site)).toBe(true);
  expect(await passes(second, site, pass)).toBe(false);
  expect(await target.json("site", "list")).toEqual(sites);
  expect(second.output()).not.toContain("Password");
}

function execute(file, text) {
  const database = new Database(file);
  database.exec(`${text}; PRAGMA wal_checkpoint(TRUNCATE)`);
  database.close();
}

test("a backup of SQLite restores in place, and what it replaced can be restored in turn", async () => {
  const setup = installation(ANSWERABLE);
  await expectSafeRestore(setup, setup);
  const data = join(setup.cwd, "postern-data");
  const previous = join(
    data,
    readdirSync(data).find((name) => name.startsWith("before-restore-")),
  );
  expect(await setup.json("restore", previous)).toMatchObject({ sites: 2 });
});

test("a plain copy of the SQLite file restores into an empty folder, without its spent ids", async () => {
  await expectSafeRestore(installation(ANSWERABLE), installation(ANSWERABLE), {
    ...COMMANDS,
    async backup({ cwd }) {
      const file = join(tempFolder(), "copy.db");
      for (const suffix of ["", "-wal"]) copyFileSync(join(cwd, `postern-data/postern.db${suffix}`), file + suffix);
      return file;
    },
  });
});

test("a restore brings back the generated secret and every count, in place of a damaged database", async () => {
  const { json, serve, cwd } = installation();
  await (await serve()).stop();
  const live = join(cwd, "postern-data/postern.db");
  execute(
    live,
    `WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1200)
      INSERT INTO postern_stats SELECT 'key', ${Date.now()} + i, 'issued', i FROM n`,
  );
  const contents = (file) =>
    ["settings", "stats", "admins"].map((name) => new Database(file).prepare(`SELECT * FROM postern_${name}`).all());
  await json("backup", "saved.db");
  const damaged = tempFolder();
  writeFileSync(join(damaged, "postern.db"), "damaged ".repeat(1000));
  const { previous } = await json("restore", "saved.db", "--data", damaged);
  expect(readFileSync(previous, "utf8")).toBe("damaged ".repeat(1000));
  expect(contents(join(damaged, "postern.db"))).toEqual(contents(live));
});

test("the first release's database restores, and the counts of declared sites that it replaces are saved", async () => {
  const { json, cwd } = installation();
  execute(join(cwd, "old.db"), readFileSync("tests/fixtures/version-1/database.sql", "utf8"));
  await json("restore", "old.db");
  const [site] = await json("site", "list");
  expect(site).toMatchObject({ challenge: "math", alternatives: [], actions: [], questionCount: 0 });
  await json("site", "remove", site.siteKey);
  expect((await json("restore", "old.db")).previous).toContain("before-restore-");
});

test("a backup replaces an earlier backup and no other file, and is not served as a database", async () => {
  const { cli, cwd, addSite } = installation();
  await addSite();
  for (let time = 0; time < 2; time++) expect((await cli("backup", "saved.db")).code).toBe(0);
  expect((await cli("backup", "postern-data/postern.db")).stderr).toContain("is not a backup, so it was left");
  expect((await cli("backup", "absent/saved.db")).stderr).toContain("Cannot write absent/saved.db");
  expect(readdirSync(cwd).sort()).toEqual(["postern-data", "saved.db"]);
  mkdirSync(join(cwd, "other"));
  copyFileSync(join(cwd, "saved.db"), join(cwd, "other/postern.db"));
  expect((await cli("serve", "--data", "other")).stderr).toContain('give it to "postern restore"');
});

test("a file that cannot be restored is named, and nothing is made or changed", async () => {
  const { cli, cwd, addSite } = installation();
  await addSite();
  await cli("backup", "saved.db");
  const saved = readFileSync(join(cwd, "saved.db"));
  const cases = [
    ["PGDMP", "", 'not made by "postern backup"'],
    [saved.subarray(0, 5000), "", "malformed"],
    ["", "CREATE TABLE other (a)", "not the database of a Postern server"],
    [saved, "PRAGMA user_version = 2", "Upgrade Postern"],
    [saved, "UPDATE postern_versions SET version = 99", "Upgrade Postern"],
  ];
  for (const [index, [bytes, change, message]] of cases.entries()) {
    const file = join(cwd, `bad${index}.db`);
    writeFileSync(file, bytes);
    if (change) execute(file, change);
    expect(await cli("restore", file, "--data", "new")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(message),
    });
  }
  expect(existsSync(join(cwd, "new"))).toBe(false);
});

describeRedis("backups with Redis", (redis) => {
  test("a restore reopens no pass", async () => {
    const variables = { ...ANSWERABLE, POSTERN_REDIS: redis.url };
    await expectSafeRestore(installation(variables), installation(variables));
  });
});

describePostgres("backups of PostgreSQL", (postgres) => {
  const onPostgres = () => installation({ ...ANSWERABLE, POSTERN_DATABASE: postgres.url });
  beforeEach(() => postgres.flush());

  test("restore in place", () => expectSafeRestore(onPostgres(), onPostgres()));
  test("restore into SQLite", () => expectSafeRestore(onPostgres(), installation(ANSWERABLE)));
  test("can be made from SQLite", () => expectSafeRestore(installation(ANSWERABLE), onPostgres()));

  test("by the documented pg_dump recipe reopen no pass", async () => {
    const setup = onPostgres();
    const options = { cwd: setup.cwd, env: { ...setup.env, PATH: `${dirname(initdb)}:${process.env.PATH}` } };
    const follow = (text) => run("sh", ["-ec", recipe("docs/operations.md", text)], options);
    await expectSafeRestore(setup, setup, {
      backup: () => follow("pg_dump").then(() => join(setup.cwd, "postern.dump")),
      restore: () => follow("pg_restore"),
    });
  });
});
