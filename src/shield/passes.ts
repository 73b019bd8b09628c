import { toBase64Url } from "../core/base64.ts";
import { BoundedMap } from "../core/bounded-map.ts";
import { isSecure } from "../core/https.ts";
import type { Admission } from "../core/verdict.ts";
import { bindTo, satisfies } from "../gate/bindings.ts";
import type { Engine } from "../gate/engine.ts";
import {
  type CookieContent,
  cookieValues,
  type Earning,
  earningOf,
  isOutgrown,
  openCookie,
  sealCookie,
} from "../guard/sealed-cookie.ts";
import type { RequestHead } from "../http/client.ts";
import { isAtLeast, strengthOf } from "./strengths.ts";
import type { Strength } from "./types.ts";

// The names hold a version: a browser keeps a cookie whose attributes have changed beside the new one, or refuses the
// new one. For that reason HTTPS has a name of its own, since a page on plain HTTP cannot replace a secure cookie.
const PLAIN_NAME = "postern_shield1";
const SECURE_NAME = "postern_shield1s";
/** No action can have this name, so no route's remember cookie has this scope. */
const SCOPE = "#shield";
/** A pass is renewed until it has lasted this many times its life. */
const MAX_LIVES = 4;
const MAX_COOKIES = 4;

/** What the shield's cookie seals. A stored format. */
interface PassContent extends CookieContent {
  earned: Earning;
  /** The name under which its requests are counted. A renewed pass keeps it. */
  meter: string;
  renewedAt: number;
}

export interface ShieldPass {
  content: PassContent;
  strength: Strength;
}

/** Makes, reads and renews the cookie that lets a browser through the shield. */
export class ShieldPasses {
  readonly #engine: Engine;
  /** Milliseconds. */
  readonly #life: number;
  /** By the cookie's value, so that a pass is decrypted once and not for every request. */
  readonly #opened = new BoundedMap<string, ShieldPass>(20_000);

  /** `ttl` is in seconds. */
  constructor(engine: Engine, ttl: number) {
    this.#engine = engine;
    this.#life = ttl * 1000;
  }

  /** The request's pass, if it has one that is live and at least this strong. */
  find(request: RequestHead, ip: string | undefined, needed: Strength): ShieldPass | undefined {
    const now = this.#engine.now();
    let newest: ShieldPass | undefined;
    for (const value of cookieValues(request, SECURE_NAME, PLAIN_NAME).slice(0, MAX_COOKIES)) {
      const pass = this.#opened.get(value) ?? this.#open(value);
      if (!pass || !isAtLeast(pass.strength, needed)) continue;
      const { expiresAt, renewedAt, bound } = pass.content;
      // It ends early if `ttl` has been cut since.
      const isLive = now < Math.min(expiresAt, renewedAt + this.#life) && (!bound || satisfies({ ip }, bound));
      if (isLive && renewedAt > (newest?.content.renewedAt ?? -1)) newest = pass;
    }
    return newest;
  }

  /** The Set-Cookie value that a verdict earns. */
  grant(request: RequestHead, ip: string | undefined, verdict: Admission): string {
    const engine = this.#engine;
    const earned = earningOf(engine, verdict.action, verdict);
    // Not the user agent: a phone's media player and its download manager send the browser's cookies under their own.
    const bound = bindTo({ ip }, { session: false, userAgent: false, ip: engine.policy(verdict.action).bind.ip });
    return this.#seal(request, { earned, bound, meter: toBase64Url(engine.random.bytes(12)) });
  }

  /** The Set-Cookie value that renews a pass, once half of its life is over. */
  renew(request: RequestHead, { content }: ShieldPass): string | undefined {
    const { earned, bound, meter, renewedAt, expiresAt } = content;
    const isDue = this.#engine.now() >= renewedAt + this.#life / 2 && expiresAt < this.#endOf(earned);
    return isDue ? this.#seal(request, { earned, bound, meter }) : undefined;
  }

  #endOf({ at }: Earning): number {
    return at + MAX_LIVES * this.#life;
  }

  #seal(request: RequestHead, kept: Pick<PassContent, "earned" | "bound" | "meter">): string {
    const now = this.#engine.now();
    const expiresAt = Math.min(now + this.#life, this.#endOf(kept.earned));
    const content: PassContent = { scope: SCOPE, expiresAt, renewedAt: now, ...kept };
    const secure = isSecure(request);
    return sealCookie(this.#engine, content, {
      name: secure ? SECURE_NAME : PLAIN_NAME,
      maxAge: Math.ceil((expiresAt - now) / 1000),
      secure,
      // The pass signs nobody in, and a post from a payment or sign-in page of another site needs it.
      sameSite: secure ? "None" : "Lax",
    });
  }

  #open(value: string): ShieldPass | undefined {
    const content = openCookie<PassContent>(this.#engine, value, SCOPE);
    const strength = strengthOf(content?.earned.action);
    if (!content || !strength || isOutgrown(this.#engine, content.earned)) return undefined;
    const pass = { content, strength };
    // A copy, because a slice of the header would keep all of the request's cookies in memory.
    this.#opened.set([...value].join(""), pass);
    return pass;
  }
}
