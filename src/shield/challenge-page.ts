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

const widgets = new WeakMap<ShieldSetup, Map<string, string>>();

/** The same for every visitor of one language, so it is written once. */
function widgetFor(setup: ShieldSetup, language: PageLanguage, strength: Strength, onward: Onward): string {
  const known = widgets.get(setup) ?? new Map<string, string>();
  const key = `${language.lang} ${strength} ${onward}`;
  const markup = known.get(key) ?? widgetMarkup(setup, language, strength, onward);
  widgets.set(setup, known.set(key, markup));
  return markup;
}

/** The address of the route without scripts. Undefined if the strength has none. */
function scriptlessAddress(setup: ShieldSetup, strength: Strength, address: ReturnAddress): string | undefined {
  const { policy, sealer } = setup.engine;
  if (policy(actionOf(strength)).challenges.every(({ needsScript }) => needsScript)) return undefined;
  return `${routeAddress(setup, "form")}?to=${sealer.seal("shield-return", JSON.stringify(address)).token}`;
}

/** What a request without a pass gets. It holds no challenge, so it costs no store call. */
export async function challengeReply(setup: ShieldSetup, visit: Visit, strength: Strength): Promise<Reply> {
  if (!isNavigation(visit))
    return plainReply(REFUSED, "This site checks its visitors. Open it in a web browser first.");
  const language = await languageOf(visit);
  const { text } = language;
  const isPost = !isRead(visit.method);
  // Sent again from this page, another site's form would look like one of this site's own.
  const resends = isPost && isSameOrigin(visit);
  const kept = resends ? await keptForm(setup, visit, text.pageContinue) : undefined;
  const onward = kept ? "submit" : isPost && !resends ? "stay" : "reload";

  const href = scriptlessAddress(setup, strength, resends ? {} : { back: localAddress(isPost ? "/" : visit.target) });
  const link = resends
    ? tag("a", { href, target: "_blank" }, escapeHtml(text.newTab))
    : tag("a", { href }, escapeHtml(text.pageContinue));
  const scriptless = tag("noscript", {}, tag("p", {}, href ? link : escapeHtml(text.needsScript)));
  const refresh =
    href && !isPost && tag("noscript", {}, tag("meta", { "http-equiv": "refresh", content: `0;url=${href}` }));
  const reply = await pageReply(setup, language, {
    intro: resends ? `${text.intro} ${text.pageKept}` : text.intro,
    problem: onward === "stay" ? text.notSent : undefined,
    form: widgetFor(setup, language, strength, onward) + scriptless + (kept ?? ""),
    head: setup.previewTags + (refresh || ""),
  });
  return isPost ? { ...reply, headers: { ...reply.headers, "x-frame-options": "SAMEORIGIN" } } : reply;
}
