import { html } from "hono/html";
import type { Verdict } from "../../../core/verdict.ts";
import type { Site } from "../../sites/site.ts";
import type { ConsoleContext } from "../context.ts";
import { csrfField, type Html } from "./controls.ts";
import { sitePath } from "./layout.ts";

function result(verdict: Verdict, { settings }: Site): Html {
  if (verdict.ok) {
    return html`<p class="verdict good" role="status"><b>Verified.</b> The pass was good, and is now spent.
      Challenge: ${verdict.kind}${verdict.score !== undefined && `, score ${verdict.score.toFixed(1)}`}.</p>`;
  }
  const admitted = settings.mode !== "on" || settings.onFailure === "flag";
  return html`<p class="verdict bad" role="alert"><b>Refused: ${verdict.reason}.</b> ${verdict.message}
    ${admitted && "This site's settings may let the visitor in all the same."}</p>`;
}

/** The document in the preview's frame. The console's script applies the settings to it as they are typed. */
export function previewPage(c: ConsoleContext, site: Site, verdict?: Verdict): Html {
  const { widget, theme, size, language } = site.settings;
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sample comment form</title>
<link rel="stylesheet" href="/console/preview.css">
<script type="module" src="/captcha/widget.js"></script>
<form method="post" action="${sitePath(site)}/preview">
  ${verdict && result(verdict, site)} ${csrfField(c)}
  <label>Leave a comment <textarea name="comment" rows="3" maxlength="1000">Lovely post, thank you!</textarea></label>
  <div><postern-captcha sitekey="${site.key}" mode="${widget}" theme="${theme}" size="${size}"
    ${language && html`lang="${language}"`}></postern-captcha></div>
  <button>Post comment</button>
</form>
</html>`;
}
