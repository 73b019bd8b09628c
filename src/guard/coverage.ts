import type { OptionChecker } from "../core/options.ts";
import { compilePattern, routeShape } from "./path-pattern.ts";
import { lenientSpellings } from "./path-spellings.ts";
import type { RouteMatch } from "./types.ts";

/** Stands for a CORS preflight among methods. A policy covers one only if `only.methods` names OPTIONS. */
export const PREFLIGHT = "(preflight)";

/** Where a request is going. */
export interface Destination {
  /** Its path, as the Request and as the router spell it. */
  paths: readonly string[];
  /** The patterns of the routes that the router has matched, if it tells. */
  routes?: readonly string[];
}

export type MethodTest = (method: string) => boolean;

/** Tells which methods, in upper case, a policy covers at a destination. Undefined if it covers none. */
export type Coverage = (destination: Destination) => MethodTest | undefined;

interface CompiledMatch {
  methods: string[] | undefined;
  hasPath(destination: Destination): boolean;
}

function compile(option: "only" | "except", match: RouteMatch, check: OptionChecker): CompiledMatch {
  check.keys(match, ["methods", "paths"], option);
  const { methods, paths } = match;
  if (methods && !(Array.isArray(methods) && methods.every((method) => /^[a-z-]+$/i.test(method)))) {
    check.fail(`${option}.methods`, 'must be a list such as ["POST"]');
  }
  const isPattern = (path: unknown): boolean =>
    path instanceof RegExp || (typeof path === "string" && /^(?:\*|\{?\/)/.test(path));
  if (paths && !(Array.isArray(paths) && paths.every(isPattern))) {
    check.fail(`${option}.paths`, "must be a list of regular expressions, or of paths that start with /");
  }
  const names = methods?.map((method) => method.toUpperCase());
  // Routers answer HEAD with the handler for GET.
  if (names?.includes("GET")) names.push("HEAD");
  if (names?.includes("OPTIONS")) names.push(PREFLIGHT);
  if (!paths) return { methods: names, hasPath: () => true };

  const patterns = paths.flatMap((path) => {
    try {
      return compilePattern(path, option === "only");
    } catch (error) {
      return check.fail(`${option}.paths`, `cannot use "${path}", which has ${(error as Error).message}`);
    }
  });
  const fits = (path: string): boolean => patterns.some((pattern) => pattern.test(path));
  const shapes = new Set(paths.flatMap((path) => (typeof path === "string" ? routeShape(path) : [])));
  // In doubt a request is guarded: one spelling is enough for `only`, and `except` needs them all.
  const hasPath = ({ paths: spellings, routes }: Destination): boolean =>
    option === "only"
      ? routes?.some((route) => shapes.has(routeShape(route))) || lenientSpellings(spellings).some(fits)
      : spellings.every(fits);
  return { methods: names, hasPath };
}

/** With `exemptsReads`, GET and HEAD are covered only if `only.methods` names them. */
export function coverageOf(
  { only, except }: { only?: RouteMatch; except?: RouteMatch },
  exemptsReads: boolean,
  check: OptionChecker,
): Coverage {
  const included = only && compile("only", only, check);
  const excluded = except && compile("except", except, check);
  if (except && !except.methods && !except.paths) check.fail("except", 'needs "methods" or "paths"');
  const exempt = [PREFLIGHT, ...(exemptsReads ? ["GET", "HEAD"] : [])];
  const isIncluded: MethodTest = (method) => included?.methods?.includes(method) ?? !exempt.includes(method);

  return (destination) => {
    if (included && !included.hasPath(destination)) return undefined;
    if (!excluded?.hasPath(destination)) return isIncluded;
    const { methods } = excluded;
    return methods && ((method) => isIncluded(method) && !methods.includes(method));
  };
}
