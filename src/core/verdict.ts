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

/** What a hosted service said. It holds no secret and no token. */
export interface VendorReport {
  /** The reply, parsed, if there was one. */
  reply?: Record<string, unknown>;
  errorCodes: string[];
}

export interface Pass {
  ok: true;
  /** A single-use token that `verify` accepts without an answer. */
  pass: string;
  /** Seconds. */
  expiresIn: number;
}

interface Scored {
  /** From 0, likely a bot, to 1, likely a person. A heuristic; only `auto()` and some providers give one. */
  score?: number;
  /** What lowered the score. */
  signals?: string[];
  /** What a hosted provider replied. */
  vendor?: VendorReport;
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
  /**
   * A fresh pass for the same action, to put into a form that is shown again because another field failed.
   * Undefined once the gate's `renewals` are used up. Never call it after the action has been carried out.
   */
  renew(): Promise<Pass | undefined>;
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

const IS_REFUSAL = /* @__PURE__ */ Symbol.for("postern.refusal");

/** Thrown by `gate.issue` when it can give no challenge. */
export class RefusalError extends Error {
  override readonly name = "RefusalError";
  readonly reason: Reason;
  readonly retryAfter: number | undefined;

  constructor({ reason, message, retryAfter }: Omit<Refusal, "ok">, options?: ErrorOptions) {
    super(message, options);
    this.reason = reason;
    this.retryAfter = retryAfter;
    Object.defineProperty(this, IS_REFUSAL, { value: true });
  }

  /** @internal Lets `instanceof` know the errors of another copy of the package too. A subclass gets the usual test. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: `this` is the class on the right of `instanceof`.
    return this === RefusalError ? IS_REFUSAL in Object(value) : super[Symbol.hasInstance](value);
  }
}
