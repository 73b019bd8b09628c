import { escapeHtml, tag } from "../core/markup.ts";
import type { PageParts } from "./types.ts";

/** The ready-made page. It has no inline style or script, so it suits any site's security policy. */
export function defaultPage(publicPath: string): (parts: PageParts & { head?: string }) => string {
  return ({ title, intro, problem, form, head = "", lang, dir }) => `<!doctype html>
${tag("html", { lang, dir })}
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${escapeHtml(title)}</title>
${tag("link", { rel: "stylesheet", href: `${publicPath}/page.css` })}${head}
<main>
<h1>${escapeHtml(title)}</h1>
${problem ? tag("p", { class: "problem", role: "alert" }, escapeHtml(problem)) : ""}
${intro && tag("p", {}, escapeHtml(intro))}
${form}
</main>
</html>`;
}

export function htmlResponse(html: string, status: number, retryAfter?: number): Response {
  const headers = {
    "content-type": "text/html; charset=utf-8",
    "cache-control": "no-store",
    // Framed by another site, a page that holds a filled form could be clicked through unseen.
    "x-frame-options": "DENY",
    // The next post must carry its Origin, whatever referrer policy the site has.
    "referrer-policy": "same-origin",
    ...(retryAfter && { "retry-after": String(retryAfter) }),
  };
  return new Response(html, { status, headers });
}
