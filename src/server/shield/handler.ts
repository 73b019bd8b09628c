import type { RequestListener } from "node:http";
import type { Gate } from "../../http/gate.ts";
import { answerProxy } from "../../shield/checker.ts";
import { decide } from "../../shield/decide.ts";
import { sendReply, visitReader } from "../../shield/node.ts";
import type { ShieldSetup } from "../../shield/setup.ts";
import { limitUpload, oneAtATime } from "./client-limits.ts";
import type { Upstream } from "./upstream.ts";

/** Everybody may see a preview, so the app is told of a client that it trusts with nothing, neither local nor known. */
const NOBODY = "0.0.0.0";

/** The shield as a reverse proxy. */
export function proxyHandler(gate: Gate, setup: ShieldSetup, upstream: Upstream): RequestListener {
  const visitOf = visitReader(gate);
  const viaProxyOn = new WeakMap<object, boolean>();
  return oneAtATime(async (request, response) => {
    const visit = visitOf(request);
    const target = visit.target as string;
    const viaProxy = viaProxyOn.get(request.socket) ?? setup.settings.isProxy(visit.peer);
    viaProxyOn.set(request.socket, viaProxy);
    const liftLimit = limitUpload(request);
    const decision = await decide(setup, visit, () => upstream.readPage(request, target, { ip: NOBODY, viaProxy }));
    if ("reply" in decision) return sendReply(response, decision.reply);
    liftLimit?.();
    upstream.forward(request, response, target, decision, { ip: decision.ip, viaProxy });
  });
}

/** The shield as the checker for another proxy. */
export function checkerHandler(gate: Gate, setup: ShieldSetup, uriHeader: string): RequestListener {
  const visitOf = visitReader(gate);
  return async (request, response) => sendReply(response, await answerProxy(setup, visitOf(request), uriHeader));
}
