import type { Awaitable } from "../core/challenge.ts";
import type { OptionChecker } from "../core/options.ts";
import { CSRF_HEADER } from "./csrf.ts";
import { oncePerRequest } from "./once.ts";

export type Origins = readonly string[] | ((origin: string) => Awaitable<boolean>);

/** Which other sites' pages may use a gate. */
export interface OriginPolicy {
  /** Whether a browser says that the request comes from a page of another origin, and that origin is not allowed. */
  isCrossSite(request: Request): Promise<boolean>;
  /** Adds the headers that let an allowed origin read a response. */
  addCorsHeaders(request: Request, response: Response): Promise<void>;
}

function allowList(origins: readonly string[], check: OptionChecker): (origin: string) => boolean {
  const isOrigin = (text: string): boolean => URL.canParse(text) && /^https?:\/\/[^/?#*]+\/?$/i.test(text);
  if (!Array.isArray(origins) || !origins.every(isOrigin)) {
    check.fail("origins", 'must be a function, or a list of origins such as "https://www.example.com"');
  }
  const allowed = new Set(origins.map((origin) => new URL(origin).origin));
  return (origin) => allowed.has(origin);
}

function comesFromAnotherOrigin({ headers, url }: Request): boolean {
  const site = headers.get("sec-fetch-site");
  if (site) return site === "cross-site" || site === "same-site";
  // Over plain HTTP browsers send only Origin. Schemes are not compared, because a proxy may have ended the TLS.
  const origin = headers.get("origin");
  if (origin === null) return false;
  const hosts = [new URL(url).host, headers.get("host"), headers.get("x-forwarded-host")];
  return !(URL.canParse(origin) && hosts.includes(new URL(origin).host));
}

/** An `origins` function that throws or rejects allows nothing, and its error goes to `onError`. */
export function resolveOrigins(
  origins: Origins,
  onError: (error: unknown) => void,
  check: OptionChecker,
): OriginPolicy {
  const allows = typeof origins === "function" ? origins : allowList(origins, check);
  const allowsAny = typeof origins === "function" || origins.length > 0;
  const once = oncePerRequest();

  async function isAllowed(request: Request): Promise<boolean> {
    const origin = allowsAny && request.headers.get("origin");
    if (!origin) return false;
    return once(request, "allowed", async () => {
      try {
        return Boolean(await allows(origin));
      } catch (error) {
        onError(error);
        return false;
      }
    });
  }

  return {
    isCrossSite: async (request) => comesFromAnotherOrigin(request) && !(await isAllowed(request)),

    async addCorsHeaders(request, { headers }) {
      if (!allowsAny) return;
      headers.append("vary", "origin");
      if (!(await isAllowed(request))) return;
      headers.set("access-control-allow-origin", request.headers.get("origin") ?? "");
      headers.set("access-control-allow-credentials", "true");
      if (request.method !== "OPTIONS") return;
      headers.set("access-control-allow-headers", `content-type, ${CSRF_HEADER}`);
      headers.set("access-control-max-age", "7200");
    },
  };
}
