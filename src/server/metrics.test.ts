import { expect, test } from "vitest";
import { Metrics } from "./metrics.ts";

const issued = { type: "challenge", action: "default", kind: "work" };

test("label values are escaped, and series are bounded", () => {
  const metrics = new Metrics();
  metrics.event(issued, 'a"\\\n');
  for (let site = 0; site < 5009; site++) metrics.event(issued, `site ${site}`);
  expect(metrics.text()).toContain(String.raw`{site="a\"\\\n",kind="work"} 1`);
  expect(metrics.text()).toContain('{site="other",kind="other"} 10\n');
});

test("buckets are cumulative", () => {
  const metrics = new Metrics();
  for (const seconds of [0.001, 0.02, 9]) metrics.request("verify", 200, seconds);
  const counts = [...metrics.text().matchAll(/_bucket.* (\d+)/g)].map((match) => Number(match[1]));
  expect(counts).toEqual([1, 1, 2, 2, 2, 2, 3]);
});
