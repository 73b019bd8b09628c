import type { Fields } from "../core/fields.ts";
import type { SiteCounters } from "../core/ladder.ts";
import type { OptionChecker } from "../core/options.ts";
import { type Random, systemRandom } from "../core/random.ts";
import type { Store } from "../core/store.ts";
import type { Refusal } from "../core/verdict.ts";
import { cleanLocale } from "../locales/index.ts";
import { type GateEvent, safeEmitter } from "./events.ts";
import { Limiter } from "./limiter.ts";
import { type Messages, resolveMessages } from "./messages.ts";
import type { RateLimitOptions } from "./network-limits.ts";
import { ACTION_OPTIONS, type ActionOptions, type Policy, resolvePolicies } from "./policy.ts";
import { StoreError, scopedStore } from "./scoped-store.ts";
import { Sealer } from "./sealer.ts";
import { resolveSecrets } from "./secret.ts";
import { siteCountersOf } from "./tallies.ts";

export interface EngineOptions extends ActionOptions {
  /** 32 characters or more, or a list with the newest first. Default: the variable `POSTERN_SECRET`. */
  secret?: string | readonly string[];
  /** Policies for single actions. Any other action gets the gate's own. */
  actions?: Readonly<Record<string, ActionOptions>>;
  /** Default: `memoryStore()`. */
  store?: Store;
  /** Keeps this gate's tokens and counters apart from those of other gates on the same store. */
  prefix?: string;
  /** On by default, for every call that names a client address. */
  rateLimit?: RateLimitOptions | boolean;
  /** How often `verdict.renew()` can hand back a pass for one solved challenge. Default: 3. */
  renewals?: number;
  messages?: Messages;
  onEvent?: (event: GateEvent) => unknown;
  /** The clock, in milliseconds. Default: `Date.now`. */
  now?: () => number;
  /** Where the gate's routes are served. Default: `/captcha`. */
  basePath?: string;
  /** The prefix that a proxy or framework strips, such as `/shop`. It goes before every address that Postern writes. */
  publicPrefix?: string;
}

/** A gate's options once the defaults are filled in, with those that only this package can give. */
export interface EngineSetup extends EngineOptions {
  store: Store;
  /** Follows the path of each picture and sound. The standalone server names the site in it. */
  mediaQuery?: string;
}

export const ENGINE_OPTIONS = [
  ...ACTION_OPTIONS,
  ...["secret", "actions", "store", "prefix", "rateLimit", "renewals", "messages", "onEvent", "now"],
  ...["basePath", "publicPrefix"],
];

const PATH = /^(?:\/[\w.~-]+)+\/?$/;
const PREFIX = /^(?:\/(?!\.\.?(?:\/|$))(?:[\w.~@+,=:-]|%[\da-f]{2})+)*\/?$/i;

/** A refusal without its message. */
export type BareRefusal = Omit<Refusal, "ok" | "message">;

/** A verdict before it is completed for the caller. It is a refusal if it has a `reason`. */
export type BareVerdict = Partial<BareRefusal> & { issuedAt?: number };

export const rateLimited = (retryAfter: number): BareRefusal => ({ reason: "rate-limited", retryAfter });

/** A gate's resolved options: what issuing and verifying work with. */
export interface Engine {
  sealer: Sealer;
  store: Store;
  limiter: Limiter;
  siteCounters: SiteCounters;
  random: Random;
  /** Where the routes are, as this process sees requests. */
  basePath: string;
  publicPrefix: string;
  /** Where the routes are, as the browser sees them. */
  publicPath: string;
  /** The address of a challenge's picture or sound, as the browser sees it. */
  mediaPath(token: string): string;
  renewals: number;
  /** Set by `postern/testing`. What it gives replaces a verification, except in production. */
  fake?: (action: string, fields: Fields) => Partial<BareRefusal> | undefined;
  now(): number;
  policy(action: string): Policy;
  emit(event: GateEvent): void;
  withMessage(refusal: BareRefusal, locale: unknown): Promise<Refusal>;
  /** Reports an exception as an event, and gives the refusal that says whether the store or the set-up failed. */
  reportFailure(error: unknown): BareRefusal;
}

export const withoutFinalSlash = (path: string): string => path.replace(/\/$/, "");

export function createEngine(options: EngineSetup, check: OptionChecker): Engine {
  const { prefix = "", basePath = "/captcha", publicPrefix = "", mediaQuery = "" } = options;
  if (typeof prefix !== "string" || prefix.length > 64) check.fail("prefix", "must be text of at most 64 characters");
  if (typeof basePath !== "string" || !PATH.test(basePath)) check.fail("basePath", 'must be a path such as "/captcha"');
  if (typeof publicPrefix !== "string" || !PREFIX.test(publicPrefix)) {
    check.fail("publicPrefix", 'must be a path such as "/shop"');
  }
  const publicPath = withoutFinalSlash(publicPrefix) + withoutFinalSlash(basePath);
  for (const method of ["stamp", "claim", "increment", "read"] as const) {
    if (typeof options.store[method] !== "function") check.fail("store", `has no method ${method}()`);
  }
  const store = scopedStore(options.store, prefix);
  const now = check.callback("now", options.now) ?? (() => Date.now());
  const emit = safeEmitter(check.callback("onEvent", options.onEvent));
  const message = resolveMessages(options.messages ?? {}, (error) => emit({ type: "error", error }), check);

  return {
    sealer: new Sealer(resolveSecrets(options.secret, check), prefix),
    store,
    limiter: new Limiter(store, options.rateLimit ?? true, check),
    siteCounters: siteCountersOf(store, now),
    random: systemRandom(),
    basePath: withoutFinalSlash(basePath),
    publicPrefix: withoutFinalSlash(publicPrefix),
    publicPath,
    mediaPath: (token) => `${publicPath}/media/${token}${mediaQuery}`,
    renewals: check.integer("renewals", options.renewals ?? 3, 0, 100),
    now,
    policy: resolvePolicies(options, options.actions ?? {}, check),
    emit,
    withMessage: async (refusal, locale) => ({
      ok: false,
      ...refusal,
      message: await message(refusal.reason, cleanLocale(locale)),
    }),
    reportFailure(error) {
      emit({ type: "error", error });
      return { reason: error instanceof StoreError ? "unavailable" : "misconfigured" };
    },
  };
}
