import { expect, test } from "vitest";
import { describePostgres, describeRedis } from "../support/databases.ts";
import { ANSWERABLE, earnPass, installation, many, passes } from "./processes.ts";

async function startPair(variables) {
  const { serve, addSite } = installation({ ...ANSWERABLE, ...variables });
  const servers = await Promise.all([serve(), serve()]);
  return { servers, site: await addSite(expect.getState().currentTestName.slice(-80)) };
}

function replicaTests(backend, variable) {
  test("of 1,000 passes raced across two that start together, each passes once", async () => {
    const { servers, site } = await startPair({ [variable]: backend.url, POSTERN_STORE_TIMEOUT: "10" });
    expect(servers.filter((server) => server.output().includes("Password"))).toHaveLength(1);
    const winners = await many(1000, async (index) => {
      const pass = await earnPass(servers[index % 2], site);
      return (await Promise.all(servers.map((server) => passes(server, site, pass)))).filter(Boolean).length;
    });
    expect(winners).toEqual(Array(1000).fill(1));
  }, 180_000);

  test.each([
    ["stop", "start"],
    ["pause", "resume"],
  ])("after a %s of the store they are unavailable, and recover on %s", async (down, up) => {
    const { servers, site } = await startPair({ [variable]: backend.url, POSTERN_STORE_TIMEOUT: "1" });
    const [spent, unspent] = [await earnPass(servers[0], site), await earnPass(servers[1], site)];
    expect(await passes(servers[0], site, spent)).toBe(true);

    await backend[down]();
    try {
      await many(32, async (index) => {
        // The signal fails a request that hangs. It leaves room for a busy machine.
        const init = { signal: AbortSignal.timeout(5000) };
        const reply = await fetch(`${servers[index % 2].url}/captcha?sitekey=${site.siteKey}`, init);
        expect([reply.status, (await reply.json()).reason]).toEqual([503, "unavailable"]);
      });
      expect(await passes(servers[0], site, unspent)).toBe(false);
      expect(await (await fetch(`${servers[0].url}/metrics`)).text()).toContain('"verify",outcome="unavailable"} 1');
      expect([await servers[0].status("/readyz"), await servers[0].status("/healthz")]).toEqual([503, 200]);
    } finally {
      await backend[up]();
    }

    for (const server of servers) {
      await expect.poll(() => server.status("/readyz")).toBe(200);
      expect(await passes(server, site, await earnPass(server, site))).toBe(true);
      expect(await passes(server, site, spent)).toBe(false);
      expect(server.logs().length).toBeLessThan(16);
    }
  });

  test("a server stops while its store hangs", async () => {
    const server = await installation({ [variable]: backend.url, POSTERN_STORE_TIMEOUT: "1" }).serve();
    await backend.pause();
    expect(await server.stop().finally(backend.resume)).toBe(0);
  });
}

describePostgres("replicas on PostgreSQL", (postgres) => replicaTests(postgres, "POSTERN_DATABASE"));

describeRedis("replicas on Redis", (redis) => {
  replicaTests(redis, "POSTERN_REDIS");

  test("a flush reopens no pass and loses no site", async () => {
    const { servers, site } = await startPair({ POSTERN_REDIS: redis.url });
    const spent = await many(50, () => earnPass(servers[0], site));
    expect(await many(50, (index) => passes(servers[0], site, spent[index]))).not.toContain(false);
    await redis.flush();
    for (const server of servers) {
      expect(await many(50, (index) => passes(server, site, spent[index]))).not.toContain(true);
      expect(await passes(server, site, await earnPass(server, site))).toBe(true);
    }
  });
});

test("SIGKILL under load on SQLite reopens no pass and loses no site", async () => {
  const { serve, addSite } = installation(ANSWERABLE);
  const first = await serve();
  const site = await addSite();
  const [kept, ...earned] = await many(401, () => earnPass(first, site));
  const spent = [];
  await many(earned.length, async (index) => {
    if (await passes(first, site, earned[index]).catch(() => false)) spent.push(earned[index]);
    if (spent.length === 200) await first.stop("SIGKILL");
  });
  expect(first.child.signalCode).toBe("SIGKILL");

  const second = await serve();
  expect(await many(spent.length, (index) => passes(second, site, spent[index]))).not.toContain(true);
  expect(await passes(second, site, kept)).toBe(true);
});
