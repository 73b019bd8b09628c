export const REASONS = [
  "missing",
  "wrong",
  "expired",
  "spent",
  "invalid",
  "mismatch",
  "too-fast",
  "low-score",
  "rate-limited",
  "unavailable",
  "misconfigured",
] as const;

/** Why a visitor was refused. The codes are stable. */
export type Reason = (typeof REASONS)[number];

interface Scored {
  /** From 0, likely a bot, to 1, likely a person. A heuristic; only `auto()` and some providers give one. */
  score?: number;
  /** What lowered the score. */
  signals?: string[];
}

export interface Admission extends Scored {
  ok: true;
  /** The kind of challenge that was passed. */
  kind: string;
  action: string;
  /** When the challenge was issued, in milliseconds since 1970. */
  issuedAt: number;
  /** What server code sealed with `gate.issue({ data })`. */
  data?: Record<string, string>;
}

export interface Refusal extends Scored {
  ok: false;
  reason: Reason;
  /** Plain text that can be shown to the visitor. */
  message: string;
  /** Seconds until another try can succeed. */
  retryAfter?: number;
}

export type Verdict = Admission | Refusal;

/** Thrown by `gate.issue` when it can give no challenge. */
export class RefusalError extends Error {
  override readonly name = "RefusalError";
  readonly reason: Reason;
  readonly retryAfter: number | undefined;

  constructor({ reason, message, retryAfter }: Omit<Refusal, "ok">, options?: ErrorOptions) {
    super(message, options);
    this.reason = reason;
    this.retryAfter = retryAfter;
  }
}
