import { type Fields, fieldsOf, type ParsedBody } from "../core/fields.ts";
import { type Reason, RefusalError } from "../core/verdict.ts";
import type { Client } from "../gate/bindings.ts";
import type { Engine } from "../gate/engine.ts";
import { issue } from "../gate/issue.ts";
import { renderMedia } from "../gate/media.ts";
import { solve } from "../gate/verify.ts";
import { WIDGET } from "../locales/en.ts";
import { loadLanguage } from "../locales/index.ts";
import { assetResponse } from "./assets.ts";
import { readFields } from "./body.ts";
import { CSRF_HEADER } from "./csrf.ts";
import { jsonResponse, mediaResponse, refusalResponse } from "./responses.ts";
import type { HttpSettings } from "./settings.ts";

export const BODY_LIMIT = 16 * 1024;

/** `ip` is the socket's peer. Without it, and without `trustProxy`, no rate limit applies. */
export interface FetchOptions extends Client {
  /** The fields, if the body has been parsed already. */
  body?: ParsedBody;
  /** Sealed into a challenge that this request is given, and given back in its verdict. */
  data?: Record<string, string>;
}

interface Call {
  engine: Engine;
  settings: HttpSettings;
  request: Request;
  /** The path below the base path. */
  path: string;
  body: ParsedBody | undefined;
  data: FetchOptions["data"];
  client(): Promise<Client>;
  query(name: string): string | undefined;
}

interface Route {
  methods: string[];
  handle(call: Call): Promise<Response>;
}

async function refuseRequest({ engine, query }: Call, status: number, reason: Reason = "invalid"): Promise<Response> {
  return refusalResponse(await engine.refusal({ reason }, query("locale")), status);
}

/** Reads the payload, a POST's body or else the query, and checks its CSRF token before `handle` runs. */
function withPayload(handle: (call: Call, client: Client, payload: Fields) => Promise<Response>): Route["handle"] {
  return async (call) => {
    const { request, settings, query, body } = call;
    if (Number(request.headers.get("content-length")) > BODY_LIMIT) return refuseRequest(call, 413);
    const payload = request.method !== "POST" ? query : body ? fieldsOf(body) : await readFields(request, BODY_LIMIT);
    if (payload === "consumed") throw new Error("The request's body was read before gate.fetch() got it");
    if (typeof payload === "string") return refuseRequest(call, payload === "too-large" ? 413 : 400);
    const client = await call.client();
    const { csrf } = settings;
    if (csrf && !(await csrf.accepts([payload("csrf"), request.headers.get(CSRF_HEADER)], { client, request }))) {
      return refuseRequest(call, 403, "mismatch");
    }
    return handle(call, client, payload);
  };
}

async function challengeRoute({ engine, query, data }: Call, client: Client): Promise<Response> {
  const challenge = await issue(engine, {
    action: query("action"),
    kind: query("kind"),
    locale: query("locale"),
    theme: query("theme") === "dark" ? "dark" : "light",
    inline: query("inline") !== "false",
    client,
    data,
  });
  return jsonResponse(challenge);
}

async function solveRoute({ engine, query }: Call, client: Client, payload: Fields): Promise<Response> {
  const attempt = { token: payload("token"), answer: payload("answer"), client, locale: query("locale") };
  const result = await solve(engine, attempt, payload);
  if (result.ok) return jsonResponse(result);
  // A wrong answer is an ordinary reply; only a request that cannot be judged is an HTTP error.
  return refusalResponse(result, result.reason === "missing" || result.reason === "invalid" ? 400 : 200);
}

async function mediaRoute({ engine, request, path, client, query }: Call): Promise<Response> {
  const media = await renderMedia(engine, path.slice("/media/".length), await client());
  if ("bytes" in media) return mediaResponse(media, request.headers.get("range"));
  return refusalResponse(await engine.refusal(media, query("locale")), media.reason === "expired" ? 410 : 404);
}

async function stringsRoute({ query }: Call): Promise<Response> {
  const { tag, dir, text } = await loadLanguage(query("locale"));
  const strings = Object.fromEntries(Object.entries(text).filter(([key]) => key in WIDGET));
  return jsonResponse({ lang: tag, dir, strings }, 200, { "cache-control": "public, max-age=3600" });
}

async function assetRoute(call: Call): Promise<Response> {
  return (await assetResponse(call.path.slice(1), call.request)) ?? refuseRequest(call, 404);
}

function findRoute(path: string): Route | undefined {
  if (path === "" || path === "/") return { methods: ["GET", "POST"], handle: withPayload(challengeRoute) };
  if (path === "/solve") return { methods: ["POST"], handle: withPayload(solveRoute) };
  if (path === "/strings") return { methods: ["GET"], handle: stringsRoute };
  if (path.startsWith("/media/")) return { methods: ["GET", "HEAD"], handle: mediaRoute };
  if (/^\/[\w/-]+\.(?:js|css)$/.test(path)) return { methods: ["GET", "HEAD"], handle: assetRoute };
  return undefined;
}

export function isGateRoute({ basePath }: Engine, pathname: string): boolean {
  return pathname.startsWith(basePath) && findRoute(pathname.slice(basePath.length)) !== undefined;
}

async function dispatch(call: Call, route: Route): Promise<Response> {
  if (call.request.method === "OPTIONS") return new Response(null, { status: 204 });
  if (!route.methods.includes(call.request.method)) {
    const response = await refuseRequest(call, 405);
    response.headers.set("allow", route.methods.join(", "));
    return response;
  }
  try {
    return await route.handle(call);
  } catch (error) {
    const { engine, query } = call;
    const refusal = error instanceof RefusalError ? error : await engine.refusal(engine.blame(error), query("locale"));
    return refusalResponse(refusal, 400);
  }
}

/** Serves the gate's routes. Any other path gets a 404. */
export async function serveRoutes(
  engine: Engine,
  settings: HttpSettings,
  request: Request,
  options?: FetchOptions,
): Promise<Response> {
  const { pathname, searchParams } = new URL(request.url);
  const path = pathname.slice(engine.basePath.length);
  const query = (name: string): string | undefined => searchParams.get(name) || undefined;
  const call: Call = {
    engine,
    settings,
    request,
    path,
    query,
    body: options?.body,
    data: options?.data,
    client: () => settings.client(request, options),
  };
  const route = pathname.startsWith(engine.basePath) ? findRoute(path) : undefined;
  const response = await (route ? dispatch(call, route) : refuseRequest(call, 404));
  settings.cors(request, response);
  return request.method === "HEAD" ? new Response(null, response) : response;
}
