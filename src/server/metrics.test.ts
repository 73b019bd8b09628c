import { expect, test } from "vitest";
import { mergeFamilies, renderFamilies } from "./metric-families.ts";
import { Metrics } from "./metrics.ts";

const issued = { type: "challenge", action: "default", kind: "work" };

test("label values are escaped, and series are bounded", () => {
  const metrics = new Metrics();
  metrics.event(issued, 'a"\\\n');
  for (let site = 0; site < 5009; site++) metrics.event(issued, `site ${site}`);
  expect(metrics.text()).toContain(String.raw`{site="a\"\\\n",kind="work"} 1`);
  expect(metrics.text()).toContain('{site="other",kind="other"} 10\n');
});

test("the metrics of workers are summed, but for the start time", () => {
  const workers = [2, 3].map((value) => {
    const metrics = new Metrics();
    metrics.request("verify", 200, value);
    return metrics.families();
  });
  expect(renderFamilies(mergeFamilies(workers.flat())).split("\n")).toEqual(
    expect.arrayContaining([
      'postern_http_requests_total{route="verify",status="200"} 2',
      'postern_http_request_duration_seconds_bucket{route="verify",le="2.5"} 1',
      'postern_http_request_duration_seconds_sum{route="verify"} 5',
      "postern_errors_total 0",
      `process_start_time_seconds ${Math.round(performance.timeOrigin / 1000)}`,
    ]),
  );
});

test("buckets are cumulative", () => {
  const metrics = new Metrics();
  for (const seconds of [0.001, 0.02, 9]) metrics.request("verify", 200, seconds);
  const counts = [...metrics.text().matchAll(/_bucket.* (\d+)/g)].map((match) => Number(match[1]));
  expect(counts).toEqual([1, 1, 2, 2, 2, 2, 3]);
});
