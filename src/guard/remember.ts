import type { OptionChecker } from "../core/options.ts";
import { type Bindings, bindTo, type Client, digest, satisfies } from "../gate/bindings.ts";
import type { Engine } from "../gate/engine.ts";
import type { RoutePolicy } from "./types.ts";

/** Checked `remember` options. */
export interface Memory {
  /** Seconds. */
  ttl: number;
  /** Whether the cookie ends with the browser's session. */
  session: boolean;
  uses: number;
  scope?: string;
}

/** What the cookie seals. A stored format. */
interface Keepsake {
  scope: string;
  stamp: string;
  expiresAt: number;
  bound?: Bindings;
}

const SESSION_TTL = 12 * 3600;

export function resolveMemory(
  given: RoutePolicy["remember"],
  confirm: boolean,
  check: OptionChecker,
): Memory | undefined {
  if (given === false && confirm) check.fail("remember", 'cannot be false with "confirm", which relies on it');
  if (given === false || (given === undefined && !confirm)) return undefined;
  const options =
    typeof given === "number" || given === "session" ? { ttl: given } : given === true ? {} : (given ?? {});
  check.keys(options, ["ttl", "uses", "scope"], "remember");
  const { ttl = 1800, uses = confirm ? 200 : 20, scope } = options;
  return {
    ttl: ttl === "session" ? SESSION_TTL : check.integer("remember.ttl", ttl, 1, 30 * 86_400),
    session: ttl === "session",
    uses: check.integer("remember.uses", uses, 1, 1e6),
    scope: scope === undefined ? undefined : check.text("remember.scope", scope),
  };
}

/** The cookie that spares one client the challenges of one action or scope. */
export class RememberCookie {
  readonly name: string;
  readonly #engine: Engine;
  readonly #memory: Memory;
  readonly #action: string;
  readonly #scope: string;

  constructor(engine: Engine, memory: Memory, action: string) {
    this.#engine = engine;
    this.#memory = memory;
    this.#action = action;
    this.#scope = memory.scope ?? action;
    this.name = `postern_${digest(this.#scope).slice(0, 8)}`;
  }

  /** A Set-Cookie value. */
  async grant(request: Request, client: Client): Promise<string> {
    const engine = this.#engine;
    const { ttl, session } = this.#memory;
    // Not the session: signing in is what often changes it.
    const bound = bindTo(client, { ...engine.policy(this.#action).bind, session: false });
    const keepsake: Keepsake = {
      scope: this.#scope,
      stamp: await engine.store.stamp(),
      expiresAt: engine.now() + ttl * 1000,
      bound,
    };
    const { token } = engine.sealer.seal("cookie", JSON.stringify(keepsake));
    const secure = request.url.startsWith("https:") || request.headers.get("x-forwarded-proto") === "https";
    return `${this.name}=${token}; Path=/; HttpOnly; SameSite=Lax${session ? "" : `; Max-Age=${ttl}`}${secure ? "; Secure" : ""}`;
  }

  /** Whether the request's cookie has a use left. It takes none. */
  async isGood(request: Request, client: Client): Promise<boolean> {
    const found = this.#open(request, client);
    const { store, now } = this.#engine;
    if (!found || (await store.read(`remember:${found.id}`, now())).count >= this.#memory.uses) return false;
    // Use number 0 is never taken. Claiming it only asks whether the cookie lies behind the store's horizon.
    return (await store.claim(`${found.id}:0`, found, now())) !== "expired";
  }

  /** Takes one use, if there is one. */
  async use(request: Request, client: Client): Promise<boolean> {
    const found = this.#open(request, client);
    if (!found) return false;
    const { store, now } = this.#engine;
    const { count } = await store.increment(`remember:${found.id}`, this.#memory.ttl * 1000, now());
    // A store may lose a counter, but never a claim, so each use is claimed too.
    return count <= this.#memory.uses && (await store.claim(`${found.id}:${count}`, found, now())) === "claimed";
  }

  #open(request: Request, client: Client): (Keepsake & { id: string }) | undefined {
    const pairs = (request.headers.get("cookie") ?? "").split(";").map((pair) => pair.trim());
    const opened = this.#engine.sealer.open(
      pairs.find((pair) => pair.startsWith(`${this.name}=`))?.slice(this.name.length + 1),
    );
    if (opened?.purpose !== "cookie") return undefined;
    const keepsake: Keepsake = JSON.parse(opened.text);
    const good =
      keepsake.scope === this.#scope && keepsake.expiresAt > this.#engine.now() && satisfies(client, keepsake.bound);
    return good ? { ...keepsake, id: opened.id } : undefined;
  }
}
