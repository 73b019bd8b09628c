import type { Challenge } from "./challenge.ts";
import type { Fields } from "./fields.ts";
import type { Reason, VendorReport } from "./verdict.ts";

export interface ProviderQuery {
  /** The vendor's token: text that is not blank, of at most 16,384 characters. */
  token: string;
  /** The answer, as the visitor sent it, for a protocol that has one beside the token. */
  answer: unknown;
  /** The form's other fields. */
  fields: Fields;
  /** `default` if the caller named none. */
  action: string;
  client: { ip?: string; userAgent?: string };
}

/** A pass has no `reason`. */
export interface ProviderResult {
  reason?: Reason;
  /** From 0, likely a bot, to 1, whichever way the vendor counts. */
  score?: number;
  /** When the vendor says that the challenge was loaded or solved, in milliseconds since 1970. */
  issuedAt?: number;
  vendor: VendorReport;
}

export interface ProviderMarkup {
  action: string;
  locale?: string;
  theme?: "auto" | "light" | "dark";
  size?: "normal" | "compact";
  mode?: "inline" | "checkbox" | "invisible";
  tabindex?: number;
  nonce?: string;
}

/** A hosted service that issues and judges its own tokens. Give it to a gate as `challenge`. */
export interface Provider {
  /** The `kind` in verdicts. */
  readonly name: string;
  /** The form field in which the vendor's script puts its token. */
  readonly field: string;
  /** The public key, for a page that writes the vendor's markup itself. */
  readonly siteKey?: string;
  /** The lowest score that passes, if the service gives one. */
  readonly threshold?: number;
  /** Let visitors in while the service is `unavailable`. */
  readonly failOpen?: boolean;
  /** Self-hosted challenges that stand in while the gate sees the service down. */
  readonly fallback?: Challenge | readonly Challenge[];
  /** Never rejects: an outage is `unavailable`, and a bad secret `misconfigured`. */
  verify(query: ProviderQuery): Promise<ProviderResult>;
  /** The vendor's script and container. */
  html(options: ProviderMarkup): string;
  /** Asks the service about a made-up token, to learn whether it is up and accepts the secret. Never rejects. */
  checkKeys(): Promise<{ ok: boolean; reason?: "misconfigured" | "unavailable"; errorCodes: string[] }>;
}
