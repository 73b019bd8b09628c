// `grecaptcha`: the checkbox, the invisible check and v3, for api.js and enterprise.js.
import { h } from "../../widget/dom.ts";
import { SCRIPT_URL, whenParsed } from "./page.ts";
import { QUERY } from "./server.ts";
import {
  attributesOf,
  boot,
  elementOf,
  globals,
  isButton,
  notify,
  type Params,
  paramsOf,
  perPage,
  Registry,
  type Rendered,
  text,
  textarea,
} from "./vendor.ts";

const FIELD = "g-recaptcha-response";
const FIRST_SCORE_ID = 100_000;

const page = perPage("recaptcha", () => ({
  widgets: new Registry<number>(),
  // Apart, so that a missing id never means one of them.
  scorers: new Registry<number>(),
  scorerIds: new Map<string, number>(),
  count: 0,
}));
const { widgets, scorers, scorerIds } = page;

function add(registry: Registry<number>, id: number, container: HTMLElement, params: Params): Rendered<number> {
  return registry.add(id, container, params, {
    display: params.size === "invisible" || isButton(container) ? "invisible" : "box",
    attributes: attributesOf(params, params.hl || QUERY.get("hl")),
    fields: [textarea(FIELD, id ? `${FIELD}-${id}` : FIELD)],
    solved: (pass) => notify(params.callback, pass),
    expired: () => notify(params["expired-callback"]),
    // A closed dialog too: wrappers settle their own promises by the callbacks alone.
    failed: () => notify(params["error-callback"]),
  });
}

function render(target: unknown, params?: Params): number {
  const container = elementOf(target);
  if (!container) throw new Error("reCAPTCHA placeholder element must be an element or id");
  if (widgets.find(container)) throw new Error("reCAPTCHA has already been rendered in this element");
  add(widgets, page.count, container, paramsOf(container, params));
  return page.count++;
}

/** The v3 widget of a site key. Wrappers remove the badge's parent from the body, and it is then put back. */
function scorerFor(sitekey: string): Rendered<number> {
  const id = scorerIds.get(sitekey) ?? FIRST_SCORE_ID + scorerIds.size;
  scorerIds.set(sitekey, id);
  const scorer = scorers.find(id) ?? add(scorers, id, h("div"), { sitekey, size: "invisible" });
  // Pages hide the badge, so the element stays outside it.
  scorer.container.append(
    scorer.container.querySelector(".grecaptcha-badge") ?? h("div", { class: "grecaptcha-badge" }),
  );
  if (!scorer.container.isConnected) (document.body ?? document.documentElement).append(scorer.container);
  return scorer;
}

const widgetOf = (id: unknown): Rendered<number> => widgets.find(id) ?? scorers.get(id);

function execute(id?: unknown, options?: Params): Promise<string> {
  const action = text(options?.action ?? (id as Params | undefined)?.action);
  if (typeof id === "string" && !widgets.find(id) && !scorers.find(id)) return scorerFor(id).check.order(action);
  const { check } = widgetOf(typeof id === "object" && !elementOf(id) ? undefined : id);
  return action ? check.order(action) : check.execute();
}

const api = {
  render,
  execute,
  ready: (callback: unknown): void => whenParsed(() => notify(callback)),
  getResponse: (id?: unknown): string => widgetOf(id).check.response,
  reset: (id?: unknown): void => widgetOf(id).check.reset(),
};

// A page may have made the object already, to queue its calls.
globals.grecaptcha ??= {};
const grecaptcha = globals.grecaptcha as { enterprise?: object };
if (/enterprise\.js(?:[?#]|$)/.test(SCRIPT_URL))
  grecaptcha.enterprise = Object.assign(grecaptcha.enterprise ?? {}, api);
else Object.assign(grecaptcha, api);

const scoreKey = QUERY.get("render");
if (scoreKey && scoreKey !== "explicit" && scoreKey !== "onload") whenParsed(() => scorerFor(scoreKey));
boot(".g-recaptcha", widgets, render);

globals.___grecaptcha_cfg ??= {};
const config = globals.___grecaptcha_cfg as { fns?: unknown[] };
for (const callback of config.fns?.splice(0) ?? []) api.ready(callback);
// A page's own `ready` may go on pushing after this script has run.
config.fns = Object.assign([], { push: api.ready });
