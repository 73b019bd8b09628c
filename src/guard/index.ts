import { isProduction, warnOnce } from "../core/environment.ts";
import { optionChecker } from "../core/options.ts";
import { type Gate, internalsOf } from "../http/gate.ts";
import { oncePerRequest } from "../http/once.ts";
import { refusalResponse } from "../http/responses.ts";
import { isGateRoute } from "../http/routes.ts";
import { CONFIRM_PATH, serveConfirm } from "./confirm.ts";
import { type Coverage, coverageOf } from "./match.ts";
import { localeOf } from "./negotiation.ts";
import { defaultPage } from "./page.ts";
import { POLICY_KEYS, routeGuard } from "./route.ts";
import type { Guard, GuardOptions, RouteGuard, RoutePolicy } from "./types.ts";
import type { Site } from "./visit.ts";

/** Applies route policy to Requests. Throws a TypeError that names the option if one is unknown or impossible. */
export function createGuard<Native = Request>(gate: Gate, options: GuardOptions<Native> = {}): Guard<Native> {
  const check = optionChecker("postern");
  check.keys(options, [...POLICY_KEYS, "enabled", "routes", "page"]);
  const { enabled = true, routes = true, page, only, except, ...inherited } = options;
  check.boolean("routes", routes);
  if (!check.boolean("enabled", enabled) && isProduction()) {
    warnOnce("guard-disabled", "enabled is false in production, so no request is checked.");
  }
  const internals = internalsOf(gate);
  const { engine } = internals;
  const { basePath } = engine;
  const site: Site = { ...internals, gate, page: check.callback("page", page) ?? defaultPage(engine.publicPath) };
  const once = oncePerRequest();
  const build = (policy: RoutePolicy<Native>, covers: Coverage): RouteGuard<Native> =>
    routeGuard(policy, { site, enabled, covers, once }, check);

  const isOurs = (path: string): boolean => routes && (path === basePath + CONFIRM_PATH || isGateRoute(engine, path));
  // Guarding every GET of an app by accident would shut it, so that takes `confirm` or `only.methods`.
  const covers: Coverage = only || except ? coverageOf(options, !options.confirm, check) : () => false;
  const global = build(inherited, covers);

  return {
    concerns(method, path) {
      const spellings = [path, path.startsWith("/") ? new URL(`http://host${path}`).pathname : path];
      return spellings.some(isOurs) || covers(method, spellings);
    },

    async handle(request, context = {}) {
      const { pathname } = new URL(request.url);
      if (!isOurs(pathname)) return global.check(request, context);
      const { ip, body } = context;
      if (pathname !== basePath + CONFIRM_PATH) return { response: await gate.fetch(request, { ip, body }) };
      const locale = localeOf(request);
      const response = await serveConfirm(site, { request, peer: { ip }, body, locale }).catch(async (error) =>
        refusalResponse(await engine.refusal(engine.blame(error), locale), 500),
      );
      return { response };
    },

    route(policy = {}) {
      check.keys(policy, POLICY_KEYS);
      return build({ ...inherited, ...policy }, coverageOf(policy, false, check));
    },
  };
}
