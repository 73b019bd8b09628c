import { escapeHtml } from "../../core/markup.ts";
import { optionChecker } from "../../core/options.ts";
import { auto, createGate, type Gate, type GateOptions } from "../../index.ts";
import type { ShieldConfig } from "../../node/config/shield.ts";
import { loadAsn } from "../../node/load-asn.ts";
import { resolveShield, type ShieldSetup } from "../../shield/setup.ts";
import type { ShieldOptions, ShieldPageParts } from "../../shield/types.ts";

/** Fills in the operator's own page. */
function pageFrom(template: string): (parts: ShieldPageParts) => string {
  return ({ title, intro, problem, form, head, lang, dir }) => {
    const alert = problem ? `<p class="problem" role="alert">${escapeHtml(problem)}</p>` : "";
    const values: Record<string, string> = {
      title: escapeHtml(title),
      content: alert + (intro && `<p>${escapeHtml(intro)}</p>`) + form,
      head,
      lang,
      dir,
    };
    return template.replace(/\{\{\s*(title|content|head|lang|dir)\s*\}\}/g, (_, name) => values[name]);
  };
}

/** Makes the gate and the shield that the settings describe. A mistake in them is named with its file and line. */
export async function assembleShield(
  { config, options, ladder, template, upstream, locate }: ShieldConfig,
  own: Pick<GateOptions, "secret" | "store" | "onEvent"> & Pick<ShieldOptions, "onVerdict"> = {},
): Promise<{ gate: Gate; setup: ShieldSetup }> {
  const { onVerdict, ...gateOptions } = own;
  const { ttl, rateLimit, proxyHeader, asnDatabase } = config;
  // A checker is of no use without a proxy, and that is most often on the same machine.
  const trustProxy = config.trustProxy ?? (upstream ? undefined : "loopback");
  const asn = asnDatabase === undefined ? undefined : await loadAsn(asnDatabase);
  try {
    const challenge = auto({ ...ladder, asn });
    const gate = createGate({ ...gateOptions, prefix: "shield", challenge, ttl, rateLimit, trustProxy, proxyHeader });
    const page = template === undefined ? undefined : pageFrom(template);
    return { gate, setup: resolveShield(gate, { ...options, page, onVerdict }, optionChecker("shield")) };
  } catch (error) {
    throw locate(error as Error);
  }
}
