import { readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { imagePool } from "../src/node/index.ts";
import { answerFor } from "../src/testing/index.ts";
import { outcome, testGate } from "./support/gates.ts";
import { run, start, tempFolder } from "./support/run.ts";

const CREATE = ["dist/cli.js", "pool", "create"];
const create = (folder, ...flags) => run(process.execPath, [...CREATE, folder, ...flags]);
const newPool = () => join(tempFolder(), "pool");
const pictures = (folder) => readdirSync(join(folder, "pictures")).filter((file) => file.endsWith(".png"));

async function expectUsable(folder) {
  const { gate } = testGate({ challenge: await imagePool(folder) });
  const challenge = await gate.issue();
  expect(PNG.sync.read(Buffer.from(challenge.image.split(",")[1], "base64")).width).toBe(200);
  const attempt = { token: challenge.token, answer: await answerFor(gate, challenge) };
  expect([await outcome(gate.verify(attempt)), await outcome(gate.verify(attempt))]).toEqual(["ok", "spent"]);
  expect(await outcome(gate.verify({ ...(await gate.issue()), answer: "wrong" }))).toBe("wrong");
}

test.each(["image", "math"])("a pool of one %s serves it under many single-use tokens", async (kind) => {
  const folder = newPool();
  await create(folder, "--count", "1", "--kind", kind);
  await expectUsable(folder);
  await expectUsable(folder);
});

test("nothing in the folder gives away an answer", async () => {
  const folder = newPool();
  await create(folder, "--count", "51", "--threads", "4", "--alphabet", "K");
  const names = pictures(folder);
  expect(new Set(names).size).toBe(51);
  const contents = names.map((name) => name + readFileSync(join(folder, "pictures", name), "latin1"));
  const everything = contents.join() + readFileSync(join(folder, "pool.json"));
  expect(everything).not.toMatch(/KKKKKK|4b4b4b4b|tEXt/);
  expect(readdirSync(folder).sort()).toEqual(["pictures", "pool.json"]);
  expect(statSync(`${folder}.key`).mode & 0o077).toBe(0);
});

test.each(["SIGINT", "SIGKILL"])("a run ended by %s leaves a usable pool that can be topped up", async (signal) => {
  const folder = newPool();
  const job = start(process.execPath, [...CREATE, folder, "--count", "1000000"]);
  await job.until(() => pictures(folder).length > 5 && job.output().includes("/1000000"));
  await job.stop(signal);
  for (const name of pictures(folder)) PNG.sync.read(readFileSync(join(folder, "pictures", name)));
  await expectUsable(folder);
  const count = pictures(folder).length + 7;
  expect(await create(folder, "--count", String(count))).toContain(`${count} pictures`);
  expect(pictures(folder)).toHaveLength(count);
});

test("a missing pool, a missing or foreign key and a newer format are named", async () => {
  const [folder, other] = [newPool(), newPool()];
  await expect(imagePool(folder)).rejects.toThrow("postern pool create");
  await Promise.all([create(folder, "--count", "1"), create(other, "--count", "1")]);
  await expect(create(folder, "--count", "2", "--kind", "math")).rejects.toThrow('of the kind "image"');
  await expect(imagePool(folder, { keyFile: `${other}.key` })).rejects.toThrow("another pool");
  renameSync(`${folder}.key`, `${folder}.moved`);
  await expect(imagePool(folder)).rejects.toThrow("is missing");
  await expect(create(folder, "--count", "2")).rejects.toThrow("is missing");
  writeFileSync(join(other, "pool.json"), '{"version":2}');
  await expect(imagePool(other)).rejects.toThrow("newer Postern");
});

test.each([
  [[], "--count is required"],
  [["--count", "many"], "--count must be a whole number"],
  [["--count", "1", "--colour"], "Unknown option '--colour'"],
  [["--count", "1", "--difficulty", "odd"], '"difficulty" must be one of'],
])("%j is refused before anything is written", async (flags, message) => {
  const parent = tempFolder();
  await expect(create(join(parent, "pool"), ...flags)).rejects.toThrow(message);
  expect(readdirSync(parent)).toEqual([]);
});
