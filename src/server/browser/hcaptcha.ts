// `hcaptcha`, which also stands in for `grecaptcha` unless `recaptchacompat` is off.
import type { CheckError } from "./check.ts";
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
  randomId,
  textarea,
} from "./vendor.ts";

const CODES: Record<string, string> = {
  offline: "network-error",
  unavailable: "network-error",
  "rate-limited": "rate-limited",
  invalid: "invalid-data",
  mismatch: "invalid-data",
  closed: "challenge-closed",
  reset: "challenge-closed",
};

const compatible = !/^(?:off|false)$/.test(QUERY.get("recaptchacompat") ?? "");
const widgets = perPage("hcaptcha", () => new Registry<string>());

const codeOf = ({ reason }: CheckError): string => CODES[reason] ?? "challenge-error";

function render(target: unknown, given?: Params): string {
  const container = elementOf(target);
  if (!container) throw new Error("hCaptcha: the container must be an element or its id");
  const known = widgets.find(container);
  if (known) return known.id;
  const params = paramsOf(container, given);
  const id = randomId();
  const names = ["h-captcha-response", ...(compatible ? ["g-recaptcha-response"] : [])];
  widgets.add(id, container, params, {
    display: params.size === "invisible" || isButton(container) ? "invisible" : "box",
    attributes: attributesOf(params, params.hl || QUERY.get("hl")),
    fields: names.map((name) => textarea(name, `${name}-${id}`)),
    solved: (pass) => notify(params.callback, pass),
    expired: () => notify(params["expired-callback"]),
    failed: (error) => notify(...failureOf(params, error)),
    timedOut: () => notify(params["chalexpired-callback"]),
    interactive: (open) => open && notify(params["open-callback"]),
  });
  return id;
}

function failureOf(params: Params, error: CheckError): [callback: unknown, code?: string] {
  return error.reason === "closed" ? [params["close-callback"]] : [params["error-callback"], codeOf(error)];
}

/** hCaptcha's key names a solved challenge. The end of a pass is as unique, and of no use alone. */
const keyOf = (pass: string): string => pass.slice(-16);

function execute(first?: unknown, second?: Params | null): Promise<{ response: string; key: string }> | undefined {
  const optionsOnly = typeof first === "object" && first !== null && !elementOf(first);
  const [id, options] = optionsOnly ? [undefined, first as Params] : [first, second];
  if (!options?.async) return void widgets.get(id).check.execute();
  const pass = widgets.find(id)?.check.execute();
  if (!pass) return Promise.reject(id ? "invalid-captcha-id" : "missing-captcha");
  return pass.then(
    (response) => ({ response, key: keyOf(response) }),
    (error) => Promise.reject(codeOf(error)),
  );
}

globals.hcaptcha = {
  render,
  execute,
  getResponse: (id?: unknown): string => widgets.get(id).check.response,
  getRespKey: (id?: unknown): string => keyOf(widgets.get(id).check.response),
  reset: (id?: unknown): void => widgets.get(id).check.reset(),
  close: (id?: unknown): void => widgets.get(id).check.close(),
  remove: (id?: unknown): void => widgets.remove(id),
  /** Enterprise data means nothing here, but wrappers call this. */
  setData(): void {},
};
if (compatible) globals.grecaptcha = globals.hcaptcha;
boot(compatible ? ".h-captcha,.g-recaptcha" : ".h-captcha", widgets, render);
