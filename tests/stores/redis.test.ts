import { Cluster, Redis } from "ioredis";
import { createClient, createCluster } from "redis";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { redisStore } from "../../src/stores/redis.ts";
import { startRedis } from "../support/database-servers.ts";
import { describeRedis } from "../support/databases.ts";
import { freePort } from "../support/run.ts";
import { lifetime, recovered, testOutages, testSharedStore, times } from "./shared.ts";

const ignore = () => {};

const CLIENTS = {
  ioredis(url, cluster = false) {
    const client = (cluster ? new Cluster([url]) : new Redis(url)).on("error", ignore);
    onTestFinished(() => client.disconnect());
    return client;
  },
  async "node-redis"(url, cluster = false) {
    const client = (cluster ? createCluster({ rootNodes: [{ url }] }) : createClient({ url })).on("error", ignore);
    const connected = client.connect().catch(ignore);
    onTestFinished(() => client.destroy());
    if (cluster) await connected;
    return client;
  },
};

for (const [name, connect] of Object.entries(CLIENTS)) {
  describeRedis(`redisStore with ${name}`, (server) => {
    const open = async (options) => redisStore(await connect(server.url), options);
    beforeEach(() => server.flush());
    testSharedStore(open, () => server.flush());
    testOutages(open, server);

    test("a restart from an older snapshot reopens no token", async () => {
      const store = await open();
      const life = await lifetime(store);
      await server.command("SAVE");
      expect(await store.claim("a", life, Date.now())).toBe("claimed");
      await server.crash();
      await server.start();
      expect(await server.command("DBSIZE")).toBe("1");
      await expect.poll(() => store.claim("a", life, Date.now())).toBe("expired");
      expect(await store.claim("b", await lifetime(store), Date.now())).toBe("claimed");
    });

    test("ids and epoch share one key, expired ids leave it, and counters expire by themselves", async () => {
      const store = await open({ prefix: "app:" });
      const life = await lifetime(store, 1000);
      await times(100, (index) => store.claim(`old${index}`, life, 0));
      await times(2, (index) => store.claim(`new${index}`, { ...life, expiresAt: 3000 }, 2000));
      await store.increment("k", 50, 0);
      await expect.poll(() => server.command("KEYS", "*")).toBe("app:v1:spent");
      expect(await server.command("ZCARD", "app:v1:spent")).toBe("3");
    });

    test("stops sending to a frozen server", async () => {
      const store = await open({ timeout: 0.5 });
      await recovered(store);
      await store.increment("k", 60_000, 0);
      await server.pause();
      for (const count of [20, 1000]) await times(count, () => store.increment("k", 60_000, 0).catch(ignore));
      server.resume();
      await recovered(store);
      expect((await store.read("k", 0)).count).toBeLessThan(30);
    });

    test("where INFO is forbidden it fails, unless detectRestarts is off", async () => {
      await server.command("ACL", "SETUSER", "limited", "on", ">word", "~*", "+@all", "-info");
      const client = await connect(server.url.replace("//", "//limited:word@"));
      await expect(redisStore(client).stamp()).rejects.toThrow(/can't run|permission/);
      const store = redisStore(client, { detectRestarts: false });
      expect(await store.claim("a", await lifetime(store), Date.now())).toBe("claimed");
    });

    test("works in cluster mode", async () => {
      const bus = String(await freePort());
      const node = await startRedis([
        "--cluster-enabled",
        "yes",
        "--cluster-port",
        bus,
        "--cluster-announce-ip",
        "127.0.0.1",
      ]);
      onTestFinished(() => node.remove());
      await node.command("CLUSTER", "ADDSLOTSRANGE", 0, 16383);
      await expect.poll(() => node.command("CLUSTER", "INFO")).toContain("cluster_state:ok");
      const store = redisStore(await connect(node.url, true));
      const life = await lifetime(store);
      expect([await store.claim("a", life, 0), await store.claim("a", life, 0)]).toEqual(["claimed", "spent"]);
      expect(await store.increment("k", 1000, 0)).toEqual({ count: 1, resetAt: 1000 });
    });
  });
}

test("names a mistaken option", () => {
  expect(() => redisStore("a URL")).toThrow('"client"');
  expect(() => redisStore({ eval: ignore }, { timeout: 2000 })).toThrow('"timeout"');
});
