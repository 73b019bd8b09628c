import { afterAll, beforeAll } from "vitest";
import { initdb, redisServer, startPostgres, startRedis } from "./database-servers.ts";
import { describeWith } from "./programs.ts";
import { startCluster } from "./redis-groups.ts";

const suite = (found, what, launch) => (title, body) =>
  describeWith(found, what, title, () => {
    const server = {};
    beforeAll(async () => {
      Object.assign(server, await launch());
    });
    afterAll(() => server.remove?.());
    body(server);
  });

/** Suites with a server of their own. `body` gets an object that is filled in before the first test. */
export const describeRedis = suite(redisServer, "Redis", startRedis);
export const describeCluster = suite(redisServer, "Redis", startCluster);
export const describePostgres = suite(initdb, "PostgreSQL", startPostgres);
