import type { ParsedBody } from "../core/fields.ts";
import type { RequestHead } from "../http/client.ts";

/**
 * A request as the shield sees it. Every request to a site comes by here, and building a Request for each would cost
 * more than all the rest, so one is built only for the shield's own routes and for reading a form.
 */
export interface Visit extends RequestHead {
  method: string;
  /** The path and query as they were sent. Undefined if a proxy asks about a request and does not say which. */
  target: string | undefined;
  /** The socket's peer. */
  peer: string | undefined;
  /** `body` holds the fields if a parser has read them already. */
  whole(): { request: Request; body?: ParsedBody };
}

/** A response that is cheaper to make and to send than a Response. */
export interface Reply {
  status: number;
  headers: Record<string, string>;
  text: string;
}

export const isReply = (reply: Reply | Response): reply is Reply => typeof reply.text === "string";

export function visitOf(request: Request, peer: string | undefined): Visit {
  const { method, url, headers } = request;
  const { pathname, search } = new URL(url);
  return { method, url, headers, target: pathname + search, peer, whole: () => ({ request }) };
}

export function pathOf(target: string): string {
  const query = target.indexOf("?");
  return query < 0 ? target : target.slice(0, query);
}

/** Each `name=value` of the query, as it was sent. Some servers also split at a semicolon. */
export const parametersOf = (target: string): string[] => target.slice(pathOf(target).length + 1).split(/[&;]/);

/** Whether a browser is loading this as a page. Nothing else can show a challenge. */
export function isNavigation({ headers }: RequestHead): boolean {
  const destination = headers.get("sec-fetch-dest");
  if (destination === "document" || destination === "iframe" || destination === "frame") return true;
  // A page that a service worker passes on may have another destination, but it keeps this header.
  if (destination !== null && headers.get("upgrade-insecure-requests") === null) return false;
  // Over plain HTTP only Accept tells. Feed readers may accept HTML too, but browsers name it first.
  return headers.get("accept")?.startsWith("text/html") ?? false;
}
