// The ranges are real: they come from the CSV of @ip-location-db/asn, which is installed in this folder alone.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { auto } from "../../src/index.ts";
import { loadAsn } from "../../src/node/index.ts";
import { answerFor } from "../../src/testing/index.ts";
import { testGate } from "../support/gates.ts";
import { ensureInstalled } from "../support/install.ts";
import { tempFolder } from "../support/run.ts";
import { writeMmdb } from "./mmdb.ts";

const dotted = (address) => [24, 16, 8, 0].map((shift) => (address >>> shift) & 255).join(".");
let ranges = [];

beforeAll(async () => {
  await ensureInstalled("tests/networks");
  const rows = readFileSync("tests/networks/node_modules/@ip-location-db/asn/asn-ipv4-num.csv", "utf8").split(
    "\n",
    20_000,
  );
  ranges = rows
    .map((row) => row.split(",", 3).map(Number))
    .map(([first, last, asn]) => ({ first, last, asn, bits: 32 - Math.log2(last - first + 1) }))
    .filter(({ first, last, bits }) => Number.isInteger(bits) && bits <= 24 && first % (last - first + 1) === 0);
});

function saved(bytes) {
  const file = join(tempFolder(), "asn.mmdb");
  writeFileSync(file, bytes);
  return file;
}
const database = (record = (asn) => ({ autonomous_system_number: asn })) =>
  writeMmdb(ranges.map(({ first, bits, asn }) => [first, bits, record(asn)]));

test.each([
  ["MaxMind's", undefined],
  ["IPinfo's", (asn) => ({ asn: `AS${asn}` })],
])("a database with %s records names the system of each range", async (_title, record) => {
  const asnOf = await loadAsn(saved(database(record)));
  expect(ranges.length).toBeGreaterThan(5000);
  expect(ranges.filter(({ last, asn }) => asnOf(dotted(last)) !== asn)).toEqual([]);
  expect([asnOf("192.0.2.1"), asnOf("100:1::1")]).toEqual([undefined, undefined]);
});

test("a flood from one system's many ranges climbs, and a visitor from another does not", async () => {
  const { gate } = testGate({ challenge: auto({ minBits: 1, asn: await loadAsn(saved(database())) }) });
  const sizes = new Map();
  for (const { asn } of ranges) sizes.set(asn, (sizes.get(asn) ?? 0) + 1);
  const [[largest]] = [...sizes].sort((a, b) => b[1] - a[1]);
  const ask = ({ first }) => gate.issue({ client: { ip: dotted(first + 1) } });
  const own = ranges.filter(({ asn }) => asn === largest);
  for (const range of own.slice(0, 75)) {
    const challenge = await ask(range);
    await gate.solve({ ...challenge, answer: await answerFor(gate, challenge) });
  }
  const next = [await ask(own[75]), await ask(ranges.find(({ asn }) => asn !== largest))];
  expect(next.map(({ work }) => work.algorithm)).toEqual(["argon2id", "sha256"]);
});

test.each([
  ["a CSV file", () => saved("1.0.0.0,1.0.0.255,13335,Example\n"), "is not a whole MaxMind DB file"],
  ["an empty file", () => saved(""), "is not a whole MaxMind DB file"],
  ["half a download", () => saved(database().subarray(0, 9000)), "is not a whole MaxMind DB file"],
  ["an archive", () => saved(gzipSync("x")), "is compressed"],
  ["a database of cities", () => saved(writeMmdb([[0, 8, { city: "x" }]], "GeoLite2-City")), "is a database of places"],
  ["a missing file", () => join(tempFolder(), "asn.mmdb"), "cannot be read (ENOENT)"],
])("%s is refused, with its name", async (_title, file, cause) => {
  await expect(loadAsn(file())).rejects.toThrow(`asn.mmdb: ${cause}`);
});
