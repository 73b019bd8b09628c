import type { OptionChecker } from "../core/options.ts";
import type { RouteMatch } from "./types.ts";

/** Whether a policy covers a request. `paths` are its path as the Request and as the router spell it. */
export type Coverage = (method: string, paths: string[]) => boolean;

const SAFE_METHODS = ["GET", "HEAD"];

/** A path as the most lenient router would read it. */
function loosen(path: string): string {
  let decoded = path;
  try {
    decoded = decodeURIComponent(path);
  } catch {
    // A router would see it as it is, or not at all.
  }
  return decoded
    .replace(/;[^/]*/g, "")
    .replace(/\/+/g, "/")
    .replace(/(?<=.)\/$/, "");
}

function patternOf(path: string | RegExp, lenient: boolean): RegExp {
  const flags = lenient ? "is" : "s";
  if (path instanceof RegExp)
    return new RegExp(path.source, [...new Set(path.flags.replace(/[gy]/g, "") + flags)].join(""));
  const source = (lenient ? loosen(path) : path)
    .replace(/[.+?^${}()|[\]\\]/g, "\\$&")
    .replace(/\/\*$|\*|(?<=\/):\w+/g, (part) => (part === "/*" ? "(?:/.*)?" : part === "*" ? ".*" : "[^/]+"));
  return new RegExp(`^${source}$`, flags);
}

function compile(option: "only" | "except", match: RouteMatch, check: OptionChecker): Coverage {
  check.keys(match, ["methods", "paths"], option);
  const { methods, paths } = match;
  if (methods && !(Array.isArray(methods) && methods.every((method) => /^[a-z-]+$/i.test(method)))) {
    check.fail(`${option}.methods`, 'must be a list such as ["POST"]');
  }
  if (paths && !(Array.isArray(paths) && paths.every((path) => path instanceof RegExp || /^[/*]/.test(path)))) {
    check.fail(`${option}.paths`, "must be a list of regular expressions, or of paths that start with /");
  }
  const names = methods?.map((method) => method.toUpperCase());
  // Routers answer HEAD with the handler for GET.
  if (names?.includes("GET")) names.push("HEAD");
  const patterns = paths?.map((path) => patternOf(path, option === "only"));
  const fits = (path: string): boolean => !patterns || patterns.some((pattern) => pattern.test(path));

  // Each doubt about the spelling falls on the side of guarding.
  return (method, spellings) =>
    (!names || names.includes(method)) &&
    (option === "only" ? spellings.some((path) => fits(path) || fits(loosen(path))) : spellings.every(fits));
}

/** With `sparesReads`, GET and HEAD are covered only if `only.methods` names them. A preflight never is, unless named. */
export function coverageOf(
  { only, except }: { only?: RouteMatch; except?: RouteMatch },
  sparesReads: boolean,
  check: OptionChecker,
): Coverage {
  const included = only && compile("only", only, check);
  const excluded = except && compile("except", except, check);
  if (except && !except.methods && !except.paths) check.fail("except", 'needs "methods" or "paths"');
  const spared = only?.methods ? [] : ["OPTIONS", ...(sparesReads ? SAFE_METHODS : [])];
  return (given, paths) => {
    const method = given.toUpperCase();
    return !spared.includes(method) && (included?.(method, paths) ?? true) && !excluded?.(method, paths);
  };
}
