import { type Config, LOG_LEVELS } from "../node/config/config.ts";
import type { Log } from "./services.ts";

/** Milliseconds in which a warning or an error is written once. */
const REPEAT_AFTER = 10_000;
const MAX_KINDS = 100;

/** Text from other people's code may quote anything: URLs, addresses, query strings and tokens are taken out. */
function scrub(text: string): string {
  return text
    .slice(0, 500)
    .replace(/\b[a-z]+:\/\/\S+/gi, "[url]")
    .replace(/\?\S+=\S*/g, "[query]")
    .replace(/(?:[\da-f]{0,4}:){2,}[\da-f.]*|\b\d{1,3}(?:\.\d{1,3}){3}\b/gi, "[address]")
    .replace(/[\w+=-]{32,}/g, "[hidden]");
}

/** Node's failure to connect to a name with several addresses has a code and no message. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.message || (error as NodeJS.ErrnoException).code || error.name;
}

function plain(_key: string, value: unknown): unknown {
  if (value instanceof Error) return { name: value.name, message: messageOf(value) };
  return typeof value === "string" ? scrub(value) : typeof value === "bigint" ? Number(value) : value;
}

/**
 * Writes one line of JSON per entry. A warning or an error that recurs is written once in ten seconds, and its
 * next line counts those left out in `suppressed`.
 */
export function createLog(threshold: Config["logLevel"], write: (line: string) => void, now = Date.now): Log {
  const least = LOG_LEVELS.indexOf(threshold);
  const recent = new Map<string, { until: number; suppressed: number }>();

  /** The cause is part of the kind, so that one failure does not hide another. Past MAX_KINDS, new ones share a kind. */
  function kindOf(message: string, error: unknown, time: number): string {
    const kind = error === undefined ? message : `${message} ${scrub(messageOf(error)).replace(/\d+/g, "")}`;
    if (recent.has(kind)) return kind;
    if (recent.size >= MAX_KINDS) for (const [old, { until }] of recent) if (until <= time) recent.delete(old);
    return recent.size < MAX_KINDS ? kind : "";
  }

  return (level, message, fields) => {
    if (LOG_LEVELS.indexOf(level) < least) return;
    const time = now();
    let suppressed: number | undefined;
    if (level === "warn" || level === "error") {
      const kind = kindOf(message, fields?.error, time);
      const last = recent.get(kind);
      if (last && time < last.until) {
        last.suppressed++;
        return;
      }
      suppressed = last?.suppressed || undefined;
      recent.set(kind, { until: time + REPEAT_AFTER, suppressed: 0 });
    }
    const rest = JSON.stringify({ level, message, ...fields, suppressed }, plain);
    write(`{"time":"${new Date(time).toISOString()}",${rest.slice(1)}\n`);
  };
}
