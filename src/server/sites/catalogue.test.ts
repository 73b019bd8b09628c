import { expect, test } from "vitest";
import { testGate } from "../../../tests/support/gates.ts";
import { SITE_KINDS } from "./catalogue.ts";
import { createKind } from "./challenges.ts";

const KINDS = SITE_KINDS.filter((kind) => kind !== "auto");
const LEVELS = ["easy", "normal", "hard"];

test.each(KINDS)("%s issues its own kind at every difficulty", async (kind) => {
  for (const level of LEVELS) {
    expect((await testGate({ challenge: createKind(kind, level) }).gate.issue()).kind).toBe(kind);
  }
});

test.each(KINDS.filter((kind) => kind !== "question"))("%s is strongest when hard", (kind) => {
  const [easy, normal, hard] = LEVELS.map((level) => createKind(kind, level).strength);
  expect(easy).toBeLessThanOrEqual(normal);
  expect(normal).toBeLessThan(hard);
});
