import { type Challenge, MAX_TRIES } from "../core/challenge.ts";
import type { Ladder } from "../core/ladder.ts";
import { isActionName, isKindName, isRecord, type OptionChecker } from "../core/options.ts";
import type { Provider } from "../core/provider.ts";
import { type BindOptions, TRAITS } from "./bindings.ts";

export const DEFAULT_ACTION = "default";

/** What one action asks of a visitor. What it leaves out comes from the gate's own options. */
export interface ActionOptions {
  /** One kind, or a list: the first is shown and the rest are alternatives. Default: `auto()`. */
  challenge?: Challenge | readonly Challenge[] | Ladder | Provider;
  /** Seconds that a challenge lives, and then its pass. Default: 600. */
  ttl?: number;
  bind?: BindOptions;
}

export const ACTION_OPTIONS = ["challenge", "ttl", "bind"] as const;

export interface Policy {
  /** The first is shown unless another is asked for, or a ladder chooses. */
  challenges: readonly Challenge[];
  ladder: Ladder | undefined;
  /** If set, `challenges` are its fallback, and may be none. */
  provider: Provider | undefined;
  find(kind: string): Challenge | undefined;
  /** The life of a pass. */
  ttl: number;
  lifeOf(challenge: Challenge): number;
  bind: Required<BindOptions>;
}

function isChallenge(value: unknown): value is Challenge {
  return isRecord(value) && typeof value.create === "function" && typeof value.judge === "function";
}

function isLadder(value: unknown): value is Ladder {
  return isRecord(value) && typeof value.offer === "function";
}

function isProvider(value: unknown): value is Provider {
  return isRecord(value) && typeof value.checkKeys === "function" && typeof value.verify === "function";
}

function challengesOf(given: unknown, path: string, check: OptionChecker): Map<string, Challenge> {
  const list: unknown[] = isChallenge(given) ? [given, ...(given.alternatives ?? [])] : [given].flat();
  if (list.length === 0) check.fail(path, "must name at least one challenge");
  const challenges = new Map<string, Challenge>();
  for (const item of list) {
    if (!isChallenge(item)) return check.fail(path, "must be a challenge, such as image(), or a list of them");
    if (!isKindName(item.name)) {
      check.fail(path, "has a challenge whose name is not 1 to 40 letters, digits, - or _");
    }
    if (challenges.has(item.name)) check.fail(path, `has two challenges named "${item.name}"; rename one`);
    check.integer(`${path}.tries`, item.tries ?? 1, 1, MAX_TRIES);
    challenges.set(item.name, item);
  }
  return challenges;
}

/** Resolves every action's policy at once, so that a mistake shows at start-up. */
export function resolvePolicies(
  base: ActionOptions,
  actions: Readonly<Record<string, ActionOptions>>,
  check: OptionChecker,
): (action: string) => Policy {
  function resolve(own: ActionOptions, path: string): Policy {
    const chosen = own.challenge ?? base.challenge;
    const ladder = isLadder(chosen) ? chosen : undefined;
    const provider = isProvider(chosen) ? chosen : undefined;
    const hosted = provider && !provider.fallback;
    const listed = provider?.fallback ?? ladder?.challenges ?? chosen;
    const challenges = hosted ? new Map<string, Challenge>() : challengesOf(listed, `${path}challenge`, check);
    const given = own.ttl ?? base.ttl;
    const ttl = check.number(`${path}ttl`, given ?? 600, 0.001, 7 * 86_400);
    const lifeOf = ({ ttl: most = Number.POSITIVE_INFINITY, wait = 0 }: Challenge): number =>
      // The time to answer starts once the kind's own wait is over.
      given === undefined && Number.isFinite(most) ? most : Math.min(most, wait + ttl);
    check.keys(own.bind ?? {}, TRAITS, `${path}bind`);
    const binds = (trait: keyof BindOptions): boolean =>
      check.boolean(`${path}bind.${trait}`, own.bind?.[trait] ?? base.bind?.[trait] ?? trait !== "ip");
    return {
      challenges: [...challenges.values()],
      ladder,
      provider,
      find: (kind) => challenges.get(kind),
      ttl,
      lifeOf,
      bind: { session: binds("session"), userAgent: binds("userAgent"), ip: binds("ip") },
    };
  }

  const fallback = resolve(base, "");
  const policies = new Map<string, Policy>();
  if (!isRecord(actions)) check.fail("actions", "must be an object");
  for (const [action, own] of Object.entries(actions)) {
    if (!isActionName(action)) check.fail(`actions.${action}`, "needs a name of letters, digits and _ / . : -");
    check.keys(own, ACTION_OPTIONS, `actions.${action}`);
    policies.set(action, resolve(own, `actions.${action}.`));
  }
  return (action) => policies.get(action) ?? fallback;
}
