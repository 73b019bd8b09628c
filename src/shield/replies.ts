import type { ShieldSetup } from "./setup.ts";
import { languageOf, type PageLanguage } from "./text.ts";
import type { ShieldPageParts } from "./types.ts";
import { isNavigation, type Reply, type Visit } from "./visit.ts";

/** Proxies admit a request whose check answers 2xx, and nginx shows a refusal only for 401 and 403. */
export const REFUSED = 403;

const NEVER_KEPT = { "cache-control": "no-store", "x-robots-tag": "noindex", "x-content-type-options": "nosniff" };
const PLAIN = { ...NEVER_KEPT, "content-type": "text/plain; charset=utf-8" };
const OWN_PAGE = {
  ...NEVER_KEPT,
  "content-type": "text/html; charset=utf-8",
  // The next post must carry its Origin, whatever referrer policy the site has.
  "referrer-policy": "same-origin",
};
const DEFAULT_PAGE = {
  ...OWN_PAGE,
  "content-security-policy":
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:; base-uri 'none'",
};

export const plainReply = (status: number, text: string): Reply => ({ status, headers: PLAIN, text: `${text}\n` });

export async function pageReply(
  setup: ShieldSetup,
  { lang, dir, text }: PageLanguage,
  parts: Partial<ShieldPageParts>,
  status = REFUSED,
): Promise<Reply> {
  const page = await setup.page({ title: text.pageTitle, intro: "", form: "", head: "", lang, dir, ...parts });
  return { status, headers: setup.hasOwnPage ? OWN_PAGE : DEFAULT_PAGE, text: page };
}

export async function denial(setup: ShieldSetup, visit: Visit): Promise<Reply> {
  const language = await languageOf(visit);
  const { label: title, denied } = language.text;
  return isNavigation(visit) ? pageReply(setup, language, { title, problem: denied }) : plainReply(REFUSED, denied);
}

/** A page of nothing but another page's preview tags. Previewers ignore any status but 200. */
export function previewReply(tags: string): Reply {
  const headers = { ...OWN_PAGE, "content-security-policy": "default-src 'none'" };
  return {
    status: 200,
    headers,
    text: `<!doctype html>\n<html><head><meta charset="utf-8">\n${tags}\n</head></html>\n`,
  };
}
