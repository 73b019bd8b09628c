import type { GateEvent } from "../gate/events.ts";

/** Series per metric. Any further ones are counted together, with every label `other`. */
const MAX_SERIES = 5000;
const BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, Number.POSITIVE_INFINITY];

const quote = (value: string): string => `"${value.replace(/[\\"]/g, "\\$&").replaceAll("\n", "\\n")}"`;
const head = (name: string, type: string, help: string): string => `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n`;

function counter(name: string, help: string, labels: string[]): { add(...values: string[]): void; text(): string } {
  const series = new Map<string, { values: string[]; count: number }>();
  return {
    add(...given) {
      const key = given.join("\0");
      const own = series.size < MAX_SERIES || series.has(key);
      const known = series.get(own ? key : "");
      if (known) known.count++;
      else series.set(own ? key : "", { values: own ? given : given.map(() => "other"), count: 1 });
    },
    text: () =>
      [...series.values()].reduce(
        (text, { values, count }) =>
          `${text}${name}{${labels.map((label, index) => `${label}=${quote(values[index])}`)}} ${count}\n`,
        head(name, "counter", help),
      ),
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

/** This process's counts, in Prometheus's text format. No label takes its value from a request. */
export class Metrics {
  readonly #challenges = counter("postern_challenges_total", "Challenges issued.", ["site", "kind"]);
  readonly #verdicts = counter("postern_verdicts_total", "Verdicts given.", ["site", "stage", "outcome"]);
  readonly #requests = counter("postern_http_requests_total", "Requests answered.", ["route", "status"]);
  readonly #durations = new Map<string, { counts: number[]; sum: number }>();
  #errors = 0;

  event(event: GateEvent, site = ""): void {
    if (event.type === "challenge") this.#challenges.add(site, event.kind);
    else if (event.type === "verdict") this.#verdicts.add(site, event.stage, event.reason ?? "ok");
    else this.#errors++;
  }

  request(route: string, status: number, seconds: number): void {
    this.#requests.add(route, String(status));
    const durations = this.#durations.get(route) ?? { counts: BUCKETS.map(() => 0), sum: 0 };
    this.#durations.set(route, durations);
    durations.counts[BUCKETS.findIndex((bound) => seconds <= bound)]++;
    durations.sum += seconds;
  }

  text(): string {
    const scalars: [string, string, string, number][] = [
      ["postern_errors_total", "counter", "Failures of the store or of a challenge.", this.#errors],
      ["process_resident_memory_bytes", "gauge", "Resident memory.", process.memoryUsage.rss()],
      ["process_start_time_seconds", "gauge", "When the process started.", Math.round(performance.timeOrigin / 1000)],
    ];
    return [
      ...[this.#challenges, this.#verdicts, this.#requests].map((family) => family.text()),
      this.#histogram("postern_http_request_duration_seconds"),
      ...scalars.map(([name, type, help, value]) => `${head(name, type, help)}${name} ${value}\n`),
    ].join("");
  }

  #histogram(name: string): string {
    let text = head(name, "histogram", "Time to answer a request.");
    for (const [route, { counts, sum }] of this.#durations) {
      let total = 0;
      for (const [index, bound] of BUCKETS.entries()) {
        total += counts[index];
        text += `${name}_bucket{route="${route}",le="${Number.isFinite(bound) ? bound : "+Inf"}"} ${total}\n`;
      }
      text += `${name}_sum{route="${route}"} ${sum}\n${name}_count{route="${route}"} ${total}\n`;
    }
    return text;
  }
}
