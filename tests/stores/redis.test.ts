import { readFileSync } from "node:fs";
import { Cluster, Redis } from "ioredis";
import { createClient, createCluster } from "redis";
import * as redis4 from "redis4";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { redisStore } from "../../src/stores/redis.ts";
import { describeCluster, describeRedis } from "../support/databases.ts";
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
      await expect(redisStore(client).stamp()).rejects.toThrow(/INFO.*"detectRestarts"/);
      const store = redisStore(client, { detectRestarts: false });
      expect(await store.claim("a", await lifetime(store), Date.now())).toBe("claimed");
    });

    test("the permissions in the docs are enough", async () => {
      const [, rules] = /A restricted user needs `(.*?)`/.exec(readFileSync("docs/stores.md", "utf8"));
      await server.command("ACL", "SETUSER", "least", "on", ">word", ...rules.split(" "));
      const store = redisStore(await connect(server.url.replace("//", "//least:word@")));
      await store.claim("old", await lifetime(store, 1000), 0);
      expect(await store.claim("a", await lifetime(store, 3000), 2000)).toBe("claimed");
      expect([await store.increment("k", 9000, 0), await store.read("k", 0)]).toEqual(
        Array(2).fill({ count: 1, resetAt: 9000 }),
      );
    });

    test("a full Redis refuses claims without forgetting any, and makes room once ids expire", async () => {
      const store = await open({ timeout: 30 });
      const life = await lifetime(store, 1000);
      await times(20_000, (index) => store.claim(`id${index}`, life, 0));
      await server.command(
        "CONFIG",
        "SET",
        "maxmemory",
        Number(await server.command("MEMORY", "USAGE", "postern:v1:spent")),
      );
      onTestFinished(() => server.command("CONFIG", "SET", "maxmemory", 0));
      await expect(store.claim("new", life, 0)).rejects.toThrow("raise maxmemory");
      await expect(store.increment("k", 60_000, 0)).rejects.toThrow("raise maxmemory");
      expect(await store.status("id0", life, 0)).toBe("spent");

      expect(await store.increment("k", 60_000, 2000)).toEqual({ count: 1, resetAt: 62_000 });
      expect(await store.claim("new", await lifetime(store, 3000), 2000)).toBe("claimed");
      expect(await store.claim("id0", life, 0)).toBe("expired");
    });
  });
}

async function nodeRedis4Cluster(url) {
  const client = redis4.createCluster({ rootNodes: [{ url }] }).on("error", ignore);
  await client.connect();
  onTestFinished(() => client.disconnect());
  return client;
}

describeCluster("redisStore on a cluster of three", (cluster) => {
  test.each(Object.entries({ ...CLIENTS, "node-redis 4": nodeRedis4Cluster }))(
    "%s sends each of 600 rounds straight to the right node",
    async (name, connect) => {
      const store = redisStore(await connect(cluster.nodes[0].url, true), { prefix: name, timeout: 30 });
      await cluster.everywhere("CONFIG", "RESETSTAT");
      const rounds = await times(600, async (index) => {
        const life = await lifetime(store);
        const { count } = await store.increment(`k${index}`, 60_000, 0);
        return [count, await store.claim(`id${index}`, life, 0), await store.status(`id${index}`, life, 0)];
      });
      expect(rounds).toEqual(Array(600).fill([1, "claimed", "spent"]));
      expect((await cluster.everywhere("INFO", "errorstats")).join()).not.toContain("MOVED");
    },
  );
});

test("names a mistaken option", () => {
  expect(() => redisStore("a URL")).toThrow('"client"');
  expect(() => redisStore({ eval: ignore }, { timeout: 2000 })).toThrow('"timeout"');
});
