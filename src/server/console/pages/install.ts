import { html } from "hono/html";
import type { Site } from "../../sites/repository.ts";
import { publicAddress, type Visit } from "../context.ts";
import { pageSnippet, serverSnippets } from "../snippets.ts";
import { copyable, type Html } from "./controls.ts";
import { sitePage } from "./layout.ts";

export function installPage(c: Visit, site: Site): Html {
  const address = publicAddress(c);
  const languages = Object.entries(serverSnippets(address)).map(
    ([language, code], index) => html`<details name="language" ${index === 0 && "open"}><summary>${language}</summary>
      ${copyable(`snippet-${language}`, `${language} code`, code)}</details>`,
  );
  const content = html`<section class="card"><h2>1. Add the widget to your page</h2>
    <p class="hint">The script applies this site's appearance. With a form selector in the settings, it places the widget
      too, and is all that you need.</p>
    ${copyable("snippet-page", "HTML", pageSnippet(address, site.key))}
  </section>
  <section class="card"><h2>2. Verify the pass on your server</h2>
    <p class="hint">The form sends the pass as <code>captcha_token</code>. Put this site's secret into the environment
      variable <code>POSTERN_SITE_SECRET</code>.</p>
    <div class="languages">${languages}</div>
  </section>`;
  return sitePage(c, site, "Install", content);
}
