import type { IncomingMessage, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import type { Awaitable } from "../core/challenge.ts";
import type { PageParts } from "../guard/types.ts";

/** `light` is the gate's own policy. `medium` is at least eight times its default work, and `hard` is memory-hard. */
export type Strength = "light" | "medium" | "hard";

type OneOrMore<T> = T | readonly T[];

/** A rule matches a request that meets all of its conditions. A list in a condition means any of its entries. */
export interface ShieldRule {
  /** For headers and metrics: 1 to 40 letters, digits, - or _. Default: `rule-1`, `rule-2` and so on. */
  name?: string;
  action: "allow" | "deny" | "challenge";
  /** For `challenge`. Default: the shield's. */
  strength?: Strength;
  /** Patterns as in a guard's `paths`, such as `/api/*`. */
  path?: OneOrMore<string | RegExp>;
  method?: OneOrMore<string>;
  /** By header name: its whole value, or true if it must be there and false if it must not. */
  header?: Readonly<Record<string, OneOrMore<string | RegExp> | boolean>>;
  /** Text that the user agent contains, in any letter case. Anybody can send any user agent. */
  userAgent?: OneOrMore<string | RegExp>;
  /** Addresses, CIDR ranges, `loopback` and `private`. */
  network?: OneOrMore<string>;
}

/** A crawler is let in if it has this user agent, and its address is proved in one of the three ways. */
export interface Crawler {
  name: string;
  userAgent: OneOrMore<string | RegExp>;
  /** Its addresses and CIDR ranges. */
  network?: OneOrMore<string>;
  /** The address of a published list of its ranges, as JSON in Google's format. */
  list?: string;
  /** The domains that its addresses have in reverse DNS. */
  domain?: OneOrMore<string>;
}

/** What the shield made of one request. */
export interface ShieldVerdict {
  /** The name of the rule that decided, or `default`. */
  rule: string;
  /** `allowed` by a rule, `passed` with a pass, or refused as `challenged` or `denied`. */
  outcome: "allowed" | "passed" | "challenged" | "denied";
  /** The score of the challenge that earned the pass, if it had one. */
  score?: number;
}

/** The parts of a page of the shield. */
export interface ShieldPageParts extends PageParts {
  /** Markup that must go into the document's head. */
  head: string;
}

/** Options of `createShield`. */
export interface ShieldOptions {
  /** Tried in order, before the presets and the defaults. The first that matches decides. */
  rules?: readonly ShieldRule[];
  /** Ready-made rules. Default: none. */
  presets?: readonly ("feeds" | "git" | "previews")[];
  /** With false, robots.txt, sitemaps, icons, `/.well-known/` and crawlers are challenged too. Default: true. */
  defaults?: boolean;
  /** Replaces the built-in list of search crawlers. */
  crawlers?: readonly Crawler[];
  /** The DNS servers that verify crawlers, such as `192.0.2.53` or `127.0.0.1:5353`. Default: the system's. */
  dns?: OneOrMore<string>;
  /** What a request that no rule matches must pass. Default: `light`. */
  strength?: Strength;
  /** Seconds that a pass lasts. Default: 604,800, a week. */
  ttl?: number;
  /** Requests that one pass is good for in an hour. Default: 4,000. */
  requests?: number;
  /** With true, nothing is refused. The headers and `onVerdict` say what would have been. Default: false. */
  observe?: boolean;
  /** OpenGraph tags for the challenge page. An `image` on this site is open to everybody. */
  preview?: { title?: string; description?: string; image?: string };
  /** Replaces the page. Gives a whole HTML document, and must escape the parts that are text. */
  page?: (parts: ShieldPageParts) => Awaitable<string>;
  /** Hears of every request but those to the shield's own routes. */
  onVerdict?: (verdict: ShieldVerdict) => void;
}

/** Guards a whole site. Its methods need no `this`, so they can be passed around. */
export interface Shield {
  /** Answers the request itself, or gives it to `next` with the verdict's headers. `ip` is the socket's peer. */
  fetch(
    request: Request,
    next: (request: Request) => Awaitable<Response>,
    options?: { ip?: string },
  ): Promise<Response>;
  /** The same for Express and `node:http`. In an `upgrade` listener, give it the socket in place of a response. */
  middleware(request: IncomingMessage, response: ServerResponse | Duplex, next: () => void): void;
}
