import type { Awaitable } from "../core/challenge.ts";
import { optionChecker } from "../core/options.ts";
import type { Gate } from "../http/gate.ts";
import { decide, type Entry, isVerdictHeader } from "./decide.ts";
import { nodeMiddleware } from "./node.ts";
import { PREVIEW_HEADERS } from "./previews.ts";
import { resolveShield } from "./setup.ts";
import type { Shield, ShieldOptions } from "./types.ts";
import { isReply, visitOf } from "./visit.ts";

export type { Crawler, Shield, ShieldOptions, ShieldPageParts, ShieldRule, ShieldVerdict, Strength } from "./types.ts";

async function enterApp(
  request: Request,
  entry: Entry,
  next: (request: Request) => Awaitable<Response>,
): Promise<Response> {
  const sent = [...request.headers].filter(([name]) => !isVerdictHeader(name));
  const response = await next(new Request(request, { headers: [...sent, ...Object.entries(entry.headers)] }));
  if (!entry.cookie) return response;
  // A copy, because the headers of a redirect or of a fetched response cannot be changed.
  const renewed = new Response(response.body, response);
  renewed.headers.append("set-cookie", entry.cookie);
  return renewed;
}

/**
 * Guards a whole site: a browser passes one challenge, and is then let in for days. The gate's policy for the action
 * `shield` chooses the challenge. Throws a TypeError that names the option if one is unknown or impossible.
 *
 * @example
 * ```ts
 * import { createServer } from "node:http";
 * import { createGate } from "postern";
 * import { createShield } from "postern/shield";
 *
 * const shield = createShield(createGate(), { rules: [{ action: "allow", path: "/webhooks/*" }] });
 * createServer((req, res) => shield.middleware(req, res, () => res.end("Welcome")));
 * ```
 */
export function createShield(gate: Gate, options: ShieldOptions = {}): Shield {
  const setup = resolveShield(gate, options, optionChecker("createShield"));
  return {
    async fetch(request, next, { ip } = {}) {
      const readPage = (): Awaitable<Response> => next(new Request(request.url, { headers: PREVIEW_HEADERS }));
      const decision = await decide(setup, visitOf(request, ip), readPage);
      if (!("reply" in decision)) return enterApp(request, decision, next);
      const { reply } = decision;
      return isReply(reply) ? new Response(request.method === "HEAD" ? null : reply.text, reply) : reply;
    },
    middleware: nodeMiddleware(gate, setup),
  };
}
