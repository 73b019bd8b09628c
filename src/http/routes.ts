import type { ParsedBody } from "../core/fields.ts";
import { RefusalError } from "../core/verdict.ts";
import type { Client } from "../gate/client.ts";
import type { Engine } from "../gate/engine.ts";
import { refusalResponse } from "./responses.ts";
import {
  assetRoute,
  challengeRoute,
  mediaRoute,
  type RouteCall,
  refuseCall,
  solveRoute,
  statusRoute,
  stringsRoute,
} from "./route-handlers.ts";
import type { HttpSettings } from "./settings.ts";

/** `ip` is the socket's peer. Without it, and without `trustProxy`, no rate limit applies. */
export interface FetchOptions extends Client {
  /** The fields, if the body has been parsed already. */
  body?: ParsedBody;
  /** Sealed into a challenge that this request is given, and given back in its verdict. */
  data?: Record<string, string>;
}

interface Route {
  methods: string[];
  handle(call: RouteCall): Promise<Response>;
}

/** The part of a path below the gate's base path, without a final slash; undefined for a path elsewhere. */
export function pathBelowBase({ basePath }: Engine, pathname: string): string | undefined {
  return pathname.startsWith(basePath) ? pathname.slice(basePath.length).replace(/\/$/, "") : undefined;
}

function findRoute(path: string | undefined): Route | undefined {
  if (path === undefined) return undefined;
  if (path === "") return { methods: ["GET", "POST"], handle: challengeRoute };
  if (path === "/solve") return { methods: ["POST"], handle: solveRoute };
  if (path === "/status") return { methods: ["POST"], handle: statusRoute };
  if (path === "/strings") return { methods: ["GET"], handle: stringsRoute };
  if (path.startsWith("/media/")) return { methods: ["GET", "HEAD"], handle: mediaRoute };
  if (/^\/[\w/-]+\.(?:js|css)$/.test(path)) return { methods: ["GET", "HEAD"], handle: assetRoute };
  return undefined;
}

export const isGateRoute = (engine: Engine, pathname: string): boolean =>
  findRoute(pathBelowBase(engine, pathname)) !== undefined;

async function dispatch(call: RouteCall, route: Route): Promise<Response> {
  if (call.request.method === "OPTIONS") return new Response(null, { status: 204 });
  if (!route.methods.includes(call.request.method)) {
    const response = await refuseCall(call, 405);
    response.headers.set("allow", route.methods.join(", "));
    return response;
  }
  try {
    return await route.handle(call);
  } catch (error) {
    const { engine, query } = call;
    if (error instanceof RefusalError) return refusalResponse(error, 400);
    return refusalResponse(await engine.withMessage(engine.reportFailure(error), query("locale")), 400);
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
  const path = pathBelowBase(engine, pathname);
  const call: RouteCall = {
    engine,
    settings,
    request,
    path: path ?? "",
    peer: options,
    body: options?.body,
    data: options?.data,
    query: (name) => searchParams.get(name) || undefined,
  };
  const route = findRoute(path);
  const response = await (route ? dispatch(call, route) : refuseCall(call, 404));
  await settings.origins.addCorsHeaders(request, response);
  return request.method === "HEAD" ? new Response(null, response) : response;
}
