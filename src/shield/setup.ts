import type { Awaitable } from "../core/challenge.ts";
import type { OptionChecker } from "../core/options.ts";
import type { Engine } from "../gate/engine.ts";
import { defaultPage } from "../guard/page.ts";
import { type Gate, type Internals, internalsOf } from "../http/gate.ts";
import { crawlerRules } from "./crawlers.ts";
import { Meter } from "./meter.ts";
import { ShieldPasses } from "./passes.ts";
import { OPEN_FILES, PRESET_RULES } from "./presets.ts";
import { LinkPreviews, staticPreview } from "./previews.ts";
import { compileBuiltIn, compileRule, type Rule, type Ruling } from "./rules.ts";
import { actionOf, STRENGTHS, strongerPolicies } from "./strengths.ts";
import type { ShieldOptions, ShieldPageParts, ShieldRule } from "./types.ts";

/** The shield's own routes are below this path. */
export const BASE_PATH = "/.postern/";
const GATE_PATH = `${BASE_PATH}gate`;

const OPTIONS = [
  ...["rules", "presets", "defaults", "crawlers", "dns", "strength", "ttl", "requests"],
  ...["observe", "preview", "page", "onVerdict"],
];

/** A shield's resolved options: what deciding and answering work with. */
export interface ShieldSetup extends Internals, Pick<ShieldOptions, "onVerdict"> {
  rules: Rule[];
  /** For a request that no rule matches. */
  otherwise: Ruling;
  passes: ShieldPasses;
  meter: Meter;
  observe: boolean;
  /** Set with the preset `previews`. */
  previews: LinkPreviews | undefined;
  /** The OpenGraph tags of the challenge page. */
  previewTags: string;
  page(parts: ShieldPageParts): Awaitable<string>;
  hasOwnPage: boolean;
}

/** The gate's engine, with its routes moved below the shield's and a policy for each strength. */
function engineFor(engine: Engine, check: OptionChecker): Engine {
  const light = engine.policy(actionOf("light"));
  if (light.provider || light.challenges[0].presentation?.inForm) {
    check.fail("gate", 'has a hosted provider or hidden() for the action "shield". Give it actions.shield with auto()');
  }
  const stronger = strongerPolicies(light);
  const publicPath = engine.publicPrefix + GATE_PATH;
  return {
    ...engine,
    basePath: GATE_PATH,
    publicPath,
    mediaPath: (token) => `${publicPath}/media/${token}`,
    policy: (action) => stronger.get(action) ?? engine.policy(action),
  };
}

/** Checks the options. Throws a TypeError that names the one that is unknown or impossible. */
export function resolveShield(gate: Gate, options: ShieldOptions, check: OptionChecker): ShieldSetup {
  check.keys(options, OPTIONS);
  const internals = internalsOf(gate);
  const engine = engineFor(internals.engine, check);
  const { rules = [], presets = [] } = options;
  if (!Array.isArray(rules)) check.fail("rules", "must be a list");
  if (!Array.isArray(presets)) check.fail("presets", "must be a list");
  const chosen = presets.map((name) => check.oneOf("presets", name, ["feeds", "git", "previews"] as const));
  const strength = check.oneOf("strength", options.strength ?? "light", STRENGTHS);
  const defaults = check.boolean("defaults", options.defaults ?? true);
  const preview = staticPreview(options.preview ?? {}, check);
  const builtIn = [
    ...chosen.flatMap((name) => (name === "previews" ? [] : PRESET_RULES[name])),
    ...preview.rules,
    ...(defaults ? OPEN_FILES : []),
  ];
  const compile = (rule: ShieldRule, index: number): Rule =>
    compileRule(rule, `rules[${index}]`, { name: `rule-${index + 1}`, strength }, check);
  const page = check.callback("page", options.page);

  return {
    engine,
    // The challenge page comes before any session of the app's, to which a CSRF token could be tied.
    settings: { ...internals.settings, csrf: undefined },
    rules: [
      ...rules.map(compile),
      ...builtIn.map((rule) => compileBuiltIn(rule, check)),
      ...(defaults || options.crawlers ? crawlerRules(options, engine, check) : []),
    ],
    otherwise: { name: "default", action: "challenge", strength },
    passes: new ShieldPasses(engine, check.integer("ttl", options.ttl ?? 7 * 86_400, 1, 90 * 86_400)),
    meter: new Meter(engine, check.integer("requests", options.requests ?? 4000, 1, 1e9)),
    observe: check.boolean("observe", options.observe ?? false),
    previews: chosen.includes("previews") ? new LinkPreviews(engine) : undefined,
    previewTags: preview.tags,
    page: page ?? defaultPage(engine.publicPath),
    hasOwnPage: page !== undefined,
    onVerdict: check.callback("onVerdict", options.onVerdict),
  };
}
