import type { ParsedBody } from "../core/fields.ts";
import { escapeHtml, tag } from "../core/markup.ts";
import { isRecord } from "../core/options.ts";
import type { Refusal } from "../core/verdict.ts";
import { readBody } from "../http/body.ts";
import type { FieldNames } from "../http/settings.ts";
import { loadLanguage } from "../locales/index.ts";
import { isSameOrigin } from "./negotiation.ts";
import type { Site, Visit } from "./visit.ts";

type Entry = [name: string, value: string | Blob];

const MAX_FIELDS = 2000;
const MAX_DEPTH = 10;
const FORM_TYPE = /^(?:application\/x-www-form-urlencoded|multipart\/form-data)/i;

/** Undoes what a body parser did to names such as `user[name]` and to repeated ones. */
function flatten(name: string, value: unknown, depth: number): Entry[] {
  if (typeof value !== "object") return [[name, String(value)]];
  if (value instanceof Blob) return [[name, value]];
  if (value === null || depth > MAX_DEPTH) return [];
  const repeated = Array.isArray(value) && value.length > 1 && value.every((item) => typeof item !== "object");
  return Object.entries(value).flatMap(([key, item]) => flatten(repeated ? name : `${name}[${key}]`, item, depth + 1));
}

function entriesOf(body: ParsedBody): Entry[] {
  if (isRecord(body) && typeof body.getAll !== "function") {
    return Object.entries(body).flatMap(([name, value]) => flatten(name, value, 0));
  }
  return [...(body as FormData)];
}

/**
 * A page that sends a refused form's fields on once the visitor has passed. Undefined unless the browser vouches
 * that the post came from this origin: the page's own post will, and must not lend that to another site's.
 */
export async function resendPage(
  site: Site,
  visit: Visit,
  refusal: Refusal,
  names: FieldNames,
): Promise<string | undefined> {
  const { request, peer, locale, action } = visit;
  const enctype = FORM_TYPE.exec(request.headers.get("content-type") ?? "")?.[0];
  if (request.method !== "POST" || !enctype || !isSameOrigin(request)) return undefined;
  const body = visit.body ?? (await readBody(request, site.settings.bodyLimit, true));
  if (typeof body === "string") return undefined;
  const entries = entriesOf(body);
  if (entries.length > MAX_FIELDS) return undefined;

  const widget = await site.gate.html({ action, locale, render: "both", fields: names, request, client: peer });
  const csrfField = site.settings.csrf?.field;
  const replaced = [names.token, names.answer, site.engine.policy(action).provider?.field];
  if (csrfField && widget.includes(`name="${csrfField}"`)) replaced.push(csrfField);
  const kept = entries.filter(([name]) => !replaced.includes(name));
  const files = new Set(kept.filter(([, value]) => typeof value !== "string" && value.size > 0).map(([name]) => name));

  const { tag: lang, dir, text } = await loadLanguage(locale);
  const parts = [
    ...kept.map(([name, value]) => (typeof value === "string" ? tag("input", { type: "hidden", name, value }) : "")),
    ...[...files].map((name) => {
      const multiple = kept.filter(([other]) => other === name).length > 1;
      return tag("label", {}, escapeHtml(text.pageFiles) + tag("input", { type: "file", name, multiple }));
    }),
    widget,
    tag("button", {}, escapeHtml(text.pageContinue)),
  ];
  // Without an action, the form goes to the address that refused it.
  const form = tag("form", { method: "post", enctype }, parts.join(""));
  const problem = refusal.reason === "missing" ? undefined : refusal.message;
  return site.page({ title: text.pageTitle, intro: `${text.pageIntro} ${text.pageKept}`, problem, form, lang, dir });
}
