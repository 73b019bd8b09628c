// What the three vendors' interfaces have in common.
import { h } from "../../widget/dom.ts";
import { Check, type CheckOptions } from "./check.ts";
import { whenParsed } from "./page.ts";
import { QUERY } from "./server.ts";

/** The parameters of `render`, as a page gives them. */
export type Params = Record<string, unknown>;

export interface Rendered<Id> {
  id: Id;
  container: HTMLElement;
  params: Params;
  check: Check;
}

/** The page's global variables. */
export const globals = window as unknown as Record<string | symbol, unknown>;

/** Makes a value once per page, however often the script is loaded. */
export function perPage<Value>(name: string, create: () => Value): Value {
  const key = Symbol.for(`postern.${name}`);
  globals[key] ??= create();
  return globals[key] as Value;
}

export const text = (value: unknown): string | undefined => (String(value ?? "") ? String(value) : undefined);

export const randomId = (): string =>
  crypto.getRandomValues(new BigUint64Array(1))[0].toString(36).padStart(12, "0").slice(-12);

/** Calls a function of the page, given as such or by its global name. What it throws is reported, and stops nothing. */
export function notify(callback: unknown, ...values: unknown[]): void {
  const target = typeof callback === "string" ? globals[callback] : callback;
  try {
    if (typeof target === "function") target(...values);
    else if (callback) console.warn(`Postern: the callback ${callback} is not a function`);
  } catch (error) {
    reportError(error);
  }
}

/** The container's `data-` attributes, overridden by those of `given` that have a value. */
export function paramsOf(container: HTMLElement, given?: Params | null): Params {
  const attributes = [...container.attributes].filter(({ name }) => name.startsWith("data-"));
  return Object.fromEntries([
    ...attributes.map(({ name, value }) => [name.slice("data-".length), value]),
    ...Object.entries(given ?? {}).filter(([, value]) => value !== undefined && value !== null),
  ]);
}

/** An element, given as such, by its id or by a selector. */
export function elementOf(container: unknown): HTMLElement | undefined {
  if (typeof container !== "string")
    return (container as Node)?.nodeType === 1 ? (container as HTMLElement) : undefined;
  try {
    return document.getElementById(container) ?? document.querySelector<HTMLElement>(container) ?? undefined;
  } catch {
    return undefined;
  }
}

/** The widget's attributes that every vendor has a parameter for. Values that we lack fall back to the site's. */
export function attributesOf(params: Params, language: unknown): CheckOptions["attributes"] {
  const among = (value: unknown, ...known: string[]): string | undefined => known.find((one) => one === value);
  return {
    theme: among(params.theme, "light", "dark", "auto"),
    size: among(params.size, "normal", "compact"),
    lang: language === "auto" ? undefined : text(language),
    action: text(params.action),
    // Zero is the vendors' default, and on the element it would add a stop.
    tabindex: Number(params.tabindex) ? text(params.tabindex) : undefined,
  };
}

export function textarea(name: string, id: string): HTMLTextAreaElement {
  const field = h("textarea", { name, id, class: name, autocomplete: "off" });
  field.style.display = "none";
  return field;
}

export const isButton = (container: HTMLElement): boolean => container.matches("button,input");

/** One vendor's widgets. */
export class Registry<Id> {
  #all: Rendered<Id>[] = [];

  /** Puts a check into its container. A button gets it as a neighbour, and runs it when clicked. */
  add(id: Id, container: HTMLElement, params: Params, options: Omit<CheckOptions, "sitekey">): Rendered<Id> {
    const sitekey = text(params.sitekey);
    if (!sitekey) throw new Error("Missing required parameter: sitekey");
    const check = new Check({ ...options, sitekey });
    const widget = { id, container, params, check };
    this.#all.push(widget);
    if (isButton(container)) {
      container.before(check.root);
      container.addEventListener("click", (event) => {
        if (!this.#all.includes(widget)) return;
        // As with the vendors, it is the page's callback that sends the form.
        event.preventDefault();
        if (!check.root.isConnected) container.before(check.root);
        check.execute();
      });
    } else {
      // Components fix the container at the vendor's height, which a picture exceeds.
      if (container.style.height && options.display !== "invisible") container.style.minHeight = "fit-content";
      container.append(check.root);
    }
    return widget;
  }

  /** By id or container. Without either, the first that is still in the document. */
  find(key?: unknown): Rendered<Id> | undefined {
    if (key === undefined || key === null) return this.#all.find(({ check }) => check.root.isConnected) ?? this.#all[0];
    const byId = this.#all.find(({ id }) => typeof key !== "object" && String(id) === String(key));
    const element = byId ? undefined : elementOf(key);
    // A page may empty a container and render into it again.
    return byId ?? this.#all.find(({ container, check }) => container === element && check.root.parentNode);
  }

  get(key?: unknown): Rendered<Id> {
    const widget = this.find(key);
    if (!widget) throw new Error(`No such CAPTCHA widget: ${key ?? "none has been rendered"}`);
    return widget;
  }

  remove(key?: unknown): void {
    const widget = this.find(key);
    this.#all = this.#all.filter((other) => other !== widget);
    widget?.check.remove();
  }
}

/** Renders the containers that match, unless the script's address says otherwise, and then calls its `onload`. */
export function boot(selector: string, widgets: Registry<unknown>, render: (container: HTMLElement) => unknown): void {
  whenParsed(() => {
    const containers = QUERY.get("render") === "explicit" ? [] : document.querySelectorAll<HTMLElement>(selector);
    for (const container of containers) if (!widgets.find(container)) notify(render, container);
    const onload = QUERY.get("onload");
    // The script that defines the function may be a little behind this one.
    if (onload) globals[onload] ? notify(onload) : setTimeout(notify, 1000, onload);
  });
}
