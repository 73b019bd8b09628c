import { expect, test } from "vitest";
import { createLog } from "./log.ts";

test("a recurring error is written once in ten seconds, and the rest are counted", () => {
  const lines = [];
  let now = 0;
  const log = createLog(
    "info",
    (line) => lines.push(JSON.parse(line)),
    () => now,
  );
  log("debug", "below the level");
  for (; now <= 10_000; now += 100) log("error", "down");
  expect(lines).toEqual([
    { time: "1970-01-01T00:00:00.000Z", level: "error", message: "down" },
    { time: "1970-01-01T00:00:10.000Z", level: "error", message: "down", suppressed: 99 },
  ]);
});

test("one cause of a failure does not hide another", () => {
  const lines = [];
  const log = createLog("info", (line) => lines.push(JSON.parse(line)));
  for (const cause of ["full", "slow 1", "full", "slow 2"]) log("error", "failed", { error: new Error(cause) });
  expect(lines.map(({ error }) => error.message)).toEqual(["full", "slow 1"]);
});

test("addresses, URLs, queries and tokens are taken out of errors", () => {
  const lines = [];
  const error = new Error(`192.0.2.1 2001:db8::1 redis://:pw@host /a?secret=b ${"t".repeat(40)}\nend`);
  createLog("info", (line) => lines.push(JSON.parse(line)))("error", "failed", { error });
  expect(lines[0].error).toEqual({ name: "Error", message: "[address] [address] [url] /a[query] [hidden]\nend" });
});
