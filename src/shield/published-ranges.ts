import { type Address, parseRange } from "../core/address.ts";
import { isRecord } from "../core/options.ts";
import { readUpTo } from "../core/streams.ts";
import type { Engine } from "../gate/engine.ts";

const MAX_BYTES = 2 ** 20;
const TIMEOUT = 3000;
const REFRESH_AFTER = 86_400_000;
const RETRY_AFTER = 300_000;

type RangeTest = (address: Address) => boolean;

async function fetchRanges(url: string): Promise<RangeTest[]> {
  const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT) });
  const bytes = response.ok && response.body ? await readUpTo(response.body, MAX_BYTES) : undefined;
  if (!bytes) {
    await response.body?.cancel();
    throw new Error(response.ok ? "it is larger than 1 MiB" : `the status is ${response.status}`);
  }
  const { prefixes } = JSON.parse(new TextDecoder().decode(bytes));
  const ranges = [prefixes].flat().flatMap((entry) => {
    const range = isRecord(entry) ? (entry.ipv4Prefix ?? entry.ipv6Prefix) : undefined;
    return (typeof range === "string" && /^[\da-f.:/]+$/i.test(range) && parseRange(range)) || [];
  });
  if (ranges.length === 0) throw new Error("it names no range");
  return ranges;
}

/**
 * Tests an address against the list at `url`, which is fetched when it is first needed and then once a day. The last
 * good list stays in use while a new one is fetched, or cannot be.
 */
export function publishedRanges(name: string, url: string, engine: Engine): (address: Address) => Promise<boolean> {
  let ranges: RangeTest[] | undefined;
  let loading: Promise<void> | undefined;
  let nextFetch = 0;

  async function load(): Promise<void> {
    try {
      ranges = await fetchRanges(url);
      nextFetch = engine.now() + REFRESH_AFTER;
    } catch (cause) {
      const error = new Error(`The ranges of ${name} could not be read: ${(cause as Error).message}`, { cause });
      engine.emit({ type: "error", error });
    }
  }

  return async (address) => {
    if (engine.now() >= nextFetch) {
      nextFetch = engine.now() + RETRY_AFTER;
      loading = load();
    }
    if (!ranges) await loading;
    return ranges?.some((contains) => contains(address)) ?? false;
  };
}
