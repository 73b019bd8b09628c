import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { startServer } from "../../tests/support/server.ts";
import { Stats } from "./stats.ts";

test("a read waits for the counts that another is still writing", async () => {
  const { sql } = (await startServer()).services;
  const query = (text, values) => sleep(text.startsWith("INSERT") ? 50 : 0).then(() => sql.query(text, values));
  const stats = await Stats.open({ migrate: sql.migrate.bind(sql), query });
  stats.record("site", "passed");
  const reads = await Promise.all([stats.read(0), stats.read(0)]);
  expect(reads.map(({ length }) => length)).toEqual([1, 1]);
});
