import { fieldsOf } from "../core/fields.ts";
import { escapeHtml, tag } from "../core/markup.ts";
import type { OptionChecker } from "../core/options.ts";
import type { Refusal } from "../core/verdict.ts";
import type { Engine } from "../gate/engine.ts";
import { refusalResponse, statusOf } from "../http/responses.ts";
import { isGateRoute } from "../http/routes.ts";
import { loadLanguage } from "../locales/index.ts";
import { type CoveredRequest, type GuardSetup, proofFields } from "./context.ts";
import { withMinScore } from "./min-score.ts";
import { localeOf } from "./negotiation.ts";
import { htmlResponse } from "./page.ts";
import { RememberCookie, type RememberSettings } from "./remember.ts";
import type { RequestContext } from "./types.ts";

export const CONFIRM_PATH = "/confirm";

const MAX_ADDRESS = 2000;
/** Room for a hosted provider's token, which some scripts send twice. */
const MAX_BODY = 32 * 1024;

/** Sealed into the challenge page's address, so that nobody else can choose where it leads. A stored format. */
interface ReturnAddress {
  /** The path and query as this process sees them, without `publicPrefix`. */
  back: string;
  action: string;
  /** The settings of the cookie that the visitor gets. */
  memory: RememberSettings;
}

/** A route's challenge page, and what a visitor who passes it gets. */
export interface ConfirmSettings {
  /** As this process sees it, without `publicPrefix`. */
  path: string;
  remember: RememberSettings;
}

/** Checks an address that `confirm` gives, and gives it percent-encoded, as it appears in a request's URL. */
export function readConfirmPath(given: unknown, engine: Engine, check: OptionChecker): string {
  if (typeof given !== "string" || !/^(?:\/(?!\.\.?(?:\/|$))[^/\\?#\s]+)+\/?$/.test(given)) {
    return check.fail("confirm", 'must be true, false or a path on this site, such as "/human"');
  }
  const { pathname } = new URL(given, "http://host");
  return isGateRoute(engine, pathname) ? check.fail("confirm", "must not be one of the gate's own routes") : pathname;
}

function redirect(location: string, cookie?: string): Response {
  const headers = { location, "cache-control": "no-store", ...(cookie && { "set-cookie": cookie }) };
  return new Response(null, { status: 303, headers });
}

/** A query without the pairs of these names. The others stay as they were written. */
function withoutFields(search: string, names: (string | undefined)[]): string {
  const isKept = (pair: string): boolean =>
    !names.some((name) => name && fieldsOf(new URLSearchParams(pair))(name) !== undefined);
  const kept = search.slice(1).split("&").filter(isKept).join("&");
  return kept && `?${kept}`;
}

/** Sends a visitor to the challenge page. */
export function sendToConfirm(setup: GuardSetup, covered: CoveredRequest, confirm: ConfirmSettings): Response {
  const { engine, settings } = setup;
  const { pathname, search } = new URL(covered.request.url);
  // Two leading slashes would name another host.
  const path = pathname.replace(/^\/+/, "/");
  const query = withoutFields(search, [...proofFields(setup, covered), settings.csrf?.field]);
  const back = [path + query, path, "/"].find((address) => JSON.stringify(address).length <= MAX_ADDRESS) ?? "/";
  const address: ReturnAddress = { back, action: covered.action, memory: confirm.remember };
  return redirect(
    `${engine.publicPrefix}${confirm.path}?to=${engine.sealer.seal("return", JSON.stringify(address)).token}`,
  );
}

/** Shows the challenge page, or judges its form and sends the visitor back. */
export function serveConfirm(
  setup: GuardSetup,
  request: Request,
  { ip, body }: RequestContext<unknown>,
): Promise<Response> {
  const { engine } = setup;
  const locale = localeOf(request);
  return confirmResponse(setup, { request, peer: { ip }, body, locale }).catch(async (error) =>
    refusalResponse(await engine.withMessage(engine.reportFailure(error), locale), 500),
  );
}

async function confirmResponse(
  setup: GuardSetup,
  { request, peer, body, locale }: Omit<CoveredRequest, "action" | "fields">,
): Promise<Response> {
  const { gate, engine, settings } = setup;
  const opened = engine.sealer.open(new URL(request.url).searchParams.get("to"));
  if (opened?.purpose !== "return") return redirect(`${engine.publicPrefix}/`);
  const { back, action, memory: remember }: ReturnAddress = JSON.parse(opened.text);

  let refusal: Refusal | undefined;
  if (request.method === "POST") {
    // A body is read once, so the limit that is given here also holds for the check below.
    if ((await settings.readForm(request, peer, MAX_BODY)).body === "too-large")
      return new Response(null, { status: 413 });
    const checked = await gate.check(request, { action, client: peer, body, locale });
    const verdict = await withMinScore(engine, checked, remember.minScore, locale);
    if (verdict.ok) {
      const client = await settings.clientWithoutSession(request, peer);
      const cookie = await new RememberCookie(engine, remember, action).grant(request, client, verdict);
      return redirect(engine.publicPrefix + back, cookie);
    }
    refusal = verdict;
  }
  const { tag: lang, dir, text } = await loadLanguage(locale);
  const widget = await gate.html({ action, locale, render: "both", request, client: peer });
  const form = tag("form", { method: "post" }, widget + tag("button", {}, escapeHtml(text.pageContinue)));
  const page = await setup.page({
    title: text.pageTitle,
    intro: text.pageIntro,
    problem: refusal?.message,
    form,
    lang,
    dir,
  });
  return htmlResponse(page, refusal ? statusOf(refusal.reason, 403) : 200, refusal?.retryAfter);
}
