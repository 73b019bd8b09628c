import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import type { Gate } from "../../http/gate.ts";
import { answerProxy } from "../../shield/checker.ts";
import { decide } from "../../shield/decide.ts";
import { sendReply, visitReader } from "../../shield/node.ts";
import type { ShieldSetup } from "../../shield/setup.ts";
import type { Upstream } from "./upstream.ts";

/** Milliseconds in which a request that does not go to the app must arrive whole. */
const MAX_REFUSED_UPLOAD = 60_000;

/** Everybody may see a preview, so the app is told of a client that it trusts with nothing, neither local nor known. */
const NOBODY = "0.0.0.0";

/** The proxy's server has no deadline for a body, because an upload to the app may take hours. Gives its end. */
function limitUpload(request: IncomingMessage): (() => void) | undefined {
  const { headers, socket } = request;
  if (!headers["content-length"] && !headers["transfer-encoding"]) return undefined;
  const timer = setTimeout(() => request.complete || socket.destroy(), MAX_REFUSED_UPLOAD).unref();
  const cancel = (): void => clearTimeout(timer);
  request.once("end", cancel);
  return cancel;
}

/** The shield as a reverse proxy. */
export function proxyHandler(gate: Gate, setup: ShieldSetup, upstream: Upstream): RequestListener {
  const visitOf = visitReader(gate);
  return async (request: IncomingMessage, response: ServerResponse) => {
    const visit = visitOf(request);
    const target = visit.target as string;
    const viaProxy = setup.settings.isProxy(visit.peer);
    const liftLimit = limitUpload(request);
    const decision = await decide(setup, visit, () => upstream.readPage(request, target, { ip: NOBODY, viaProxy }));
    if ("reply" in decision) return sendReply(response, decision.reply);
    liftLimit?.();
    upstream.forward(request, response, target, decision, { ip: decision.ip, viaProxy });
  };
}

/** The shield as the checker for another proxy. */
export function checkerHandler(gate: Gate, setup: ShieldSetup, uriHeader: string): RequestListener {
  const visitOf = visitReader(gate);
  return async (request, response) => sendReply(response, await answerProxy(setup, visitOf(request), uriHeader));
}
