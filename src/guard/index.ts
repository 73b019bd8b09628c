import { isProduction, warnOnce } from "../core/environment.ts";
import { optionChecker } from "../core/options.ts";
import { withoutFinalSlash } from "../gate/engine.ts";
import { isRead } from "../http/check.ts";
import { type Gate, internalsOf } from "../http/gate.ts";
import { oncePerRequest } from "../http/once.ts";
import { isGateRoute, pathBelowBase } from "../http/routes.ts";
import { CONFIRM_PATH, serveConfirm } from "./confirm.ts";
import { type Coverage, coverageOf } from "./coverage.ts";
import { overridesIn } from "./methods.ts";
import { defaultPage } from "./page.ts";
import { POLICY_KEYS, type RouteSetup, routeGuard } from "./route.ts";
import type { Guard, GuardOptions } from "./types.ts";

/**
 * Applies route policy to Requests, for any framework. Throws a TypeError that names the option if one is unknown or
 * impossible, and for a path pattern that it cannot honour.
 *
 * @example
 * ```ts
 * import { createGate, createGuard } from "postern";
 *
 * const guard = createGuard(createGate(), { only: { paths: ["/login"] } });
 *
 * export async function handle(request: Request, ip: string): Promise<Response> {
 *   const { response } = await guard.handle(request, { ip });
 *   return response ?? new Response("Welcome");
 * }
 * ```
 */
export function createGuard<Native = Request>(gate: Gate, options: GuardOptions<Native> = {}): Guard<Native> {
  const check = optionChecker("postern");
  check.keys(options, [...POLICY_KEYS, "enabled", "routes", "page"]);
  const { enabled = true, routes = true, page, only, except, ...inherited } = options;
  check.boolean("routes", routes);
  if (!check.boolean("enabled", enabled) && isProduction()) {
    warnOnce("guard-disabled", "enabled is false in production, so no request is checked.");
  }
  const { engine, settings } = internalsOf(gate);
  const setup: RouteSetup = {
    gate,
    engine,
    settings,
    enabled,
    confirmPaths: new Set(),
    page: check.callback("page", page) ?? defaultPage(engine.publicPath),
    once: oncePerRequest(),
  };

  const isConfirm = (path: string): boolean =>
    pathBelowBase(engine, path) === CONFIRM_PATH || setup.confirmPaths.has(withoutFinalSlash(path));
  const isOurs = (path: string): boolean => routes && (isConfirm(path) || isGateRoute(engine, path));
  // Guarding every GET by accident would lock all visitors out, so reads need `confirm` or `only.methods`.
  const coverage: Coverage = only || except ? coverageOf(options, !options.confirm, check) : () => undefined;
  const globalGuard = routeGuard(inherited, coverage, setup, check);

  return {
    basePath: engine.basePath,

    concerns(method, path, details) {
      const paths = [path, path.startsWith("/") ? new URL(`http://host${path}`).pathname : path];
      if (paths.some(isOurs)) return true;
      const covers = coverage({ paths, routes: details?.routes });
      if (!covers) return false;
      const own = method.toUpperCase();
      // Any other method has a body, which may ask to be handled as a method that is covered.
      if (!isRead(own) || covers(own)) return true;
      return details !== undefined && overridesIn(details.url, details.header).some(covers);
    },

    async handle(request, context = {}) {
      const { pathname } = new URL(request.url);
      if (!isOurs(pathname)) return globalGuard.check(request, context);
      const { ip, body } = context;
      if (!isConfirm(pathname)) return { response: await gate.fetch(request, { ip, body }) };
      return { response: await serveConfirm(setup, request, context) };
    },

    route(policy = {}) {
      check.keys(policy, POLICY_KEYS);
      return routeGuard({ ...inherited, ...policy }, coverageOf(policy, false, check), setup, check);
    },
  };
}
