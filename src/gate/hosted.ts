import type { Provider } from "../core/provider.ts";
import { type BareVerdict, type Engine, rateLimited } from "./engine.ts";
import type { Submission } from "./spend.ts";

const MAX_VENDOR_TOKEN = 16_384;
// Milliseconds for which an outage is remembered, and the least between two probes for one.
const OUTAGE_MEMORY = 60_000;
const PROBE_INTERVAL = 20_000;

export const UNVERIFIED = "unverified";

/** Whether a verdict let somebody in only because its provider is down. It must earn nothing that lasts. */
export const isUnverified = ({ signals }: { signals?: string[] }): boolean => signals?.includes(UNVERIFIED) === true;

/** Whether this gate, or a replica, has lately seen the provider down. A visitor's word never counts. */
export async function seenDown({ store, now }: Engine, provider: Provider): Promise<boolean> {
  return provider.fallback !== undefined && (await store.read(`down:${provider.name}`, now())).count > 0;
}

async function noteOutage({ store, now }: Engine, provider: Provider): Promise<void> {
  if (provider.fallback) await store.increment(`down:${provider.name}`, OUTAGE_MEMORY, now());
}

/** While a vendor is down its script gives no token, so a form without one is the only hint that the gate gets. */
async function probe(engine: Engine, provider: Provider): Promise<boolean> {
  if (!provider.fallback && !provider.failOpen) return false;
  const { store, now } = engine;
  const key = `probe-failed:${provider.name}`;
  if ((await store.increment(`probe:${provider.name}`, PROBE_INTERVAL, now())).count > 1) {
    return (await store.read(key, now())).count > 0;
  }
  if ((await provider.checkKeys()).reason !== "unavailable") return false;
  await store.increment(key, PROBE_INTERVAL, now());
  return true;
}

/** Asks a provider about its own token, or about the lack of one. */
export async function askProvider(
  engine: Engine,
  provider: Provider,
  action: string,
  token: unknown,
  { answer, fields, client = {} }: Submission,
): Promise<BareVerdict> {
  if (token !== undefined && (typeof token !== "string" || token.length > MAX_VENDOR_TOKEN)) {
    return { reason: "invalid" };
  }
  const limits = engine.limiter.chargedLimits(client);
  const retryAfter = limits && (await limits.lockedOut(engine.now()));
  if (retryAfter) return rateLimited(retryAfter);

  const ask = async (): Promise<BareVerdict> => {
    if (!token) return { reason: (await probe(engine, provider)) ? "unavailable" : "missing" };
    const { ip, userAgent } = client;
    const result = await provider.verify({ token, answer, fields, action, client: { ip, userAgent } });
    if (result.reason === "wrong" || result.reason === "invalid") await limits?.recordFailure(engine.now());
    return result;
  };
  const verdict = await (limits && token ? limits.withAttempt(engine.now(), ask, rateLimited) : ask());
  if (verdict.reason !== "unavailable") return verdict;
  await noteOutage(engine, provider);
  return provider.failOpen ? { vendor: verdict.vendor, signals: [UNVERIFIED] } : verdict;
}
