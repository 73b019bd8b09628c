import type { OptionChecker } from "../core/options.ts";
import { CSRF_HEADER } from "./csrf.ts";

export type Origins = readonly string[] | ((origin: string) => boolean);

/** Adds the headers that let an allowed origin read a response. */
export type Cors = (request: Request, response: Response) => void;

function allowList(origins: readonly string[], check: OptionChecker): (origin: string) => boolean {
  const isOrigin = (text: string): boolean => URL.canParse(text) && /^https?:\/\/[^/?#*]+\/?$/i.test(text);
  if (!Array.isArray(origins) || !origins.every(isOrigin)) {
    check.fail("origins", 'must be a function, or a list of origins such as "https://www.example.com"');
  }
  const allowed = new Set(origins.map((origin) => new URL(origin).origin));
  return (origin) => allowed.has(origin);
}

export function resolveCors(origins: Origins, check: OptionChecker): Cors {
  const allows = typeof origins === "function" ? origins : allowList(origins, check);
  const varies = typeof origins === "function" || origins.length > 0;
  return (request, { headers }) => {
    if (!varies) return;
    headers.append("vary", "origin");
    const origin = request.headers.get("origin");
    if (!origin || !allows(origin)) return;
    headers.set("access-control-allow-origin", origin);
    headers.set("access-control-allow-credentials", "true");
    if (request.method !== "OPTIONS") return;
    headers.set("access-control-allow-headers", `content-type, ${CSRF_HEADER}`);
    headers.set("access-control-max-age", "7200");
  };
}
