import type { Strings } from "./strings.ts";

/** Reads an element's attributes, with their defaults. */
export class Settings {
  readonly #element: HTMLElement;

  constructor(element: HTMLElement) {
    this.#element = element;
  }

  get(name: string): string | undefined {
    return this.#element.getAttribute(name) || undefined;
  }

  get mode(): "inline" | "checkbox" | "invisible" {
    const mode = this.get("mode");
    return mode === "checkbox" || mode === "invisible" ? mode : "inline";
  }

  /** Whether the page's script is in charge: the widget then leaves forms alone, and never starts by itself. */
  get manual(): boolean {
    return this.#element.hasAttribute("manual");
  }

  get locale(): string {
    const near = this.#element.closest("[lang]")?.getAttribute("lang");
    return near || document.documentElement.lang || navigator.language;
  }

  get strings(): Partial<Strings> {
    try {
      return { ...JSON.parse(this.get("strings") ?? "{}") };
    } catch {
      console.warn("postern-captcha: the strings attribute is not JSON");
      return {};
    }
  }

  /** One of the gate's routes. Without an `endpoint`, the gate is the one that served this script. */
  url(path: string, query: Record<string, string | undefined> = {}): URL {
    const served = /^(http.*)\/widget\.js(\?.*)?$/.exec(import.meta.url)?.[1];
    const url = new URL(this.get("endpoint") ?? served ?? "/captcha", document.baseURI);
    url.pathname = url.pathname.replace(/\/$/, "") + path;
    for (const [name, value] of Object.entries({ sitekey: this.get("sitekey"), locale: this.locale, ...query })) {
      if (value) url.searchParams.set(name, value);
    }
    return url;
  }

  challengeUrl(kind: string | undefined): URL {
    const asked = this.get("theme");
    const dark = asked === "dark" || (asked !== "light" && matchMedia("(prefers-color-scheme:dark)").matches);
    const theme = dark ? "dark" : "light";
    const driven = navigator.webdriver ? "true" : undefined;
    // A picture by address needs no `data:` in the page's Content Security Policy.
    return this.url("", { action: this.get("action"), kind, theme, inline: "false", driven });
  }
}
