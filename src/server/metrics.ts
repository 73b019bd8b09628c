import type { GateEvent } from "../gate/events.ts";
import { type Combine, type Family, labelText, renderFamilies } from "./metric-families.ts";

/** Series per metric. Any further ones are counted together, with every label `other`. */
const MAX_SERIES = 5000;
const DURATION_BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5];
const SCORE_BUCKETS = [0.1, 0.3, 0.5, 0.7, 0.9];

/** `sum` is for what each worker has a part of, such as memory. */
function processGauge(name: string, help: string, combine: Combine, value: number): Family {
  return { name, type: "gauge", help, combine, samples: { "": value } };
}

function histogram(
  name: string,
  help: string,
  label: string,
  bounds: number[],
): { add(series: string, value: number): void; family(): Family } {
  const buckets = [...bounds, Number.POSITIVE_INFINITY];
  const all = new Map<string, { counts: number[]; sum: number }>();
  return {
    add(series, value) {
      const own = all.size < MAX_SERIES || all.has(series) ? series : "other";
      const entry = all.get(own) ?? { counts: buckets.map(() => 0), sum: 0 };
      all.set(own, entry);
      entry.counts[buckets.findIndex((bound) => value <= bound)]++;
      entry.sum += value;
    },
    family() {
      const samples: Family["samples"] = {};
      for (const [series, { counts, sum }] of all) {
        let total = 0;
        for (const [index, bound] of buckets.entries()) {
          total += counts[index];
          samples[`_bucket${labelText([label, "le"], [series, Number.isFinite(bound) ? String(bound) : "+Inf"])}`] =
            total;
        }
        samples[`_sum${labelText([label], [series])}`] = sum;
        samples[`_count${labelText([label], [series])}`] = total;
      }
      return { name, type: "histogram", help, combine: "sum", samples };
    },
  };
}

export function counter(
  name: string,
  help: string,
  labels: string[],
): { add(...values: string[]): void; family(): Family } {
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
  if (path === "/captcha/status") return "status";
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
  readonly #durations = histogram(
    "postern_http_request_duration_seconds",
    "Time to answer a request.",
    "route",
    DURATION_BUCKETS,
  );
  readonly #scores = histogram("postern_score", "Scores of the passes that were verified.", "site", SCORE_BUCKETS);

  event(event: GateEvent, site = ""): void {
    if (event.type === "challenge") this.#challenges.add(site, event.kind);
    if (event.type === "error") this.#errors.add();
    if (event.type !== "verdict") return;
    const { stage, reason, score } = event;
    this.#verdicts.add(site, stage, reason ?? "ok");
    if (stage === "verify" && !reason && score !== undefined) this.#scores.add(site, score);
  }

  request(route: string, status: number, seconds: number): void {
    this.#requests.add(route, String(status));
    this.#durations.add(route, seconds);
  }

  families(): Family[] {
    const counted = [this.#challenges, this.#verdicts, this.#requests, this.#errors, this.#durations, this.#scores];
    return [
      ...counted.map((each) => each.family()),
      processGauge("process_resident_memory_bytes", "Resident memory.", "sum", process.memoryUsage.rss()),
      processGauge(
        "process_start_time_seconds",
        "When the process started.",
        "min",
        Math.round(performance.timeOrigin / 1000),
      ),
    ];
  }

  /** In Prometheus's text format. */
  text(): string {
    return renderFamilies(this.families());
  }
}
