import { join } from "node:path";
import { Redis } from "ioredis";
import pg from "pg";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { createGate, memoryStore } from "../../src/index.ts";
import { postgresStore } from "../../src/stores/postgres.ts";
import { redisStore } from "../../src/stores/redis.ts";
import { sqliteStore } from "../../src/stores/sqlite.ts";
import { describePostgres, describeRedis } from "../support/databases.ts";
import { outcome, SECRET, word } from "../support/gates.ts";
import { tempFolder } from "../support/run.ts";

const PATIENT = { timeout: 30 };

/** `openTwo()` gives two connections to one store, as two processes would have. */
function testLockout(openTwo) {
  test.each([
    ["wrong", "192.0.2.1", "no", 10, { wrong: 10, "rate-limited": 50 }],
    ["right", "192.0.2.2", "sesame", 60, { ok: 60 }],
  ])("of 60 %s answers that reach two gates at once", async (_title, ip, answer, judged, expected) => {
    const judge = vi.fn(word().judge);
    const time = Date.now();
    const gates = openTwo().map((store) =>
      createGate({ secret: SECRET, store, challenge: { ...word(), judge }, now: () => time }),
    );
    const issued = await Promise.all(Array.from({ length: 60 }, () => gates[0].issue({ client: { ip } })));
    const counts = {};
    for (const each of await Promise.all(
      issued.map(({ token }, index) => outcome(gates[index % 2].verify({ token, answer, client: { ip } }))),
    )) {
      counts[each] = (counts[each] ?? 0) + 1;
    }
    expect(counts).toEqual(expected);
    expect(judge).toHaveBeenCalledTimes(judged);
  });
}

function closing(resource, close) {
  onTestFinished(() => close(resource));
  return resource;
}
const two = (open) => [open(), open()];

describe("the lock-out in memory", () => testLockout(() => Array(2).fill(memoryStore())));

describe("the lock-out on SQLite", () =>
  testLockout(() => {
    const file = join(tempFolder(), "store.db");
    return two(() => closing(sqliteStore(file), (store) => store.close()));
  }));

describeRedis("the lock-out on Redis", (server) =>
  testLockout(() =>
    two(() =>
      redisStore(
        closing(new Redis(server.url), (client) => client.disconnect()),
        PATIENT,
      ),
    ),
  ),
);

describePostgres("the lock-out on PostgreSQL", (server) =>
  testLockout(() =>
    two(() => {
      const pool = closing(new pg.Pool({ connectionString: server.url, max: 8 }), (each) => each.end());
      return closing(postgresStore(pool, PATIENT), (store) => store.close());
    }),
  ),
);
