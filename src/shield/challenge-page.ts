import { escapeHtml, tag } from "../core/markup.ts";
import { entriesOf } from "../guard/form-entries.ts";
import { isSameOrigin } from "../guard/negotiation.ts";
import { FORM_TYPE, keepFields } from "../guard/resend.ts";
import { isRead } from "../http/check.ts";
import { localAddress } from "./paths.ts";
import { pageReply, plainReply, REFUSED } from "./replies.ts";
import { BASE_PATH, type ShieldSetup } from "./setup.ts";
import { actionOf } from "./strengths.ts";
import { languageOf, type PageLanguage } from "./text.ts";
import type { Strength } from "./types.ts";
import { isNavigation, type Reply, type Visit } from "./visit.ts";

/** A larger form is not read. The browser sends it again instead. */
const MAX_FORM = 64 * 1024;

/** Sealed into the address of the route without scripts, so that nobody can choose where it leads. A stored format. */
export interface ReturnAddress {
  /** Absent if the visitor's form waits in another tab. */
  back?: string;
}

export const routeAddress = ({ engine }: ShieldSetup, route: string): string => engine.publicPrefix + BASE_PATH + route;

/** A form that sends a refused post's fields again. Undefined if they are not to be had, or would not arrive the same. */
async function keptForm({ settings }: ShieldSetup, visit: Visit, button: string): Promise<string | undefined> {
  const { request, body } = visit.whole();
  const enctype = FORM_TYPE.exec(visit.headers.get("content-type") ?? "")?.[0];
  // A proxy's check is a GET without the body.
  if (!enctype || request.method !== "POST") return undefined;
  const read = body ? undefined : (await settings.readForm(request, { ip: visit.peer }, MAX_FORM)).body;
  const entries = body ? entriesOf(body) : typeof read === "object" && read.entries();
  const kept = entries && keepFields(entries, []);
  // The replacement character stands for text in another encoding than UTF-8.
  if (!kept || kept.files.size > 0 || kept.hasEmptyFile || /[\ufffd\0]/.test(kept.hiddenInputs)) return undefined;
  // Without an action, the form goes to the address that refused it.
  const content = kept.hiddenInputs + tag("noscript", {}, tag("button", {}, escapeHtml(button)));
  return tag("form", { method: "post", enctype, id: "postern-kept" }, content);
}

/** How the page goes on once it has a pass. The script reads it. */
type Onward = "reload" | "submit" | "stay";

function widgetMarkup(setup: ShieldSetup, { lang, text }: PageLanguage, strength: Strength, onward: Onward): string {
  const { publicPath } = setup.engine;
  const widget = tag("postern-captcha", { action: actionOf(strength), endpoint: publicPath, lang }, "");
  const settings = {
    id: "postern-shield",
    "data-pass": `${routeAddress(setup, "pass")}?strength=${strength}`,
    "data-field": setup.settings.fields.token,
    "data-onward": onward,
    "data-cookies": text.cookies,
    "data-loop": text.loop,
    "data-offline": text.offline,
    "data-retry": text.retry,
  };
  const scripts = ["shield", "widget"].map((name) =>
    tag("script", { type: "module", src: `${publicPath}/${name}.js` }, ""),
  );
  return tag("div", settings, widget) + scripts.join("");
}

/** The address of the route without scripts. Undefined if the strength has none. */
function scriptlessAddress(setup: ShieldSetup, strength: Strength, address: ReturnAddress): string | undefined {
  const { policy, sealer } = setup.engine;
  if (policy(actionOf(strength)).challenges.every(({ needsScript }) => needsScript)) return undefined;
  return `${routeAddress(setup, "form")}?to=${sealer.seal("shield-return", JSON.stringify(address)).token}`;
}

/** What differs between challenge pages. */
interface Variant {
  strength: Strength;
  /** `own-post` came from this site, and is sent on. `foreign-post` came from another, and is not. */
  request: "read" | "own-post" | "foreign-post";
  /** The address of the route without scripts. */
  href: string | undefined;
  /** A form with the post's fields. */
  kept?: string;
}

function render(
  setup: ShieldSetup,
  language: PageLanguage,
  { strength, request, href, kept }: Variant,
): Promise<Reply> {
  const { text } = language;
  const resends = request === "own-post";
  const onward = kept ? "submit" : request === "foreign-post" ? "stay" : "reload";
  const link = resends
    ? tag("a", { href, target: "_blank" }, escapeHtml(text.newTab))
    : tag("a", { href }, escapeHtml(text.pageContinue));
  const scriptless = tag("noscript", {}, tag("p", {}, href ? link : escapeHtml(text.needsScript)));
  const refresh = tag("noscript", {}, tag("meta", { "http-equiv": "refresh", content: `0;url=${href}` }));
  return pageReply(setup, language, {
    intro: resends ? `${text.intro} ${text.pageKept}` : text.intro,
    problem: onward === "stay" ? text.notSent : undefined,
    form: widgetMarkup(setup, language, strength, onward) + scriptless + (kept ?? ""),
    head: setup.previewTags + (href && request === "read" ? refresh : ""),
  });
}

/** Stands for the address in a page that is written ahead. */
const HREF = "\0href\0";
const written = new WeakMap<ShieldSetup, Map<string, { reply: Reply; pieces: string[] }>>();

/** Nearly every refusal is the ready-made page for a GET. That is written once, and only its address is filled in. */
async function renderRead(setup: ShieldSetup, language: PageLanguage, variant: Variant): Promise<Reply> {
  if (setup.hasOwnPage) return render(setup, language, variant);
  const key = `${language.lang} ${variant.strength}`;
  let page = written.get(setup)?.get(key);
  if (!page) {
    const reply = await render(setup, language, { ...variant, href: variant.href && HREF });
    page = { reply, pieces: reply.text.split(HREF) };
    written.set(setup, (written.get(setup) ?? new Map()).set(key, page));
  }
  // The address is a checked prefix and a token, neither of which needs escaping.
  return { status: page.reply.status, headers: page.reply.headers, text: page.pieces.join(variant.href) };
}

/** What a request without a pass gets. It holds no challenge, so it costs no store call. */
export async function challengeReply(setup: ShieldSetup, visit: Visit, strength: Strength): Promise<Reply> {
  if (!isNavigation(visit))
    return plainReply(REFUSED, "This site checks its visitors. Open it in a web browser first.");
  const language = await languageOf(visit);
  if (isRead(visit.method)) {
    const href = scriptlessAddress(setup, strength, { back: localAddress(visit.target) });
    return renderRead(setup, language, { strength, request: "read", href });
  }
  // Sent again from this page, another site's form would look like one of this site's own.
  const isOwn = isSameOrigin(visit);
  const reply = await render(setup, language, {
    strength,
    request: isOwn ? "own-post" : "foreign-post",
    href: scriptlessAddress(setup, strength, isOwn ? {} : { back: "/" }),
    kept: isOwn ? await keptForm(setup, visit, language.text.pageContinue) : undefined,
  });
  return { ...reply, headers: { ...reply.headers, "x-frame-options": "SAMEORIGIN" } };
}
