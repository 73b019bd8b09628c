// The process that siteverify.ts puts under load: the standalone server's routes with their metrics, and two bare ones.
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { Redis } from "ioredis";
import pg from "pg";
import type { Store } from "../src/core/store.ts";
import { makePass } from "../src/gate/passes.ts";
import { internalsOf } from "../src/http/gate.ts";
import { Metrics } from "../src/server/metrics.ts";
import { requestHandler } from "../src/server/request-handler.ts";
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

const metrics = new Metrics();
const services = await openServices({
  sql: openSqlite(":memory:"),
  store: stores[kind](),
  gate: { ttl: Number(ttl) },
  log: console.error,
  onEvent: (event, site) => metrics.event(event, site?.name),
});
const { site, secret } = await services.repository.add({ name: "Bench", hostnames: ["example.com"] });
await services.sites.refresh();

const listen = (handle: RequestListener): Promise<number> =>
  new Promise((resolve) => {
    const server = createServer(handle).listen(0, "127.0.0.1", () => resolve((server.address() as AddressInfo).port));
  });
const parsing = new Hono().post("*", async (c) => c.json({ success: Boolean((await c.req.parseBody()).response) }));
const lean = new Hono().post("*", async (c) =>
  c.json({ success: new URLSearchParams(await c.req.text()).has("response") }),
);
const ours = await requestHandler(services, { demo: false, logLevel: "info" }, metrics, new Map());
const [postern, parseBody, text] = await Promise.all(
  [ours, getRequestListener(parsing.fetch), getRequestListener(lean.fetch)].map(listen),
);

// Asked for a number, it makes that many passes like those that auto() grants. Asked for "cpu", it reports its use.
process.on("message", async (count: number | "cpu") => {
  if (count === "cpu") return void process.send?.({ cpu: process.cpuUsage() });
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
