import type { Media } from "../core/challenge.ts";
import type { Reason, Refusal } from "../core/verdict.ts";

const PRIVATE = { "cache-control": "no-store", "x-content-type-options": "nosniff" };

// Pages on other origins may embed these files, even where the app's default policy, or the page's, says otherwise.
const EMBEDDABLE = { "cross-origin-resource-policy": "cross-origin" };

const STATUS: Partial<Record<Reason, number>> = { "rate-limited": 429, unavailable: 503, misconfigured: 500 };

/** `status` applies unless the reason has one of its own: a limit, an outage or a fault in the set-up. */
export const statusOf = (reason: Reason, status: number): number => STATUS[reason] ?? status;

export function jsonResponse(body: unknown, status = 200, headers?: Record<string, string>): Response {
  return new Response(JSON.stringify(body), {
    status,
    headers: { ...PRIVATE, "content-type": "application/json; charset=utf-8", ...headers },
  });
}

export function refusalResponse({ reason, message, retryAfter }: Omit<Refusal, "ok">, status: number): Response {
  const headers = retryAfter ? { "retry-after": String(retryAfter) } : undefined;
  return jsonResponse({ ok: false, reason, message, retryAfter }, statusOf(reason, status), headers);
}

/** Honours a single byte range, as Safari needs for sound. Any other Range header gets the whole file. */
export function mediaResponse({ type, bytes }: Media, range: string | null): Response {
  const size = bytes.length;
  const reply = (status: number, part: Uint8Array, headers?: Record<string, string>): Response =>
    new Response(part as Uint8Array<ArrayBuffer>, {
      status,
      headers: {
        ...PRIVATE,
        ...EMBEDDABLE,
        "content-type": type,
        "content-length": String(part.length),
        "accept-ranges": "bytes",
        ...headers,
      },
    });

  const [, from, to] = /^bytes=(\d*)-(\d*)$/i.exec(range ?? "") ?? [];
  if ((!from && !to) || (from && to && Number(from) > Number(to))) return reply(200, bytes);
  const first = from ? Number(from) : Math.max(0, size - Number(to));
  const last = from && to ? Math.min(Number(to), size - 1) : size - 1;
  if (first >= size) return reply(416, new Uint8Array(0), { "content-range": `bytes */${size}` });
  return reply(206, bytes.subarray(first, last + 1), { "content-range": `bytes ${first}-${last}/${size}` });
}

/** A file for any origin. Its address carries no version, so a cached copy is checked against `version` on each use. */
export function publicResponse(request: Request, type: string, body: string, version: string): Response {
  const headers = {
    "content-type": `${type}; charset=utf-8`,
    "cache-control": "public, no-cache",
    etag: `"${version}"`,
    "access-control-allow-origin": "*",
    ...EMBEDDABLE,
    "x-content-type-options": "nosniff",
  };
  const fresh = request.headers.get("if-none-match")?.includes(headers.etag);
  return new Response(fresh ? null : body, { status: fresh ? 304 : 200, headers });
}
