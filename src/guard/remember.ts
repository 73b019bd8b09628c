import { isSecure } from "../core/https.ts";
import type { OptionChecker } from "../core/options.ts";
import type { Admission } from "../core/verdict.ts";
import { bindTo, digest, satisfies } from "../gate/bindings.ts";
import type { Client } from "../gate/client.ts";
import type { Engine } from "../gate/engine.ts";
import { isUnverified } from "../gate/hosted.ts";
import { isBelow } from "./min-score.ts";
import { type CookieContent, cookieValues, earningOf, isOutgrown, openCookie, sealCookie } from "./sealed-cookie.ts";
import type { RoutePolicy } from "./types.ts";

/** Checked `remember` options. */
export interface RememberSettings {
  /** Seconds. */
  ttl: number;
  /** Whether the cookie ends with the browser's session. */
  session: boolean;
  /** Undefined for no limit. */
  uses?: number;
  scope?: string;
  /** The route's `minScore`, which the pass that earned the cookie must have met. */
  minScore?: number;
}

/** A stored format. The stamp lets a store that has forgotten the cookie's uses refuse it. */
interface RememberContent extends CookieContent {
  stamp: string;
}

const SESSION_TTL = 12 * 3600;
/** Browsers keep no cookie for longer. */
const MAX_TTL = 400 * 86_400;

export function resolveRemember(
  given: RoutePolicy["remember"],
  confirm: boolean,
  minScore: number | undefined,
  check: OptionChecker,
): RememberSettings | undefined {
  if (given === false && confirm) check.fail("remember", 'cannot be false with "confirm", which relies on it');
  if (given === false || (given === undefined && !confirm)) return undefined;
  const options =
    typeof given === "number" || typeof given === "string" ? { ttl: given } : given === true ? {} : (given ?? {});
  check.keys(options, ["ttl", "uses", "scope"], "remember");
  const { ttl = 1800, scope } = options;
  const forever = ttl === "forever" || ttl === Number.POSITIVE_INFINITY;
  if (typeof ttl === "string") check.oneOf("remember.ttl", ttl, ["session", "forever"]);
  const { uses = forever ? undefined : confirm ? 200 : 20 } = options;
  return {
    ttl: ttl === "session" ? SESSION_TTL : check.integer("remember.ttl", forever ? MAX_TTL : ttl, 1, MAX_TTL),
    session: ttl === "session",
    uses: uses === undefined ? undefined : check.integer("remember.uses", uses, 1, 1e6),
    scope: scope === undefined ? undefined : check.text("remember.scope", scope),
    minScore,
  };
}

/** The cookie that spares one client the challenges of one action or scope. */
export class RememberCookie {
  readonly name: string;
  readonly #engine: Engine;
  readonly #settings: RememberSettings;
  readonly #action: string;
  readonly #scope: string;

  constructor(engine: Engine, settings: RememberSettings, action: string) {
    this.#engine = engine;
    this.#settings = settings;
    this.#action = action;
    this.#scope = settings.scope ?? action;
    this.name = `postern_${digest(this.#scope).slice(0, 8)}`;
  }

  /** The Set-Cookie value that a verdict earns, if it earns one. */
  async grant(request: Request, client: Client, verdict: Admission): Promise<string | undefined> {
    if (isUnverified(verdict)) return undefined;
    const engine = this.#engine;
    const { ttl, session } = this.#settings;
    const content: RememberContent = {
      scope: this.#scope,
      stamp: await engine.store.stamp(),
      expiresAt: engine.now() + ttl * 1000,
      // The cookie is not bound to the session, because signing in often replaces that.
      bound: bindTo(client, { ...engine.policy(this.#action).bind, session: false }),
      earned: earningOf(engine, this.#action, verdict),
    };
    const maxAge = session ? undefined : ttl;
    return sealCookie(engine, content, { name: this.name, maxAge, secure: isSecure(request), sameSite: "Lax" });
  }

  /** Whether the request's cookie has a use left. It takes none. */
  async isGood(request: Request, client: Client): Promise<boolean> {
    const found = this.#open(request, client);
    const { uses } = this.#settings;
    if (!found || uses === undefined) return found !== undefined;
    const { store, now } = this.#engine;
    if ((await store.read(`remember:${found.id}`, now())).count >= uses) return false;
    // Use number 0 is never taken. Claiming it only asks whether the cookie lies behind the store's horizon.
    return (await store.claim(`${found.id}:0`, found, now())) !== "expired";
  }

  /** Takes one use, if there is one. */
  async use(request: Request, client: Client): Promise<boolean> {
    const found = this.#open(request, client);
    const { uses } = this.#settings;
    // With nothing to count, the store is not asked, so the cookie also outlives a restart.
    if (!found || uses === undefined) return found !== undefined;
    const { store, now } = this.#engine;
    const { count } = await store.increment(`remember:${found.id}`, this.#settings.ttl * 1000, now());
    // A store may lose a counter, but never a claim, so each use is claimed too.
    return count <= uses && (await store.claim(`${found.id}:${count}`, found, now())) === "claimed";
  }

  #open(request: Request, client: Client): (RememberContent & { id: string }) | undefined {
    const content = openCookie<RememberContent>(this.#engine, cookieValues(request, this.name)[0], this.#scope);
    return content && this.#isCurrent(content) && satisfies(client, content.bound) ? content : undefined;
  }

  /** A cookie ends early if `ttl` has been cut, or the policy tightened, since it was earned. */
  #isCurrent({ expiresAt, earned }: CookieContent): boolean {
    const now = this.#engine.now();
    if (now >= expiresAt) return false;
    if (!earned) return true;
    if (isBelow(earned.score, this.#settings.minScore)) return false;
    return now < earned.at + this.#settings.ttl * 1000 && !isOutgrown(this.#engine, earned);
  }
}
