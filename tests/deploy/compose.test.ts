import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { KEYS, variableOf } from "../../src/node/config/settings.ts";
import { ANSWERABLE, installation, serves } from "../server/processes.ts";
import { redisServer, startRedis } from "../support/database-servers.ts";
import { describePostgres } from "../support/databases.ts";
import { describeWith } from "../support/programs.ts";

const DOT_ENV = { PUBLIC_URL: "https://captcha.example.com", DATABASE_PASSWORD: "0123abcd" };

const text = readFileSync("deploy/compose.yaml", "utf8");
const { services } = parse(text.replace(/\$\{(\w+)(?::-(.*?)|:\?.*?)?\}/g, (_all, name, or) => DOT_ENV[name] ?? or));

describePostgres("the compose file", (postgres) => {
  describeWith(redisServer, "Redis", "with its hosts on loopback", () => {
    test("has settings under which the server works", async () => {
      const redis = await startRedis(services.redis.command.slice(1));
      onTestFinished(() => redis.remove());
      const { POSTGRES_USER: user, POSTGRES_PASSWORD: password } = services.postgres.environment;
      await postgres.query(`CREATE USER ${user} PASSWORD '${password}'`);
      await postgres.query(`CREATE DATABASE ${user} OWNER ${user}`);

      const { environment } = services.postern;
      expect(KEYS.map(variableOf)).toEqual(expect.arrayContaining(Object.keys(environment)));
      expect(new URL(environment.POSTERN_DATABASE).password).toBe(password);
      const { serve, addSite } = installation({
        ...ANSWERABLE,
        ...environment,
        POSTERN_DATABASE: environment.POSTERN_DATABASE.replace("postgres:5432", `127.0.0.1:${postgres.port}`),
        POSTERN_REDIS: environment.POSTERN_REDIS.replace("redis:6379", `127.0.0.1:${redis.port}`),
      });
      const [site, server] = [await addSite(), await serve()];
      expect(await serves(server, site)).toBe(true);
      expect(server.logs()).toContainEqual(expect.objectContaining({ database: "postgres", store: "redis" }));
      expect(await server.stop()).toBe(0);
    });
  });
});
