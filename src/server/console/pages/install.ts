import { html } from "hono/html";
import type { Site } from "../../sites/site.ts";
import { type ConsoleContext, publicAddress } from "../context.ts";
import { pageSnippet, serverSnippets } from "../snippets.ts";
import { copyable, type Html } from "./controls.ts";
import { sitePage, sitePath } from "./layout.ts";

/** A warning from `readUnverified`, if there is one, with a link to what mends it. */
export const unverifiedNotice = (site: Site, warning: string | undefined): Html =>
  html`${
    warning &&
    html`<p class="notice warn"><b>${site.name}:</b> ${warning}
      <a href="${sitePath(site)}/install#verify">How to verify passes</a></p>`
  }`;

const wordpressCard = (address: string, site: Site): Html =>
  html`<section class="card"><h2>On WordPress, the plugin does both steps</h2>
    <p><a href="/console/wordpress/postern.zip" download>Download the WordPress plugin</a></p>
    <p class="hint">Upload it under Plugins → Add New, and activate it. Under Settings → Postern, enter these two values
      and this site's secret, save, and press “Test the keys”.</p>
    <div class="columns even">
      ${copyable("wordpress-key", "Site key", site.key)} ${copyable("wordpress-address", "Server address", address)}
    </div>
  </section>`;

export function installPage(c: ConsoleContext, site: Site, warning: string | undefined): Html {
  const address = publicAddress(c);
  const languages = Object.entries(serverSnippets(address)).map(
    ([language, code], index) => html`<details name="language" ${index === 0 && "open"}><summary>${language}</summary>
      ${copyable(`snippet-${language}`, `${language} code`, code)}</details>`,
  );
  const content = html`${unverifiedNotice(site, warning)}
  <section class="card"><h2>1. Add the widget to your page</h2>
    <p class="hint">The script applies this site's appearance. With a form selector in the settings, it places the widget
      too.</p>
    ${copyable("snippet-page", "HTML", pageSnippet(address, site.key))}
  </section>
  <section class="card" id="verify"><h2>2. Verify the pass on your server</h2>
    <p><b>Nothing is protected until your server verifies the pass.</b> The widget says “Verified” either way, and a bot
      can post without it.</p>
    <p class="hint">The form sends the pass as <code>captcha_token</code>. Put this site's secret into the environment
      variable <code>POSTERN_SITE_SECRET</code>. If the widget names an action, give it as the second argument.</p>
    <div class="languages">${languages}</div>
  </section>
  ${wordpressCard(address, site)}`;
  return sitePage(c, site, "Install", content);
}
