import { warnOnce } from "../core/environment.ts";
import { challengeReply } from "./challenge-page.ts";
import { findRuling } from "./find-ruling.ts";
import type { PageReader } from "./previews.ts";
import { denial, plainReply, previewReply } from "./replies.ts";
import { serveOwnRoute } from "./routes.ts";
import type { Ruling } from "./rules.ts";
import { BASE_PATH, type ShieldSetup } from "./setup.ts";
import type { ShieldVerdict } from "./types.ts";
import { isNavigation, type Reply, type Visit } from "./visit.ts";

/** A request that goes on to the app. */
export interface Entry {
  /** What the app is told of the verdict. */
  headers: Record<string, string>;
  /** A Set-Cookie value to add to the app's response. */
  cookie?: string;
  /** The client's address, with `trustProxy` applied. */
  ip: string | undefined;
}

/** The shield answers itself, or lets the request in. */
export type ShieldDecision = { reply: Reply | Response } | Entry;

/** The headers that only the shield may set. CGI and its heirs read other separators as hyphens. */
export const isVerdictHeader = (name: string): boolean => /^x[^a-z\d]postern[^a-z\d]/i.test(name);

const STATUS = { allowed: "allowed", passed: "passed", challenged: "would-challenge", denied: "would-deny" };

// All three in every case: a proxy that copies an absent one passes on the client's instead.
const headersOf = ({ rule, outcome, score }: ShieldVerdict): Record<string, string> => ({
  "x-postern-rule": rule,
  "x-postern-status": STATUS[outcome],
  "x-postern-score": score === undefined ? "none" : String(score),
});

/** The verdict on a request that has no pass to count. */
function verdictWithoutPass({ previews }: ShieldSetup, visit: Visit, { name: rule, action }: Ruling): ShieldVerdict {
  if (action !== "challenge") return { rule, outcome: action === "allow" ? "allowed" : "denied" };
  if (rule === "default" && previews?.takePicture(visit)) return { rule: "previews", outcome: "allowed" };
  return { rule, outcome: "challenged" };
}

/** The reply to a request that a rule does not let in. Without `readPage`, a previewer is refused like anybody else. */
export async function refuse(setup: ShieldSetup, visit: Visit, ruling: Ruling, readPage?: PageReader): Promise<Reply> {
  if (ruling.action !== "challenge") return denial(setup, visit);
  const tags = ruling === setup.otherwise && readPage && (await setup.previews?.tagsFor(visit, readPage));
  return tags ? previewReply(tags) : challengeReply(setup, visit, ruling.strength);
}

/** Applies the rules to a request for the app. */
export async function guard(setup: ShieldSetup, visit: Visit, readPage?: PageReader): Promise<ShieldDecision> {
  const ip = setup.settings.addressOf(visit, visit.peer);
  const ruling = await findRuling(setup.rules, setup.otherwise, visit, ip);
  const pass = ruling.action === "challenge" ? setup.passes.find(visit, ip, ruling.strength) : undefined;
  const isPage = isNavigation(visit);
  const hasPassed = pass !== undefined && (await setup.meter.take(pass.content.meter, ip, isPage));
  const verdict: ShieldVerdict = hasPassed
    ? { rule: ruling.name, outcome: "passed", score: pass.content.earned.score }
    : verdictWithoutPass(setup, visit, ruling);
  // Only with a page, because a cache is more likely to keep a picture or a script, and the cookie with it.
  const cookie = hasPassed && isPage ? setup.passes.renew(visit, pass) : undefined;
  try {
    setup.onVerdict?.(verdict);
  } catch {
    warnOnce("event-hook-failed", "the onVerdict hook threw; its errors are ignored.");
  }
  const entersApp = setup.observe || verdict.outcome === "allowed" || verdict.outcome === "passed";
  return entersApp
    ? { headers: headersOf(verdict), cookie, ip }
    : { reply: await refuse(setup, visit, ruling, readPage) };
}

/** A decision that fails is reported, and lets nothing in. */
export function failure(setup: ShieldSetup, error: unknown): ShieldDecision {
  const { reason } = setup.engine.reportFailure(error);
  return { reply: plainReply(reason === "unavailable" ? 503 : 500, "The site's check for visitors has failed.") };
}

const answerItself = async (setup: ShieldSetup, visit: Visit): Promise<ShieldDecision> => ({
  reply: await serveOwnRoute(setup, visit),
});

/** Decides about any request to the site. It never rejects. */
export function decide(setup: ShieldSetup, visit: Visit, readPage?: PageReader): Promise<ShieldDecision> {
  const deciding = visit.target?.startsWith(BASE_PATH) ? answerItself(setup, visit) : guard(setup, visit, readPage);
  return deciding.catch((error) => failure(setup, error));
}
