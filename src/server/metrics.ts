import type { GateEvent } from "../gate/events.ts";
import { type Combine, type Family, labelText, renderFamilies } from "./metric-families.ts";

/** Series per metric. Any further ones are counted together, with every label `other`. */
const MAX_SERIES = 5000;
const BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, Number.POSITIVE_INFINITY];

/** A value that is read each time the metrics are asked for. */
export interface Gauge {
  name: string;
  help: string;
  /** `sum` for what each worker has a part of, such as memory. `max` or `min` for what all see, such as a level. */
  combine: Combine;
  labels?: readonly string[];
  /** With `labels`, it gives the label values and the number of each series. */
  read(): number | Iterable<[values: readonly string[], value: number]>;
}

const PROCESS_GAUGES: readonly Gauge[] = [
  { name: "process_resident_memory_bytes", help: "Resident memory.", combine: "sum", read: process.memoryUsage.rss },
  {
    name: "process_start_time_seconds",
    help: "When the process started.",
    combine: "min",
    read: () => Math.round(performance.timeOrigin / 1000),
  },
];

function gaugeFamily({ name, help, combine, labels = [], read }: Gauge): Family {
  const value = read();
  const series = typeof value === "number" ? [[[], value] as const] : [...value];
  const samples = Object.fromEntries(series.map(([values, number]) => [labelText(labels, values), number]));
  return { name, type: "gauge", help, combine, samples };
}

function counter(name: string, help: string, labels: string[]): { add(...values: string[]): void; family(): Family } {
  const series = new Map<string, { text: string; count: number }>();
  if (labels.length === 0) series.set("", { text: "", count: 0 });
  return {
    add(...given) {
      const key = given.join("\0");
      const own = series.size < MAX_SERIES || series.has(key);
      const known = series.get(own ? key : "");
      if (known) known.count++;
      else series.set(own ? key : "", { text: labelText(labels, own ? given : given.map(() => "other")), count: 1 });
    },
    family() {
      const samples = Object.fromEntries([...series.values()].map(({ text, count }) => [text, count]));
      return { name, type: "counter", help, combine: "sum", samples };
    },
  };
}

/** One of a few names, whatever a client asks for. */
export function routeOf(path: string): string {
  if (path.endsWith("verify")) return "verify";
  if (path === "/captcha") return "challenge";
  if (path === "/captcha/solve") return "solve";
  if (path.startsWith("/captcha/media/")) return "media";
  if (path.startsWith("/console")) return "console";
  return path.endsWith(".js") ? "script" : "other";
}

/** This process's counts. No label takes its value from a request. */
export class Metrics {
  readonly #challenges = counter("postern_challenges_total", "Challenges issued.", ["site", "kind"]);
  readonly #verdicts = counter("postern_verdicts_total", "Verdicts given.", ["site", "stage", "outcome"]);
  readonly #requests = counter("postern_http_requests_total", "Requests answered.", ["route", "status"]);
  readonly #errors = counter("postern_errors_total", "Failures of the store or of a challenge.", []);
  readonly #durations = new Map<string, { counts: number[]; sum: number }>();
  readonly #gauges = [...PROCESS_GAUGES];

  addGauge(gauge: Gauge): void {
    this.#gauges.push(gauge);
  }

  event(event: GateEvent, site = ""): void {
    if (event.type === "challenge") this.#challenges.add(site, event.kind);
    else if (event.type === "verdict") this.#verdicts.add(site, event.stage, event.reason ?? "ok");
    else this.#errors.add();
  }

  request(route: string, status: number, seconds: number): void {
    this.#requests.add(route, String(status));
    const durations = this.#durations.get(route) ?? { counts: BUCKETS.map(() => 0), sum: 0 };
    this.#durations.set(route, durations);
    durations.counts[BUCKETS.findIndex((bound) => seconds <= bound)]++;
    durations.sum += seconds;
  }

  families(): Family[] {
    const counters = [this.#challenges, this.#verdicts, this.#requests, this.#errors];
    return [...counters.map((each) => each.family()), this.#histogram(), ...this.#gauges.map(gaugeFamily)];
  }

  /** In Prometheus's text format. */
  text(): string {
    return renderFamilies(this.families());
  }

  #histogram(): Family {
    const samples: Family["samples"] = {};
    for (const [route, { counts, sum }] of this.#durations) {
      let total = 0;
      for (const [index, bound] of BUCKETS.entries()) {
        total += counts[index];
        samples[`_bucket{route="${route}",le="${Number.isFinite(bound) ? bound : "+Inf"}"}`] = total;
      }
      samples[`_sum{route="${route}"}`] = sum;
      samples[`_count{route="${route}"}`] = total;
    }
    const name = "postern_http_request_duration_seconds";
    return { name, type: "histogram", help: "Time to answer a request.", combine: "sum", samples };
  }
}
