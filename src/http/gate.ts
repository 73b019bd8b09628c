import type { OptionChecker } from "../core/options.ts";
import type { Pass, Refusal, Verdict } from "../core/verdict.ts";
import { createEngine, ENGINE_OPTIONS, type Engine, type EngineOptions, type EngineSetup } from "../gate/engine.ts";
import { issue } from "../gate/issue.ts";
import type { IssuedChallenge, IssueOptions } from "../gate/make-challenge.ts";
import { type SolveOptions, solve, type VerifyOptions, verify } from "../gate/verify.ts";
import { type CheckOptions, requestChecker } from "./check.ts";
import { gateHtml, type HtmlOptions } from "./html.ts";
import { type FetchOptions, serveRoutes } from "./routes.ts";
import { HTTP_OPTIONS, type HttpOptions, type HttpSettings, resolveHttpSettings } from "./settings.ts";

export interface GateOptions extends EngineOptions, HttpOptions {}

export const GATE_OPTIONS = [...ENGINE_OPTIONS, ...HTTP_OPTIONS];

/** Issues challenges and judges answers. Its methods need no `this`, so they can be passed around. */
export interface Gate {
  /** Makes a challenge. Throws a `RefusalError` at a rate limit, in an outage, or for a kind that is not offered. */
  issue(options?: IssueOptions): Promise<IssuedChallenge>;
  /** Spends a pass, or a challenge token with its answer. Never throws on a visitor's input. */
  verify(options: VerifyOptions): Promise<Verdict>;
  /** Trades a challenge token and its answer for a pass. */
  solve(options: SolveOptions): Promise<Pass | Refusal>;
  /** Verifies a request's fields or headers. The body stays readable, and a second call gives the same verdict. */
  check(request: Request, options?: CheckOptions): Promise<Verdict>;
  /** Serves the routes under the base path. */
  fetch(request: Request, options?: FetchOptions): Promise<Response>;
  /** Markup to place inside a form. */
  html(options?: HtmlOptions): Promise<string>;
}

export interface Internals {
  engine: Engine;
  settings: HttpSettings;
}

// A registered symbol, because bundlers may give each entry point its own copy of this module.
const INTERNALS = Symbol.for("postern.internals");

export function assembleGate(options: GateOptions & EngineSetup, check: OptionChecker): Gate {
  const engine = createEngine(options, check);
  const settings = resolveHttpSettings(options, engine, check);
  const gate: Gate = {
    issue: (given) => issue(engine, given),
    verify: (given) => verify(engine, given ?? {}),
    solve: (given) => solve(engine, given ?? {}),
    check: requestChecker(engine, settings),
    fetch: (request, given) => serveRoutes(engine, settings, request, given),
    html: (given) => gateHtml(engine, settings, given),
  };
  return Object.defineProperty(gate, INTERNALS, { value: { engine, settings } });
}

/** What the package's other entry points need of a gate. */
export function internalsOf(gate: Gate): Internals {
  const internals = (gate as { [INTERNALS]?: Internals } | undefined)?.[INTERNALS];
  if (!internals) throw new TypeError("Expected a gate made by createGate()");
  return internals;
}
