import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { auto, createGate } from "../../src/index.ts";
import { answerFor } from "../../src/testing/index.ts";
import { writeMmdb } from "../networks/mmdb.ts";
import { ANSWERABLE, installation, siteverify } from "./processes.ts";

test("the server counts by its ASN database, and its metrics show the budget and the scores", async () => {
  const { cwd, json, serve } = installation({
    ...ANSWERABLE,
    POSTERN_ASN_DATABASE: "asn.mmdb",
    POSTERN_PROXY_HEADER: "X-Client",
    POSTERN_TRUST_PROXY: "loopback",
    POSTERN_METRICS_TOKEN: "a-token-for-reading-the-metrics",
  });
  writeFileSync(join(cwd, "asn.mmdb"), writeMmdb([[30 << 24, 8, { autonomous_system_number: 64_496 }]]));
  const site = await json("site", "add", "Shop", "--hostname", "shop.test");
  const server = await serve();
  const twin = createGate({ secret: ANSWERABLE.POSTERN_SECRET, prefix: site.siteKey, challenge: auto() });
  const call = async (path, ip, init) =>
    (await fetch(`${server.url}${path}sitekey=${site.siteKey}`, { ...init, headers: { "x-client": ip } })).json();

  for (let index = 0; index < 75; index++) {
    const { token } = await call("/captcha?kind=question&", `30.0.${index}.1`);
    const body = JSON.stringify({ token, answer: await answerFor(twin, token) });
    const { pass } = await call("/captcha/solve?", `30.0.${index}.1`, { method: "POST", body });
    if (index < 2) await siteverify(server, site, pass);
  }
  const prices = [await call("/captcha?", "30.9.9.9"), await call("/captcha?", "192.0.2.1")];
  expect(prices.map(({ work }) => work.algorithm)).toEqual(["argon2id", "sha256"]);

  const headers = { authorization: "Bearer a-token-for-reading-the-metrics" };
  expect((await (await fetch(`${server.url}/metrics`, { headers })).text()).split("\n")).toEqual(
    expect.arrayContaining([
      'postern_budget_passes{site="Shop"} 120',
      'postern_budget_used_ratio{site="Shop"} 0.625',
      'postern_under_attack{site="Shop"} 0',
      'postern_score_bucket{site="Shop",le="0.3"} 0',
      'postern_score_bucket{site="Shop",le="0.5"} 2',
    ]),
  );
});

test("a server whose ASN database is missing says so and does not start", async () => {
  const { code, stderr } = await installation({ POSTERN_ASN_DATABASE: "asn.mmdb" }).cli("serve");
  expect([code, stderr]).toEqual([1, expect.stringContaining("asn.mmdb: cannot be read (ENOENT)")]);
});
