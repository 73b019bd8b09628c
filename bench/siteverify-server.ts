// The process that siteverify.ts puts under load: the standalone server's routes, and two bare ones beside them.
import { join } from "node:path";
import { serve } from "@hono/node-server";
import { Hono } from "hono";
import { Redis } from "ioredis";
import pg from "pg";
import type { Store } from "../src/core/store.ts";
import { makePass } from "../src/gate/passes.ts";
import { internalsOf } from "../src/http/gate.ts";
import { createApp } from "../src/server/app.ts";
import { openServices } from "../src/server/services.ts";
import { openSqlite } from "../src/sql/sqlite.ts";
import { memoryStore } from "../src/stores/memory.ts";
import { postgresStore } from "../src/stores/postgres.ts";
import { redisStore } from "../src/stores/redis.ts";
import { sqliteStore } from "../src/stores/sqlite.ts";

const [kind, place, ttl = "600"] = process.argv.slice(2);
const stores: Record<string, () => Store> = {
  memory: memoryStore,
  sqlite: () => sqliteStore(join(place, "bench.db")),
  redis: () => redisStore(new Redis(place)),
  postgres: () => postgresStore(new pg.Pool({ connectionString: place })),
};

const options = { sql: openSqlite(":memory:"), store: stores[kind](), gate: { ttl: Number(ttl) }, log: console.error };
const services = await openServices(options);
const { site, secret } = await services.repository.add({ name: "Bench", hostnames: ["example.com"] });
await services.sites.refresh();

const listen = (fetch: Parameters<typeof serve>[0]["fetch"]): Promise<number> =>
  new Promise((resolve) => serve({ fetch, port: 0, hostname: "127.0.0.1" }, ({ port }) => resolve(port)));
const parsing = new Hono().post("*", async (c) => c.json({ success: Boolean((await c.req.parseBody()).response) }));
const lean = new Hono().post("*", async (c) =>
  c.json({ success: new URLSearchParams(await c.req.text()).has("response") }),
);
const [postern, parseBody, text] = await Promise.all(
  [await createApp(services), parsing, lean].map((app) => listen(app.fetch)),
);

// Asked for a number, it makes that many passes like those that auto() grants.
process.on("message", async (count: number) => {
  const gate = (await services.sites.byKey(site.key))?.built;
  if (!gate) throw new Error("The site is gone");
  const passes: string[] = [];
  for (let i = 0; i < count; i++) {
    const earned = { kind: "work", action: "default", issuedAt: Date.now(), data: { hostname: "example.com" } };
    const more = { bound: { userAgent: "0123456789abcdef" }, note: { heat: {}, trap: "x123456789" } };
    passes.push((await makePass(internalsOf(gate).engine, { ...earned, ...more })).pass);
  }
  if (count === 0) globalThis.gc?.();
  process.send?.({ passes, memory: process.memoryUsage() });
});
process.on("disconnect", () => process.exit());
process.send?.({ secret, ports: { postern, parseBody, text } });
