import { isbot } from "isbot";
import { isSecure } from "../../core/https.ts";
import type { Suspicion } from "./suspicion.ts";

/** Small browsers, some of them made for blind people, that isbot takes for programs. */
const SMALL_BROWSER = /^(?:edbrowse|Dillo)\/|\bEmacs\b/i;
const HEADLESS = /Headless|PhantomJS/i;
const MAX_USER_AGENT = 512;

/** Whether the headers lack or contradict what every release of the browser that they name sends. */
function contradictsBrowser(request: Request, userAgent: string): boolean {
  const { headers } = request;
  if (!/^Mozilla\/5\.0 .*(?:Gecko\/|AppleWebKit\/)/.test(userAgent)) return false;
  if ((headers.get("accept-language") ?? "*") === "*") return true;
  // Browsers send these two together or not at all. Node's fetch sends only the first.
  if (headers.has("sec-fetch-mode") !== headers.has("sec-fetch-site")) return true;
  const [, engine, version] = /\b(Chrome|Firefox)\/(\d+)/.exec(userAgent) ?? [];
  const hinted = /"Chromium";v="(\d+)/.exec(headers.get("sec-ch-ua") ?? "")?.[1];
  if (hinted && (engine !== "Chrome" || hinted !== version)) return true;
  return isSecure(request) && Number(version) >= 90 && !headers.has("sec-fetch-site");
}

/** What stock automation gives away in a request. All of it is easy to fake. */
export function requestSignals(request: Request | undefined): Suspicion {
  if (!request) return {};
  const userAgent = (request.headers.get("user-agent") ?? "").slice(0, MAX_USER_AGENT);
  // The widget adds this parameter if `navigator.webdriver` is set.
  const driven = /[?&]driven=true\b/.test(request.url) || HEADLESS.test(userAgent + request.headers.get("sec-ch-ua"));
  if (driven) return { driven: 1 };
  if (userAgent === "" || (isbot(userAgent) && !SMALL_BROWSER.test(userAgent))) return { bot: 1 };
  return contradictsBrowser(request, userAgent) ? { headers: 1 } : {};
}
