import { type Fields, fieldsOf, type ParsedBody } from "../core/fields.ts";
import type { Reason } from "../core/verdict.ts";
import type { Client, RequestClient } from "../gate/client.ts";
import type { Engine } from "../gate/engine.ts";
import { countChallengeRequest, issueCounted } from "../gate/issue.ts";
import { renderMedia } from "../gate/media.ts";
import { tokenStatus } from "../gate/status.ts";
import { solve } from "../gate/verify.ts";
import { WIDGET } from "../locales/en.ts";
import { loadLanguage } from "../locales/index.ts";
import { assetResponse } from "./assets.ts";
import { mediaTypeOf } from "./body/parse.ts";
import { readBody, SMALL_BODY } from "./body/read.ts";
import { CSRF_HEADER } from "./csrf.ts";
import { jsonResponse, mediaResponse, refusalResponse } from "./responses.ts";
import type { HttpSettings } from "./settings.ts";

/** One request to one of the gate's routes. */
export interface RouteCall {
  engine: Engine;
  settings: HttpSettings;
  request: Request;
  /** The path below the base path, without a final slash. */
  path: string;
  /** The client as the caller named it, before `trustProxy` applies. */
  peer: Client | undefined;
  body: ParsedBody | undefined;
  data: Record<string, string> | undefined;
  query(name: string): string | undefined;
}

export async function refuseCall(
  { engine, query }: RouteCall,
  status: number,
  reason: Reason = "invalid",
): Promise<Response> {
  return refusalResponse(await engine.withMessage({ reason }, query("locale")), status);
}

/**
 * Whether a page of another site made the browser send this without asking us first, and cannot read the reply.
 * A JSON post needs a preflight, and a GET in `cors` mode may be for an app that adds CORS headers of its own.
 */
async function isForged({ request, settings }: RouteCall): Promise<boolean> {
  const { method, headers } = request;
  const unasked =
    method === "POST"
      ? mediaTypeOf(headers.get("content-type") ?? "") !== "json"
      : (headers.get("sec-fetch-mode") ?? "cors") !== "cors";
  return unasked && settings.origins.isCrossSite(request);
}

/** Reads the payload, a POST's body or else the query, and checks its CSRF token. A Response is a refusal. */
async function readPayload(call: RouteCall): Promise<{ client: RequestClient; payload: Fields } | Response> {
  const { request, settings, query, body } = call;
  if (Number(request.headers.get("content-length")) > SMALL_BODY.bytes) return refuseCall(call, 413);
  let payload: Fields = request.method === "POST" ? fieldsOf(body) : query;
  if (request.method === "POST" && !body) {
    const read = await readBody(request, SMALL_BODY);
    if (read === "consumed") throw new Error("The request's body was read before gate.fetch() got it");
    if (typeof read === "string") return refuseCall(call, read === "too-large" ? 413 : 400);
    payload = read.fields;
  }
  const client = await settings.client(request, call.peer);
  const { csrf } = settings;
  if (csrf && !(await csrf.accepts([payload("csrf"), request.headers.get(CSRF_HEADER)], { client, request }))) {
    return refuseCall(call, 403, "mismatch");
  }
  return { client, payload };
}

export async function challengeRoute(call: RouteCall): Promise<Response> {
  const { engine, settings, request, query, data } = call;
  if (await isForged(call)) return refuseCall(call, 403, "mismatch");
  const asked = { action: query("action"), kind: query("kind"), locale: query("locale") };
  await countChallengeRequest(engine, { ...asked, client: await settings.clientWithoutSession(request, call.peer) });
  const read = await readPayload(call);
  if (!("payload" in read)) return read;
  const theme = query("theme") === "dark" ? "dark" : "light";
  const inline = query("inline") !== "false";
  return jsonResponse(await issueCounted(engine, { ...asked, theme, inline, client: read.client, data }));
}

export async function solveRoute(call: RouteCall): Promise<Response> {
  if (await isForged(call)) return refuseCall(call, 403, "mismatch");
  const read = await readPayload(call);
  if (!("payload" in read)) return read;
  const { client, payload } = read;
  const attempt = { token: payload("token"), answer: payload("answer"), client, locale: call.query("locale") };
  const result = await solve(call.engine, attempt, payload);
  if (result.ok) return jsonResponse(result);
  // A wrong answer is an ordinary reply; only a request that cannot be judged is an HTTP error.
  return refusalResponse(result, result.reason === "missing" || result.reason === "invalid" ? 400 : 200);
}

export async function statusRoute(call: RouteCall): Promise<Response> {
  const read = await readPayload(call);
  if (!("payload" in read)) return read;
  const status = await tokenStatus(call.engine, read.payload("token"), read.client);
  if ("ok" in status) return jsonResponse(status);
  return refusalResponse(await call.engine.withMessage(status, call.query("locale")), 200);
}

export async function mediaRoute({ engine, settings, request, path, peer, query }: RouteCall): Promise<Response> {
  const client = await settings.clientWithoutSession(request, peer);
  const media = await renderMedia(engine, path.slice("/media/".length), client);
  if ("bytes" in media) return mediaResponse(media, request.headers.get("range"));
  return refusalResponse(await engine.withMessage(media, query("locale")), media.reason === "expired" ? 410 : 404);
}

export async function stringsRoute({ query }: RouteCall): Promise<Response> {
  const { tag, dir, text } = await loadLanguage(query("locale"));
  const strings = Object.fromEntries(Object.entries(text).filter(([key]) => key in WIDGET));
  return jsonResponse({ lang: tag, dir, strings }, 200, { "cache-control": "public, max-age=3600" });
}

export async function assetRoute(call: RouteCall): Promise<Response> {
  return (await assetResponse(call.path.slice(1), call.request)) ?? refuseCall(call, 404);
}
