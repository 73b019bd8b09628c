import { RefusalError } from "../core/verdict.ts";
import type { Denial, Engine } from "./engine.ts";
import { seenDown } from "./hosted.ts";
import { type IssuedChallenge, type IssueOptions, mint, type Order } from "./mint.ts";
import { DEFAULT_ACTION, isActionName } from "./policy.ts";
import { StoreError } from "./scoped-store.ts";
import { talliesFor } from "./tallies.ts";

const SPARE_PICTURES = 2;

type Fill = (engine: Engine, order: Order) => Promise<IssuedChallenge[] | Denial>;

async function placeOrder(engine: Engine, action: string, request: IssueOptions): Promise<Order | Denial> {
  if (!isActionName(action)) return { reason: "invalid" };
  const ip = request.client?.ip;
  const limits = engine.limiter.for(ip);
  const retryAfter = limits && (await limits.takeChallenge(engine.now()));
  if (retryAfter) return { reason: "rate-limited", retryAfter };

  const policy = engine.policy(action);
  if (policy.provider && !(await seenDown(engine, policy.provider))) return { reason: "mismatch" };
  const offer = policy.ladder ? await policy.ladder.offer(talliesFor(engine, ip, engine.now())) : policy;
  return { request, action, offer, limits, stamp: await engine.store.stamp() };
}

/** Counts one request against the client's limits and fills it, or throws a RefusalError. */
async function serve(engine: Engine, request: IssueOptions, fill: Fill): Promise<IssuedChallenge[]> {
  const action = request.action ?? DEFAULT_ACTION;
  let denial: Denial;
  let failure: ErrorOptions | undefined;
  try {
    const order = await placeOrder(engine, action, request);
    const result = "reason" in order ? order : await fill(engine, order);
    if (Array.isArray(result)) return result;
    denial = result;
  } catch (cause) {
    if (!(cause instanceof StoreError || cause instanceof RefusalError)) throw cause;
    denial = cause instanceof RefusalError ? { reason: cause.reason } : engine.blame(cause);
    failure = { cause };
  }
  const { reason } = denial;
  engine.emit({
    type: "verdict",
    stage: "issue",
    ok: false,
    reason,
    action: isActionName(action) ? action : undefined,
  });
  throw new RefusalError(await engine.refusal(denial, request.locale), failure);
}

const fillOne: Fill = async (engine, order) => {
  const { request, offer, limits } = order;
  const [first] = offer.challenges;
  const challenge = request.kind === undefined ? first : offer.challenges.find(({ name }) => name === request.kind);
  if (!challenge) return { reason: "mismatch" };
  const alternative = challenge !== first;
  const retryAfter = alternative && (await limits?.quotaUsedUp(challenge, engine.now()));
  return retryAfter ? { reason: "rate-limited", retryAfter } : [await mint(engine, order, challenge, alternative)];
};

const fillScriptless: Fill = async (engine, order) => {
  const issued: IssuedChallenge[] = [];
  let retryAfter: number | undefined;
  const usable = order.offer.challenges.filter(({ needsScript }) => !needsScript);
  const spares = usable[0].image ? Array.from({ length: SPARE_PICTURES }, () => usable[0]) : [];
  for (const [index, challenge] of [usable[0], ...spares, ...usable.slice(1)].entries()) {
    // All come for the price of one request, so all but the policy's own choice go under the quota.
    const alternative = index > 0 || challenge !== order.offer.challenges[0];
    retryAfter = alternative ? await order.limits?.quotaUsedUp(challenge, engine.now()) : 0;
    if (!retryAfter) issued.push(await mint(engine, order, challenge, alternative));
  }
  return issued.length > 0 ? issued : { reason: "rate-limited", retryAfter };
};

/** Makes a challenge, or throws a RefusalError. An error in the challenge's own code is passed on as it is. */
export async function issue(engine: Engine, request: IssueOptions = {}): Promise<IssuedChallenge> {
  return (await serve(engine, request, fillOne))[0];
}

/** Every choice for a page without scripts, which cannot ask for another later. The policy must have one. */
export function issueScriptless(engine: Engine, request: IssueOptions): Promise<IssuedChallenge[]> {
  return serve(engine, { ...request, inline: false }, fillScriptless);
}
