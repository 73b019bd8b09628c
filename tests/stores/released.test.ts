import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ANSWERABLE, earnPass, installation, passes, serves } from "../server/processes.ts";
import { redisServer, startRedis } from "../support/database-servers.ts";
import { describePostgres } from "../support/databases.ts";
import { describeWith } from "../support/programs.ts";
import { buildReleased, describeReleased } from "../support/released.ts";

describePostgres("data of the released commit", (postgres) => {
  const KEPT = [
    "SELECT site_key, name, hostnames, created_at, secret_hash, old_secret_hash FROM postern_sites",
    "SELECT * FROM postern_admins",
    "SELECT * FROM postern_stats ORDER BY hour, outcome",
  ];
  const keptRows = () => Promise.all(KEPT.map((text) => postgres.query(text)));

  async function expectUpgrade(store) {
    await postgres.flush();
    const variables = {
      ...ANSWERABLE,
      POSTERN_DATABASE: postgres.url,
      POSTERN_RATE_LIMIT: "on",
      POSTERN_RATE_LIMIT_CHALLENGES: "6",
      POSTERN_RATE_LIMIT_WINDOW: "3600",
      ...store,
    };
    const released = installation(variables, join(await buildReleased(), "dist/cli.js"));
    const [site, old] = [await released.addSite(), await released.serve()];
    const [spent, unspent, shared] = [await earnPass(old, site), await earnPass(old, site), await earnPass(old, site)];
    expect(await passes(old, site, spent)).toBe(true);
    await old.stop();
    const rows = await keptRows();
    expect(rows.map(({ length }) => length > 0)).toEqual([true, true, true]);

    const server = await installation(variables).serve();
    expect(await keptRows()).toMatchObject(rows);
    expect(await passes(server, site, spent)).toBe(false);
    expect([await passes(server, site, unspent), await passes(server, site, unspent)]).toEqual([true, false]);

    // During a rolling upgrade, replicas of both versions share the store.
    const beside = await released.serve();
    expect([await passes(server, site, shared), await passes(beside, site, shared)]).toEqual([true, false]);
    expect(await serves(beside, site)).toBe(true);

    // The released commit has counted four of this client's six challenges.
    expect([await serves(server, site), await serves(server, site)]).toEqual([true, true]);
    expect(await server.status(`/captcha?sitekey=${site.siteKey}`)).toBe(429);
  }

  describeReleased("opens whole", () => {
    test("in PostgreSQL", { timeout: 300_000 }, () => expectUpgrade({}));

    describeWith(redisServer, "Redis", "with Redis", () => {
      test("in its keys", { timeout: 300_000 }, async () => {
        const redis = await startRedis();
        onTestFinished(() => redis.remove());
        await expectUpgrade({ POSTERN_REDIS: redis.url });
      });
    });
  });
});
