import type { Cookies } from "./actions.ts";

/** Next.js puts the address that it listens on into a request's URL. This puts back the one that the visitor used. */
function publicUrl(url: string, headers: Headers): string {
  const { protocol, pathname, search } = new URL(url);
  const scheme = headers.get("x-forwarded-proto")?.startsWith("https") ? "https:" : protocol;
  const origin = `${scheme}//${headers.get("host") ?? ""}`;
  return URL.canParse(origin) ? new URL(origin).origin + pathname + search : url;
}

/** Clones only when read: a clone that nobody reads would hold a whole upload in memory. */
function bodyOnDemand(request: Request): ReadableStream<Uint8Array> {
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    reader ??= request.clone().body?.getReader();
    const chunk = await reader?.read();
    if (chunk?.value) controller.enqueue(chunk.value);
    else controller.close();
  }
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}

// Under a registered symbol, because the process may hold this module more than once.
const COPIES = Symbol.for("postern.next.copies");
const scope = globalThis as { [COPIES]?: WeakMap<Request, Request> };

/** A route handler's request as the guard should see it: always the same copy, and the original stays readable. */
export function guardedCopy(request: Request): Request {
  scope[COPIES] ??= new WeakMap();
  const known = scope[COPIES].get(request);
  if (known) return known;
  const { method, headers } = request;
  const url = publicUrl(request.url, headers);
  if (url === request.url || request.bodyUsed) return request;
  const body = request.body && bodyOnDemand(request);
  const copy = new Request(url, { method, headers, body, duplex: "half" } as RequestInit);
  scope[COPIES].set(request, copy);
  return copy;
}

/** The request behind a server action or component. Next.js tells its headers, but not its path. */
export async function currentRequest(): Promise<Request> {
  // Imported late, because it resolves only inside Next.js.
  const { headers: read } = await import("next/headers");
  const headers = new Headers([...(await read())]);
  return new Request(publicUrl("http://localhost/", headers), { method: "POST", headers });
}

/** The cookies of a server action's response. */
export const currentCookies = async (): Promise<Cookies> => (await import("next/headers")).cookies();
