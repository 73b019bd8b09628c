import { escapeHtml, tag } from "../core/markup.ts";
import type { Refusal } from "../core/verdict.ts";
import type { BodyEntry } from "../http/body/parse.ts";
import { isRead } from "../http/check.ts";
import { loadLanguage } from "../locales/index.ts";
import { type CoveredRequest, type GuardSetup, proofFields } from "./context.ts";
import { entriesOf } from "./form-entries.ts";
import { isSameOrigin } from "./negotiation.ts";

const MAX_FIELDS = 2000;
/** The most characters of markup that a page spends on a form's fields. Escaping can make them six times as long. */
const MAX_MARKUP = 1_000_000;
export const FORM_TYPE = /^(?:application\/x-www-form-urlencoded|multipart\/form-data)/i;

/** A refused form's fields, ready to go into a page. */
interface KeptFields {
  hiddenInputs: string;
  /** The number of files for each name. They must be chosen again. */
  files: Map<string, number>;
  /** Whether a file input was left empty. The hidden inputs have nothing in its place. */
  hasEmptyFile?: boolean;
}

/** Undefined if the fields do not all fit: to send on some of them could overwrite what the others held. */
export function keepFields(entries: Iterable<BodyEntry>, replaced: string[]): KeptFields | undefined {
  const kept: KeptFields = { hiddenInputs: "", files: new Map() };
  let count = 0;
  let size = 0;
  for (const entry of entries) {
    if (++count > MAX_FIELDS || size + entry.nameSize > MAX_MARKUP) return undefined;
    const name = entry.name();
    if (replaced.includes(name)) continue;
    if (entry.isFile()) {
      if (entry.valueSize > 0) kept.files.set(name, (kept.files.get(name) ?? 0) + 1);
      else kept.hasEmptyFile = true;
      size += escapeHtml(name).length;
    } else {
      // Percent-encoding takes up to nine bytes for one character.
      const value = entry.valueSize <= 9 * MAX_MARKUP ? String(entry.value()) : undefined;
      if (value === undefined || size + value.length > MAX_MARKUP) return undefined;
      const input = tag("input", { type: "hidden", name, value });
      kept.hiddenInputs += input;
      size += input.length;
    }
    if (size > MAX_MARKUP) return undefined;
  }
  return kept;
}

async function sentEntries(
  { settings }: GuardSetup,
  covered: CoveredRequest,
): Promise<Iterable<BodyEntry> | "too-large" | undefined> {
  const { request, peer, body } = covered;
  if (isRead(request.method)) return entriesOf(new URL(request.url).searchParams);
  if (body) return entriesOf(body);
  const read = await settings.readForm(request, peer).catch(() => undefined);
  if (typeof read?.body === "object") return read.body.entries();
  return read?.body === "too-large" && !read.retryAfter ? read.body : undefined;
}

/**
 * A page that sends a refused form's fields on once the visitor has passed. Undefined unless the browser says
 * that the form came from this origin. Otherwise the page would turn another site's post into a same-origin one.
 */
export async function resendPage(
  setup: GuardSetup,
  covered: CoveredRequest,
  refusal: Refusal,
): Promise<string | undefined> {
  const { request, peer, locale, action, fields } = covered;
  const enctype = FORM_TYPE.exec(request.headers.get("content-type") ?? "")?.[0];
  const isForm = request.method === "GET" || (request.method === "POST" && enctype);
  const entries = isForm && isSameOrigin(request) && (await sentEntries(setup, covered));
  if (!entries) return undefined;

  const { tag: lang, dir, text } = await loadLanguage(locale);
  const widget = await setup.gate.html({ action, locale, render: "both", fields, request, client: peer });
  const csrfField = setup.settings.csrf?.field;
  const replaced = proofFields(setup, covered);
  if (csrfField && widget.includes(`name="${csrfField}"`)) replaced.push(csrfField);
  const kept = entries === "too-large" ? undefined : keepFields(entries, replaced);
  if (!kept)
    return setup.page({ title: text.label, intro: text.pageTooLong, problem: refusal.message, form: "", lang, dir });

  const fileInputs = [...kept.files].map(([name, count]) =>
    tag("label", {}, escapeHtml(text.pageFiles) + tag("input", { type: "file", name, multiple: count > 1 })),
  );
  const content = kept.hiddenInputs + fileInputs.join("") + widget + tag("button", {}, escapeHtml(text.pageContinue));
  // Without an action, the form goes to the address that refused it.
  const form = tag("form", { method: request.method.toLowerCase(), enctype }, content);
  const problem = refusal.reason === "missing" ? undefined : refusal.message;
  return setup.page({ title: text.pageTitle, intro: `${text.pageIntro} ${text.pageKept}`, problem, form, lang, dir });
}
