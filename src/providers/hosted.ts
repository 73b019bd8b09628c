import { parseAddress } from "../core/address.ts";
import { noFields } from "../core/fields.ts";
import type { Provider, ProviderMarkup, ProviderQuery, ProviderResult } from "../core/provider.ts";
import type { Settings } from "./settings.ts";
import { isTestKey } from "./test-keys.ts";

/** A vendor's verdict, before our own checks. `madeFor` says where and for what the token was made. */
export interface VendorResult extends ProviderResult {
  madeFor?: { hostname?: unknown; packageName?: unknown; action?: unknown };
  /** Set if the vendor showed a puzzle because of a low score, and it was solved. The score then refuses nobody. */
  solvedPuzzle?: boolean;
}

/** What differs between vendors. */
export interface Protocol {
  name: string;
  field: string;
  scored: boolean;
  packageNames?: readonly string[];
  /** Never rejects. The client's address is well formed or absent. */
  ask(query: ProviderQuery, signal: AbortSignal): Promise<VendorResult>;
  /** Whether a token that the vendor accepts was made for this action. */
  fits?(result: VendorResult, action: string): boolean;
  html(options: ProviderMarkup): string;
}

/** Wider than any token that the vendors are known to issue. */
const PLAUSIBLE_TOKEN = /^[\w.:=+/~-]{1,8192}$/;

const PROBE = { token: "postern-key-check", answer: "check", fields: noFields, action: "default", client: {} };

function madeHere({ madeFor = {} }: VendorResult, { hostnames }: Settings, { packageNames }: Protocol): boolean {
  if (!hostnames && !packageNames) return true;
  const { hostname, packageName } = madeFor;
  return Boolean(
    (typeof hostname === "string" && hostnames?.includes(hostname.toLowerCase())) ||
      (typeof packageName === "string" && packageNames?.includes(packageName)),
  );
}

/** Adds the deadline, the checks and the key probe to a vendor's protocol. */
export function hostedProvider(settings: Settings, protocol: Protocol): Provider {
  const ask = (query: ProviderQuery): Promise<VendorResult> =>
    protocol.ask(query, AbortSignal.timeout(Math.ceil(settings.timeout * 1000)));
  // Replies to a test secret name a made-up host and action.
  const testing = isTestKey(settings.secret);

  function judge(result: VendorResult, { token, action }: ProviderQuery): ProviderResult["reason"] {
    // A strange token may be what broke the call, and must not earn its sender a fail-open.
    if (result.reason === "unavailable" && !PLAUSIBLE_TOKEN.test(token)) return "invalid";
    if (result.reason) return result.reason;
    const fits = madeHere(result, settings, protocol) && (protocol.fits?.(result, action) ?? true);
    if (!fits && !testing) return "mismatch";
    if (result.solvedPuzzle) return undefined;
    return result.score !== undefined && result.score < settings.threshold ? "low-score" : undefined;
  }

  return {
    name: protocol.name,
    field: protocol.field,
    siteKey: settings.siteKey || undefined,
    threshold: protocol.scored ? settings.threshold : undefined,
    failOpen: settings.failOpen,
    fallback: settings.fallback,
    html: protocol.html,
    async verify(query) {
      const ip = parseAddress(query.client.ip ?? "")?.toString();
      const result = await ask({ ...query, client: { ...query.client, ip } });
      const { score, issuedAt, vendor } = result;
      return { reason: judge(result, query), score, issuedAt, vendor };
    },
    async checkKeys() {
      const { reason, vendor } = await ask(PROBE);
      const { reply, errorCodes } = vendor;
      if (reason === "misconfigured" || reason === "unavailable") return { ok: false, reason, errorCodes };
      // Whatever turns a well-formed request away without a verdict is not the service.
      return reply ? { ok: true, errorCodes } : { ok: false, reason: "misconfigured", errorCodes };
    },
  };
}
