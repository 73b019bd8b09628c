import { isRecord } from "../core/options.ts";
import type { ProviderResult } from "../core/provider.ts";
import { readUpTo } from "../core/streams.ts";
import type { Reason } from "../core/verdict.ts";

const MAX_REPLY_BYTES = 65_536;

/** What came back. With a `fault` the text is empty, and the status is 0 unless the headers arrived. */
export interface Exchange {
  status: number;
  text: string;
  fault?: "timeout" | "network-error" | "reply-too-large";
}

/** Posts a form or JSON text. Never rejects, and drops the cause of a failure, which may quote the secret. */
export async function post(url: string, body: URLSearchParams | string, signal: AbortSignal): Promise<Exchange> {
  const type = typeof body === "string" ? "application/json; charset=utf-8" : "application/x-www-form-urlencoded";
  let status = 0;
  try {
    // A redirect that was followed would carry the secret to another host.
    const init = { method: "POST", headers: { "content-type": type }, body, signal, redirect: "manual" } as const;
    const response = await fetch(url, init);
    status = response.status;
    // Error pages are read to their end too, which frees the connection for the next call.
    const bytes = response.body ? await readUpTo(response.body, MAX_REPLY_BYTES) : new Uint8Array(0);
    if (bytes) return { status, text: new TextDecoder().decode(bytes) };
    await response.body?.cancel();
    return { status, text: "", fault: "reply-too-large" };
  } catch {
    return { status, text: "", fault: signal.aborted ? "timeout" : "network-error" };
  }
}

export function parseReply(text: string): Record<string, unknown> | undefined {
  try {
    const reply: unknown = JSON.parse(text);
    return isRecord(reply) ? reply : undefined;
  } catch {
    return undefined;
  }
}

export const isOk = (status: number): boolean => status >= 200 && status < 300;

/** Only a status that no request could have provoked is an outage, since an outage may fail open. */
export function reasonOfStatus(status: number): Reason {
  if (status < 300 || status >= 500 || status === 408 || status === 429) return "unavailable";
  return [400, 406, 413, 414, 422, 431].includes(status) ? "invalid" : "misconfigured";
}

/** The result of an exchange that holds no verdict in the vendor's protocol. */
export function unreadable({ status, fault }: Exchange): ProviderResult {
  const code = fault ?? (isOk(status) ? "malformed-reply" : `http-${status}`);
  return { reason: reasonOfStatus(status), vendor: { errorCodes: [code] } };
}
