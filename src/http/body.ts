import { type Fields, fieldsOf, type ParsedBody } from "../core/fields.ts";
import { isRecord } from "../core/options.ts";
import { readUpTo } from "../core/streams.ts";

type BodyFault = "too-large" | "malformed" | "consumed";

function formatOf(contentType: string): "json" | "urlencoded" | "multipart" | undefined {
  const type = contentType.split(";", 1)[0].trim().toLowerCase();
  if (type === "application/x-www-form-urlencoded") return "urlencoded";
  if (type === "multipart/form-data") return "multipart";
  // fetch() labels a string body text/plain unless told otherwise.
  return /^application\/(?:.+\+)?json$|^text\/plain$|^$/.test(type) ? "json" : undefined;
}

/** Reads a urlencoded, multipart or JSON body of at most `limit` bytes. With `keep`, the request stays readable. */
export async function readBody(request: Request, limit: number, keep = false): Promise<ParsedBody | BodyFault> {
  const contentType = request.headers.get("content-type") ?? "";
  const format = formatOf(contentType);
  if (!format || !request.body) return {};
  if (request.bodyUsed || request.body.locked) return "consumed";
  if (Number(request.headers.get("content-length")) > limit) return "too-large";
  try {
    const bytes = await readUpTo((keep ? request.clone() : request).body as ReadableStream<Uint8Array>, limit);
    // Left unread, not cancelled: some servers drop the connection on a cancel, and the reply with it.
    if (!bytes) return "too-large";
    if (bytes.length === 0) return {};
    if (format === "multipart") {
      return await new Response(bytes, { headers: { "content-type": contentType } }).formData();
    }
    const text = new TextDecoder().decode(bytes);
    if (format === "urlencoded") return new URLSearchParams(text);
    const json: unknown = JSON.parse(text);
    return isRecord(json) ? json : "malformed";
  } catch {
    return "malformed";
  }
}

export async function readFields(request: Request, limit: number, keep = false): Promise<Fields | BodyFault> {
  const body = await readBody(request, limit, keep);
  return typeof body === "string" ? body : fieldsOf(body);
}
