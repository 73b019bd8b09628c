import type { IncomingMessage, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { addCookie, applyDecision } from "../adapter-kit/apply-decision.ts";
import { type NodeView, nodeTranslator, originForm, urlOf } from "../adapter-kit/node-request.ts";
import { peerAddress } from "../core/address.ts";
import { discardPeeked } from "../http/body/node-stream.ts";
import type { Gate } from "../http/gate.ts";
import { decide, type Entry, isVerdictHeader } from "./decide.ts";
import type { ShieldSetup } from "./setup.ts";
import type { Shield } from "./types.ts";
import { isReply, type Reply, type Visit } from "./visit.ts";

/** What Express adds to a request. */
type Message = IncomingMessage & { originalUrl?: string; body?: unknown };

type Translate = ReturnType<typeof nodeTranslator>;

/** A class, so that the address is worked out only if something asks for it. */
class NodeVisit implements Visit {
  readonly method: string;
  readonly target: string;
  readonly peer: string | undefined;
  readonly headers: Visit["headers"];
  readonly #view: NodeView;
  readonly #translate: Translate;

  constructor(message: Message, translate: Translate) {
    const target = message.originalUrl ?? message.url ?? "/";
    this.method = message.method ?? "GET";
    this.target = target.startsWith("/") ? target : originForm(target);
    this.peer = peerAddress(message.socket);
    const { headers } = message;
    this.headers = {
      get(name) {
        const value = headers[name];
        // Node's object inherits members such as `constructor`, which are no headers.
        return typeof value === "string" ? value : Array.isArray(value) ? value.join(", ") : null;
      },
    };
    this.#view = { message, target, parsed: () => message.body };
    this.#translate = translate;
  }

  get url(): string {
    return urlOf(this.#view);
  }

  whole(): ReturnType<Visit["whole"]> {
    const [request, { body }] = this.#translate(undefined, this.#view);
    return { request, body };
  }
}

/** Makes the function that gives the shield's view of one of Node's requests. */
export function visitReader(gate: Gate): (message: IncomingMessage) => Visit {
  const translate = nodeTranslator(gate);
  return (message) => new NodeVisit(message, translate);
}

export async function sendReply(response: ServerResponse, reply: Reply | Response): Promise<void> {
  if (!isReply(reply)) await applyDecision(response, { response: reply });
  else if (!response.headersSent) {
    // As a flat list, which Node writes much faster than a fresh object.
    const headers = ["content-length", String(Buffer.byteLength(reply.text))];
    for (const name in reply.headers) headers.push(name, reply.headers[name]);
    response.writeHead(reply.status, headers).end(reply.text);
  }
  discardPeeked(response.req);
}

/** Puts the verdict's headers in place of any that the client has sent. */
function replaceVerdictHeaders(message: IncomingMessage, { headers: verdict }: Entry): void {
  const { headers, rawHeaders } = message;
  // Node works this out from rawHeaders on first use, so it is read before they change.
  const distinct = message.headersDistinct ?? {};
  for (let at = rawHeaders.length - 2; at >= 0; at -= 2) {
    if (!isVerdictHeader(rawHeaders[at])) continue;
    const name = rawHeaders.splice(at, 2)[0].toLowerCase();
    delete headers[name];
    delete distinct[name];
  }
  for (const [name, value] of Object.entries(verdict)) {
    headers[name] = value;
    distinct[name] = [value];
    rawHeaders.push(name, value);
  }
}

export function nodeMiddleware(gate: Gate, setup: ShieldSetup): Shield["middleware"] {
  const visitOf = visitReader(gate);

  async function admit(message: IncomingMessage, response: ServerResponse | Duplex): Promise<boolean> {
    const isSocket = !("writeHead" in response);
    // Node has taken its own listener off an upgraded socket, and a reset would end the process.
    if (isSocket) response.on("error", () => {});
    const decision = await decide(setup, visitOf(message));
    if ("reply" in decision) {
      if (isSocket) response.end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n", () => response.destroy());
      else await sendReply(response, decision.reply);
      return false;
    }
    replaceVerdictHeaders(message, decision);
    if (decision.cookie && !isSocket) addCookie(response, decision.cookie);
    return true;
  }

  return (message, response, next) => void admit(message, response).then((admitted) => admitted && next());
}
