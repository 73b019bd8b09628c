import type { IncomingMessage } from "node:http";
import { isVerdictHeader } from "../../shield/decide.ts";

/** They concern one connection, and are not passed on. Node has answered `Expect` already. */
const PER_CONNECTION = new Set([
  ...["connection", "keep-alive", "proxy-connection", "te", "trailer", "transfer-encoding", "upgrade"],
  ...["expect", "http2-settings"],
]);

/** An app may believe these about the client or the path, so the client's own never reach it. */
const ABOUT_THE_CLIENT =
  /^(?:forwarded|proxy|x[^a-z](?:forwarded[^a-z].*|real[^a-z]ip|client[^a-z]ip|(?:original|rewrite)[^a-z]ur[il]))$/;

/** The names that a Connection header lists. */
const namedIn = (connection: string | string[] | undefined): string[] =>
  connection === undefined || connection === "keep-alive"
    ? []
    : String(connection)
        .toLowerCase()
        .split(/[\s,]+/);

/** What the shield knows of the client's own connection. */
export interface Origin {
  ip: string | undefined;
  /** Whether the socket's peer is a proxy in `trustProxy`, whose word on the scheme and the host counts. */
  viaProxy: boolean;
}

/** Tells the app who the client is, and which address it asked for. A flat list of names and values. */
export function originHeaders({ headers }: IncomingMessage, { ip, viaProxy }: Origin): string[] {
  const told = (name: string): string | undefined => (viaProxy ? headers[name]?.toString() : undefined);
  const host = told("x-forwarded-host") ?? headers.host;
  const address = ip?.replace(/^::ffff:(?=\d+\.)/, "");
  return [
    ...(address ? ["x-forwarded-for", address, "x-real-ip", address] : []),
    ...(host ? ["x-forwarded-host", host] : []),
    ...["x-forwarded-proto", told("x-forwarded-proto") ?? "http"],
  ];
}

/** The headers for the app, as a flat list of names and values. */
export function requestHeaders(request: IncomingMessage, origin: Origin, verdict: Record<string, string>): string[] {
  const named = namedIn(request.headers.connection);
  const sent = originHeaders(request, origin);
  for (const name in verdict) sent.push(name, verdict[name]);
  // Not rawHeaders: where a header comes twice, the app must get the value that the rules have seen.
  for (const [name, value] of Object.entries(request.headers)) {
    const isDropped = PER_CONNECTION.has(name) || ABOUT_THE_CLIENT.test(name) || isVerdictHeader(name);
    if (!isDropped && (name === "host" || !named.includes(name))) sent.push(name, String(value));
  }
  return sent;
}

export type HeaderMap = Record<string, string | string[] | undefined>;

/** The app's headers for the client, with the shield's cookie if there is one. */
export function responseHeaders(headers: HeaderMap, cookie: string | undefined): HeaderMap {
  const named = namedIn(headers.connection);
  const sent: HeaderMap = {};
  for (const name in headers) {
    if (name !== "content-length" && !PER_CONNECTION.has(name) && !named.includes(name)) sent[name] = headers[name];
  }
  // Last, because Node spoils a file's name that is not ASCII in a Content-Disposition that follows it.
  if (headers["content-length"]) sent["content-length"] = headers["content-length"];
  if (cookie) sent["set-cookie"] = [sent["set-cookie"] ?? [], cookie].flat();
  return sent;
}
