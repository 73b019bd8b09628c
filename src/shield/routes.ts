import { type Fields, fieldsOf } from "../core/fields.ts";
import { escapeHtml, tag } from "../core/markup.ts";
import type { Verdict } from "../core/verdict.ts";
import { isUnverified } from "../gate/hosted.ts";
import { openToken } from "../gate/token.ts";
import { verify } from "../gate/verify.ts";
import { localeOf } from "../guard/negotiation.ts";
import { readBody, SMALL_BODY } from "../http/body/read.ts";
import { jsonResponse, refusalResponse, statusOf } from "../http/responses.ts";
import { serveRoutes } from "../http/routes.ts";
import { scriptlessHtml } from "../http/scriptless.ts";
import { type ReturnAddress, routeAddress } from "./challenge-page.ts";
import { pageReply, plainReply } from "./replies.ts";
import { BASE_PATH, type ShieldSetup } from "./setup.ts";
import { actionOf, isAtLeast, STRENGTHS, strengthOf } from "./strengths.ts";
import { languageOf } from "./text.ts";
import type { Reply, Visit } from "./visit.ts";

async function postedFields(visit: Visit): Promise<Fields> {
  const { request, body } = visit.whole();
  const read = body ? undefined : await readBody(request, SMALL_BODY);
  return typeof read === "object" ? read.fields : fieldsOf(body);
}

/** Spends the token that was posted. It earns the strength for which it was issued, whatever the rules say by now. */
async function earnPass(setup: ShieldSetup, visit: Visit): Promise<{ verdict: Verdict; cookie?: string }> {
  const { engine, settings, passes, meter } = setup;
  const fields = await postedFields(visit);
  const [token, answer] = [fields(settings.fields.token), fields(settings.fields.answer)];
  const client = await settings.client(visit.whole().request, { ip: visit.peer });
  const opened = openToken(engine.sealer, token);
  const strength = strengthOf(opened?.content.action) ?? "light";
  const attempt = { token, answer, client, action: actionOf(strength), locale: localeOf(visit), withoutForm: true };
  const verdict = await verify(engine, attempt, fields, () => opened);
  if (!verdict.ok) return { verdict };
  // A kind that has failed open asked nothing, which must not earn a pass that lasts for days.
  if (isUnverified(verdict)) return { verdict: await engine.withMessage({ reason: "unavailable" }, attempt.locale) };
  // Another tab may have earned a stronger pass meanwhile.
  const held = passes.find(visit, client.ip, strength);
  const keepsHeld = held && !isAtLeast(strength, held.strength) && !(await meter.isUsedUp(held.content.meter));
  return { verdict, cookie: keepsHeld ? undefined : passes.grant(visit, client.ip, verdict) };
}

function hasPass({ passes, settings }: ShieldSetup, visit: Visit, wanted: string | null): boolean {
  const strength = STRENGTHS.find((each) => each === wanted) ?? "light";
  return passes.find(visit, settings.addressOf(visit, visit.peer), strength) !== undefined;
}

/** A POST trades the widget's pass for the cookie. A GET says whether the browser has kept it. */
async function passRoute(setup: ShieldSetup, visit: Visit, query: URLSearchParams): Promise<Response> {
  if (visit.method !== "POST") return jsonResponse({ ok: hasPass(setup, visit, query.get("strength")) });
  const { verdict, cookie } = await earnPass(setup, visit);
  if (!verdict.ok) return refusalResponse(verdict, 403);
  return jsonResponse({ ok: true }, 200, cookie ? { "set-cookie": cookie } : undefined);
}

function redirect(location: string, cookie?: string): Reply {
  const headers = { location, "cache-control": "no-store", ...(cookie && { "set-cookie": cookie }) };
  return { status: 303, headers, text: "" };
}

function returnAddressOf({ engine }: ShieldSetup, query: URLSearchParams): ReturnAddress & { query: string } {
  const token = query.get("to");
  const opened = engine.sealer.open(token);
  return opened?.purpose === "shield-return"
    ? { ...JSON.parse(opened.text), query: `?to=${token}` }
    : { back: "/", query: "" };
}

/** The challenge for a browser without scripts, and its answer. */
async function formRoute(setup: ShieldSetup, visit: Visit, query: URLSearchParams): Promise<Reply> {
  const { engine, settings } = setup;
  const language = await languageOf(visit);
  const { text } = language;
  const action = actionOf("light");
  if (engine.policy(action).challenges.every(({ needsScript }) => needsScript)) {
    return pageReply(setup, language, { problem: text.needsScript });
  }
  const earned = visit.method === "POST" ? await earnPass(setup, visit) : undefined;
  if (earned?.verdict.ok)
    return redirect(routeAddress(setup, "back") + returnAddressOf(setup, query).query, earned.cookie);

  const refusal = earned?.verdict.ok === false ? earned.verdict : undefined;
  const client = await settings.client(visit.whole().request, { ip: visit.peer });
  const challenge = await scriptlessHtml(engine, settings.fields, { action, locale: localeOf(visit), client });
  const form = tag("form", { method: "post" }, challenge + tag("button", {}, escapeHtml(text.pageContinue)));
  const parts = { intro: text.pageIntro, problem: refusal?.message, form };
  return pageReply(setup, language, parts, refusal && statusOf(refusal.reason, 403));
}

/** Sends the visitor back only if the cookie has come along, since the page would otherwise ask again without end. */
async function backRoute(setup: ShieldSetup, visit: Visit, query: URLSearchParams): Promise<Reply> {
  const address = returnAddressOf(setup, query);
  const kept = hasPass(setup, visit, "light");
  if (kept && address.back) return redirect(setup.engine.publicPrefix + address.back);
  const language = await languageOf(visit);
  const { text } = language;
  if (kept) return pageReply(setup, language, { title: text.solved }, 200);
  const retry = tag("a", { href: routeAddress(setup, "form") + address.query }, escapeHtml(text.retry));
  return pageReply(setup, language, { problem: text.cookies, form: tag("p", {}, retry) });
}

/** Serves a request below the shield's base path. None of these reaches the app. */
export function serveOwnRoute(setup: ShieldSetup, visit: Visit): Promise<Reply | Response> | Reply {
  const { pathname, searchParams } = new URL(visit.url);
  if (pathname === `${BASE_PATH}pass`) return passRoute(setup, visit, searchParams);
  if (pathname === `${BASE_PATH}form`) return formRoute(setup, visit, searchParams);
  if (pathname === `${BASE_PATH}back`) return backRoute(setup, visit, searchParams);
  if (!pathname.startsWith(setup.engine.basePath)) return plainReply(404, "Not found");
  const { request, body } = visit.whole();
  return serveRoutes(setup.engine, setup.settings, request, { ip: visit.peer, body });
}
