import type { RequestHead } from "../http/client.ts";
import { cleanLocale } from "../locales/index.ts";

/** Whether the client would rather have a page than JSON. One that accepts anything gets JSON. */
export function wantsHtml({ headers }: Request): boolean {
  const ranges = (headers.get("accept") ?? "").toLowerCase().split(",");
  const weight = (type: string): number => {
    const range = ranges.find((each) => each.trim().split(";")[0] === type);
    return range === undefined ? 0 : Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1);
  };
  return weight("text/html") > weight("application/json");
}

/** The client's first language. */
export function localeOf({ headers }: RequestHead): string {
  return cleanLocale(headers.get("accept-language")?.split(/[,;]/, 1)[0].trim());
}

/** Whether the browser says that one of this origin's own pages sent the request. False if it says nothing. */
export function isSameOrigin({ headers, url }: RequestHead): boolean {
  const site = headers.get("sec-fetch-site");
  if (site) return site === "same-origin";
  // Browsers send that header to secure origins only, so over plain HTTP only Origin can tell.
  const origin = headers.get("origin");
  return origin !== null && origin === new URL(url).origin;
}
