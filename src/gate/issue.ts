import type { Challenge } from "../core/challenge.ts";
import { isActionName } from "../core/options.ts";
import { RefusalError } from "../core/verdict.ts";
import { type BareRefusal, type Engine, rateLimited } from "./engine.ts";
import { seenDown } from "./hosted.ts";
import { type AllowedRequest, type IssuedChallenge, type IssueOptions, makeChallenge } from "./make-challenge.ts";
import { DEFAULT_ACTION } from "./policy.ts";
import { StoreError } from "./scoped-store.ts";
import { talliesFor } from "./tallies.ts";

const SPARE_PICTURES = 2;

/** Chooses among the kinds that are open to a request, and makes their challenges. */
type Chooser = (engine: Engine, allowed: AllowedRequest) => Promise<IssuedChallenge[] | BareRefusal>;

/** Runs one step of issuing. If that gives a refusal, or the store fails, it reports so and throws a RefusalError. */
async function orThrow<Result extends IssuedChallenge[] | undefined>(
  engine: Engine,
  request: IssueOptions,
  step: (action: string) => Promise<Result | BareRefusal>,
): Promise<Result> {
  const action = request.action ?? DEFAULT_ACTION;
  let refusal: BareRefusal;
  let failure: ErrorOptions | undefined;
  try {
    const result = isActionName(action) ? await step(action) : { reason: "invalid" };
    if (!result || Array.isArray(result)) return result as Result;
    refusal = result as BareRefusal;
  } catch (cause) {
    if (!(cause instanceof StoreError || cause instanceof RefusalError)) throw cause;
    refusal = cause instanceof RefusalError ? { reason: cause.reason } : engine.reportFailure(cause);
    failure = { cause };
  }
  const named = isActionName(action) ? action : undefined;
  engine.emit({ type: "verdict", stage: "issue", ok: false, reason: refusal.reason, action: named });
  throw new RefusalError(await engine.withMessage(refusal, request.locale), failure);
}

/** Counts a request against the client's rate limit, or throws a RefusalError. */
export async function countChallengeRequest(engine: Engine, request: IssueOptions): Promise<void> {
  const limits = engine.limiter.chargedLimits(request.client);
  if (!limits) return;
  await orThrow<undefined>(engine, request, async () => {
    const retryAfter = await limits.takeChallenge(engine.now());
    return retryAfter ? rateLimited(retryAfter) : undefined;
  });
}

/** Finds the kinds that are open to the client, and lets `choose` make challenges of them. */
function issueWith(engine: Engine, request: IssueOptions, choose: Chooser): Promise<IssuedChallenge[]> {
  return orThrow<IssuedChallenge[]>(engine, request, async (action) => {
    const policy = engine.policy(action);
    if (policy.provider && !(await seenDown(engine, policy.provider))) return { reason: "mismatch" };
    const networks = engine.limiter.networksOf(request.client);
    const offer = policy.ladder
      ? await policy.ladder.offer(talliesFor(engine, networks, engine.now(), request.client))
      : policy;
    const [network, limits] = [networks.own, engine.limiter.limitsOf(networks.own)];
    return choose(engine, { request, action, offer, network, limits, stamp: await engine.store.stamp() });
  });
}

/** The seconds until an alternative is open to this client; nothing if it is open now. */
async function closedFor(
  engine: Engine,
  { offer, limits }: AllowedRequest,
  kind: Challenge,
): Promise<number | undefined> {
  return offer.closedFor || limits?.quotaUsedUp(kind, engine.now());
}

const chooseOne: Chooser = async (engine, allowed) => {
  const { request, offer } = allowed;
  const [first] = offer.challenges;
  const challenge = request.kind === undefined ? first : offer.challenges.find(({ name }) => name === request.kind);
  if (!challenge) return { reason: "mismatch" };
  const alternative = challenge !== first;
  const retryAfter = alternative && (await closedFor(engine, allowed, challenge));
  return retryAfter ? rateLimited(retryAfter) : [await makeChallenge(engine, allowed, challenge, alternative)];
};

const chooseScriptless: Chooser = async (engine, allowed) => {
  const { offer } = allowed;
  const issued: IssuedChallenge[] = [];
  let retryAfter: number | undefined;
  const usable = offer.challenges.filter(({ needsScript }) => !needsScript);
  const spares = usable[0].image ? Array.from({ length: SPARE_PICTURES }, () => usable[0]) : [];
  for (const [index, challenge] of [usable[0], ...spares, ...usable.slice(1)].entries()) {
    // All come for the price of one request, so all but the policy's own choice go under the quota.
    const alternative = index > 0 || challenge !== offer.challenges[0];
    retryAfter = alternative ? await closedFor(engine, allowed, challenge) : 0;
    if (!retryAfter) issued.push(await makeChallenge(engine, allowed, challenge, alternative));
  }
  return issued.length > 0 ? issued : { reason: "rate-limited", retryAfter };
};

/** Like `issue`, for a request that `countChallengeRequest` has counted. */
export async function issueCounted(engine: Engine, request: IssueOptions): Promise<IssuedChallenge> {
  return (await issueWith(engine, request, chooseOne))[0];
}

/** Makes a challenge, or throws a RefusalError. An error in the challenge's own code is passed on as it is. */
export async function issue(engine: Engine, request: IssueOptions = {}): Promise<IssuedChallenge> {
  await countChallengeRequest(engine, request);
  return (await issueWith(engine, request, chooseOne))[0];
}

/** Every choice for a page without scripts, which cannot ask for another later. The policy must have one. */
export async function issueScriptless(engine: Engine, request: IssueOptions): Promise<IssuedChallenge[]> {
  await countChallengeRequest(engine, request);
  return issueWith(engine, { ...request, inline: false }, chooseScriptless);
}
