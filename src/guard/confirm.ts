import { escapeHtml, tag } from "../core/markup.ts";
import type { Refusal } from "../core/verdict.ts";
import { statusOf } from "../http/responses.ts";
import { BODY_LIMIT } from "../http/routes.ts";
import { loadLanguage } from "../locales/index.ts";
import { htmlResponse } from "./page.ts";
import { type Memory, RememberCookie } from "./remember.ts";
import type { Site, Visit } from "./visit.ts";

export const CONFIRM_PATH = "/confirm";

const MAX_ADDRESS = 2000;

/** Sealed into the challenge page's address, so that nobody else can choose where it leads. A stored format. */
interface Errand {
  back: string;
  action: string;
  memory: Memory;
}

function redirect(location: string, cookie?: string): Response {
  const headers = { location, "cache-control": "no-store", ...(cookie && { "set-cookie": cookie }) };
  return new Response(null, { status: 303, headers });
}

/** Sends a visitor to the challenge page. */
export function sendToConfirm({ engine }: Site, { request, action }: Visit, memory: Memory): Response {
  const { pathname, search } = new URL(request.url);
  // Two leading slashes would name another host.
  const path = pathname.replace(/^\/+/, "/");
  const back = [path + search, path, "/"].find((address) => JSON.stringify(address).length <= MAX_ADDRESS) ?? "/";
  const { token } = engine.sealer.seal("return", JSON.stringify({ back, action, memory } satisfies Errand));
  return redirect(`${engine.publicPath}${CONFIRM_PATH}?to=${token}`);
}

/** Shows the challenge page, or judges its form and sends the visitor back. */
export async function serveConfirm(site: Site, visit: Omit<Visit, "action">): Promise<Response> {
  const { gate, engine, settings } = site;
  const { request, peer, body, locale } = visit;
  const opened = engine.sealer.open(new URL(request.url).searchParams.get("to"));
  if (opened?.purpose !== "return") return redirect("/");
  if (Number(request.headers.get("content-length")) > 2 * BODY_LIMIT) return new Response(null, { status: 413 });
  const { back, action, memory }: Errand = JSON.parse(opened.text);

  let refusal: Refusal | undefined;
  if (request.method === "POST") {
    const verdict = await gate.check(request, { action, client: peer, body, locale });
    if (verdict.ok) {
      const client = await settings.client(request, peer);
      return redirect(back, await new RememberCookie(engine, memory, action).grant(request, client));
    }
    refusal = verdict;
  }
  const { tag: lang, dir, text } = await loadLanguage(locale);
  const widget = await gate.html({ action, locale, render: "both", request, client: peer });
  const form = tag("form", { method: "post" }, widget + tag("button", {}, escapeHtml(text.pageContinue)));
  const page = await site.page({
    title: text.pageTitle,
    intro: text.pageIntro,
    problem: refusal?.message,
    form,
    lang,
    dir,
  });
  return htmlResponse(page, refusal ? statusOf(refusal.reason, 403) : 200, refusal?.retryAfter);
}
