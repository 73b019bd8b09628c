import { auto } from "./challenges/auto/index.ts";
import { optionChecker } from "./core/options.ts";
import { assembleGate, GATE_OPTIONS, type Gate, type GateOptions } from "./http/gate.ts";
import { memoryStore } from "./stores/memory.ts";

export { type AudioLanguage, type AudioOptions, audio } from "./challenges/audio/index.ts";
export { type AutoOptions, auto } from "./challenges/auto/index.ts";
export { type WaitingOptions, waiting } from "./challenges/auto/wait.ts";
export { type HiddenOptions, hidden } from "./challenges/hidden.ts";
export { type IconsOptions, icons } from "./challenges/icons/index.ts";
export { type ImageOptions, image } from "./challenges/image.ts";
export { type MathOptions, math } from "./challenges/math.ts";
export type { Difficulty } from "./challenges/picture/difficulty.ts";
export type { CaptionOptions, ParticleOptions, StyleName } from "./challenges/picture/options.ts";
export type { DrawContext, PictureOptions } from "./challenges/picture/picture.ts";
export type { Color } from "./challenges/picture/read-color.ts";
export type { Photo } from "./challenges/puzzle/photo.ts";
export {
  type QuestionInput,
  type QuestionOptions,
  type QuestionSource,
  question,
} from "./challenges/question/index.ts";
export type { Question } from "./challenges/question/types.ts";
export { type RotateOptions, rotate } from "./challenges/rotate/index.ts";
export { type SlideOptions, slide } from "./challenges/slide/index.ts";
export { type WorkOptions, work } from "./challenges/work.ts";
export { type AnswerOptions, normalizeAnswer, sameAnswer } from "./core/answers.ts";
export type {
  Awaitable,
  Challenge,
  CreateContext,
  Draft,
  JudgeContext,
  Media,
  Presentation,
  RenderContext,
} from "./core/challenge.ts";
export type { Fields, ParsedBody } from "./core/fields.ts";
export type {
  Assessment,
  Attempt,
  Ladder,
  LadderEvent,
  Offer,
  Pressure,
  SiteCounters,
  Tallies,
} from "./core/ladder.ts";
export type { Provider, ProviderMarkup, ProviderQuery, ProviderResult } from "./core/provider.ts";
export type { Random } from "./core/random.ts";
export type { Claim, ClaimStatus, Counter, Lifetime, Store } from "./core/store.ts";
export {
  type Admission,
  type Pass,
  type Reason,
  type Refusal,
  RefusalError,
  type VendorReport,
  type Verdict,
} from "./core/verdict.ts";
export type { BindOptions } from "./gate/bindings.ts";
export type { Client } from "./gate/client.ts";
export type { GateEvent } from "./gate/events.ts";
export type { IssuedChallenge, IssueOptions } from "./gate/make-challenge.ts";
export type { Messages } from "./gate/messages.ts";
export type { RateLimitOptions } from "./gate/network-limits.ts";
export type { ActionOptions } from "./gate/policy.ts";
export type { SolveOptions, VerifyOptions } from "./gate/verify.ts";
export { createGuard } from "./guard/index.ts";
export { type CaptchaRule, type CaptchaRuleOptions, captchaRule } from "./guard/rule.ts";
export type {
  Decision,
  FailureHandler,
  Guard,
  GuardOptions,
  PageParts,
  RememberOptions,
  RequestContext,
  RequestDetails,
  RequestVerdict,
  RouteGuard,
  RouteMatch,
  RoutePolicy,
} from "./guard/types.ts";
export type { CheckOptions } from "./http/check.ts";
export type { CsrfContext, CsrfOptions } from "./http/csrf.ts";
export type { Gate, GateOptions } from "./http/gate.ts";
export type { HtmlOptions } from "./http/html.ts";
export type { FetchOptions } from "./http/routes.ts";
export type { FieldNames } from "./http/settings.ts";
export { type MemoryStoreOptions, memoryStore } from "./stores/memory.ts";

/**
 * Makes a gate, which issues challenges and judges answers. Make one for the life of the process. Throws a TypeError
 * that names the option if one is unknown or impossible.
 *
 * @example
 * ```ts
 * import { createGate, image } from "postern";
 *
 * const gate = createGate({ challenge: image() });
 * const { token } = await gate.issue({ action: "signup" });
 * const verdict = await gate.verify({ token, answer: "what the visitor typed", action: "signup" });
 * ```
 */
export function createGate(options: GateOptions = {}): Gate {
  const check = optionChecker("createGate");
  check.keys(options, GATE_OPTIONS);
  const { challenge = auto(), store = memoryStore() } = options;
  return assembleGate({ ...options, challenge, store }, check);
}
