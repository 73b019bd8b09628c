import { originForm } from "../adapter-kit/node-request.ts";
import { warnOnce } from "../core/environment.ts";
import { isSecure } from "../core/https.ts";
import { decide, failure, guard, refuse, type ShieldDecision } from "./decide.ts";
import { findRuling } from "./find-ruling.ts";
import { plainReply } from "./replies.ts";
import { BASE_PATH, type ShieldSetup } from "./setup.ts";
import { pathOf, type Reply, type Visit } from "./visit.ts";

/** The request that a proxy asks about. Only a trusted proxy is believed, and only `uriHeader` names the path. */
function originalOf({ settings }: ShieldSetup, visit: Visit, uriHeader: string): Visit {
  const { peer } = visit;
  const isFromProxy = settings.isProxy(peer);
  const told = (name: string): string | null => (isFromProxy ? visit.headers.get(name) : null);
  const uri = told(uriHeader);
  if (uri === null) {
    warnOnce(
      "shield-no-path",
      `a check came without ${uriHeader}, or not from a proxy in trustProxy. No rule can allow it by its path.`,
    );
  }
  const host = told("x-forwarded-host") ?? visit.headers.get("host");
  const origin = `${isSecure(visit) ? "https" : "http"}://${host}`;
  return {
    method: told("x-forwarded-method")?.toUpperCase() ?? visit.method,
    target: uri === null ? undefined : originForm(uri),
    url: URL.canParse(origin) ? origin : visit.url,
    headers: { get: (name) => (name === "host" ? host : name === uriHeader ? null : visit.headers.get(name)) },
    peer,
    whole: () => visit.whole(),
  };
}

/** The refusal alone, for nginx, which drops the body of a check. It admits nothing and counts nothing. */
async function refusalFor(setup: ShieldSetup, visit: Visit): Promise<Reply> {
  const ip = setup.settings.addressOf(visit, visit.peer);
  const ruling = await findRuling(setup.rules, setup.otherwise, visit, ip);
  const pass = setup.passes.find(visit, ip, ruling.strength);
  // The 403 was then one of nginx's own, which another challenge would not end.
  const wasLetIn = setup.observe || (pass !== undefined && !(await setup.meter.isUsedUp(pass.content.meter)));
  return refuse(setup, visit, wasLetIn ? { ...ruling, action: "deny" } : ruling);
}

async function answer(setup: ShieldSetup, visit: Visit, uriHeader: string): Promise<ShieldDecision> {
  const path = pathOf(visit.target ?? "");
  if (path === `${BASE_PATH}check`) return guard(setup, originalOf(setup, visit, uriHeader));
  if (path === `${BASE_PATH}refusal`) return { reply: await refusalFor(setup, originalOf(setup, visit, uriHeader)) };
  if (path.startsWith(BASE_PATH)) return decide(setup, visit);
  return { reply: plainReply(404, `There is no app behind this shield. A proxy asks it at ${BASE_PATH}check.`) };
}

/** Answers as the checker for another proxy: 200 with the verdict's headers, or the refusal. It never rejects. */
export async function answerProxy(setup: ShieldSetup, visit: Visit, uriHeader: string): Promise<Reply | Response> {
  const decision = await answer(setup, visit, uriHeader).catch((error) => failure(setup, error));
  if ("reply" in decision) return decision.reply;
  const { headers, cookie } = decision;
  return {
    status: 200,
    headers: { ...headers, "cache-control": "no-store", ...(cookie && { "set-cookie": cookie }) },
    text: "",
  };
}
