// `turnstile`, which also stands in for `grecaptcha` with `compat=recaptcha`.
import { h } from "../../widget/dom.ts";
import type { CheckError } from "./check.ts";
import { whenParsed } from "./page.ts";
import { QUERY } from "./server.ts";
import {
  attributesOf,
  boot,
  elementOf,
  globals,
  notify,
  type Params,
  paramsOf,
  perPage,
  Registry,
  type Rendered,
  randomId,
  text,
} from "./vendor.ts";

const RETRY_INTERVAL = 8000;

const compatible = QUERY.get("compat") === "recaptcha";
const widgets = perPage("turnstile", () => new Registry<string>());

/** Codes that begin with 110 are faults in the set-up, which no retry can mend. */
function codeOf({ reason, message }: CheckError): string {
  if (reason === "closed") return "600010";
  if (reason === "mismatch") return "110200";
  if (reason !== "invalid") return "300010";
  return message.includes("site key") ? "110100" : message.includes("cdata") ? "110430" : "110420";
}

const isAuto = (value: unknown): boolean => (value ?? "auto") === "auto";
const startsAlone = (params: Params): boolean => params.execution !== "execute" && params.size !== "invisible";

function run({ check, params }: Rendered<string>): void {
  if (params.appearance === "execute") check.root.hidden = false;
  check.start();
}

function add(container: HTMLElement, params: Params): Rendered<string> {
  const id = `cf-chl-widget-${randomId()}`;
  const name = text(params["response-field-name"]) ?? (compatible ? "g-recaptcha-response" : "cf-turnstile-response");
  const hasField = String(params["response-field"]) !== "false";
  const widget: Rendered<string> = widgets.add(id, container, params, {
    display: params.size === "invisible" ? "invisible" : params.appearance === "interaction-only" ? "quiet" : "box",
    attributes: attributesOf(params, params.language),
    cdata: text(params.cData ?? params.cdata),
    fields: hasField ? [h("input", { type: "hidden", name, id: `${id}_response` })] : [],
    solved: (pass) => notify(params.callback, pass),
    expired(pass) {
      notify(params["expired-callback"], pass);
      if (isAuto(params["refresh-expired"]) && startsAlone(params)) run(widget);
    },
    failed(error) {
      const code = codeOf(error);
      if (code === "300010" && isAuto(params.retry))
        setTimeout(retry, Number(params["retry-interval"]) || RETRY_INTERVAL);
      notify(params["error-callback"], code);
    },
    timedOut: () => notify(params["timeout-callback"]),
    interactive: (open) => notify(params[open ? "before-interactive-callback" : "after-interactive-callback"]),
  });
  const { check } = widget;

  function retry(): void {
    const state = check.element.getAttribute("state") ?? "error";
    if (state === "error" && check.root.isConnected) check.execute();
  }

  if (params.size === "flexible") check.element.style.width = "100%";
  check.root.hidden = params.appearance === "execute";
  if (startsAlone(params)) run(widget);
  return widget;
}

function render(target: unknown, given?: Params): string | undefined {
  const container = elementOf(target);
  if (!container) throw new Error("Turnstile: the container must be an element or a CSS selector");
  return widgets.find(container) ? undefined : add(container, paramsOf(container, given)).id;
}

function execute(target?: unknown, given?: Params): void {
  const widget = widgets.find(target) ?? widgets.get(render(target, given));
  const pass = widget.check.response;
  if (pass) notify(widget.params.callback, pass);
  else run(widget);
}

function reset(id?: unknown): void {
  const widget = widgets.get(id);
  widget.check.reset();
  if (startsAlone(widget.params)) run(widget);
}

globals.turnstile = {
  render,
  execute,
  reset,
  ready: (callback: unknown): void => whenParsed(() => notify(callback)),
  getResponse: (id?: unknown): string | undefined => widgets.get(id).check.response || undefined,
  isExpired(id?: unknown): boolean {
    const { check } = widgets.get(id);
    return !check.response && check.expired;
  },
  remove: (id?: unknown): void => widgets.remove(id),
};
if (compatible) globals.grecaptcha ??= globals.turnstile;
boot(compatible ? ".cf-turnstile,.g-recaptcha" : ".cf-turnstile", widgets, render);
