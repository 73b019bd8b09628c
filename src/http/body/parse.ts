import type { Fields } from "../../core/fields.ts";
import type { BodyFormat, BodyLimits, FieldPlace, ScanFault } from "./format.ts";
import { json, startOfJson } from "./json.ts";
import { multipart } from "./multipart.ts";
import { urlencoded } from "./urlencoded.ts";

/** Stands for a value that is too long to decode. It is not text, so no field of ours accepts it. */
export const TOO_LONG: unknown = /* @__PURE__ */ Object.freeze({ tooLong: true });

/** The most bytes that are decoded for one name, and the most values. */
const MAX_VALUE_BYTES = 256 * 1024;
const MAX_VALUES = 1000;

/** One field, not yet decoded. */
export interface BodyEntry {
  /** The bytes that its name and its value take in the body. */
  nameSize: number;
  valueSize: number;
  name(): string;
  value(): unknown;
  /** Whether it is an uploaded file. */
  isFile(): boolean;
}

/** A body whose fields have been located. Each is decoded only when it is asked for. */
export interface Body {
  fields: Fields;
  entries(): Iterable<BodyEntry>;
}

export const EMPTY_BODY: Body = { fields: () => undefined, entries: () => [] };

export type MediaType = "json" | "urlencoded" | "multipart" | "text";

/** `text` is a body with no type or plain text, which is how fetch() labels a JSON string unless told otherwise. */
export function mediaTypeOf(contentType: string): MediaType | undefined {
  const type = contentType.split(";", 1)[0].trim().toLowerCase();
  if (type === "application/x-www-form-urlencoded") return "urlencoded";
  if (type === "multipart/form-data") return "multipart";
  if (type === "text/plain" || type === "") return "text";
  return /^application\/(?:.+\+)?json$/.test(type) ? "json" : undefined;
}

/** The type that a body has by its content, for clients that send a wrong Content-Type or none. */
export function guessContentType(bytes: Uint8Array, declared: string): string {
  if (mediaTypeOf(declared) === "multipart") return declared;
  return bytes[startOfJson(bytes)] === 0x7b ? "application/json" : "application/x-www-form-urlencoded";
}

function formatOf(contentType: string): BodyFormat | undefined {
  const type = mediaTypeOf(contentType);
  if (type !== "multipart") return type === "urlencoded" ? urlencoded : json;
  const [, quoted, bare] = /;\s*boundary=(?:"([^"]{1,200})"|([^;\s"]{1,200}))/i.exec(contentType) ?? [];
  return quoted || bare ? multipart(quoted ?? bare) : undefined;
}

/** Four offsets for each field, in the order of `FieldPlace`. */
function locateFields(format: BodyFormat, bytes: Uint8Array, limits: BodyLimits): Uint32Array | ScanFault {
  let offsets = new Uint32Array(16);
  let length = 0;
  const fault = format.scan(
    bytes,
    (nameStart, nameEnd, valueStart, valueEnd) => {
      if (length === limits.fields * 4) return false;
      if (length === offsets.length) {
        const larger = new Uint32Array(length * 2);
        larger.set(offsets);
        offsets = larger;
      }
      offsets[length++] = nameStart;
      offsets[length++] = nameEnd;
      offsets[length++] = valueStart;
      offsets[length++] = valueEnd;
      return true;
    },
    limits.depth,
  );
  return fault ?? offsets.subarray(0, length);
}

const encoder = /* @__PURE__ */ new TextEncoder();

/** Locates the fields of a urlencoded, multipart or JSON body in one pass. Never throws. */
export function parseBody(bytes: Uint8Array, contentType: string, limits: BodyLimits): Body | ScanFault {
  if (bytes.length === 0) return EMPTY_BODY;
  const format = formatOf(contentType);
  if (!format) return "malformed";
  const offsets = locateFields(format, bytes, limits);
  if (typeof offsets === "string") return offsets;

  const placeAt = (at: number): FieldPlace => ({
    nameStart: offsets[at],
    nameEnd: offsets[at + 1],
    valueStart: offsets[at + 2],
    valueEnd: offsets[at + 3],
  });

  const fields: Fields = (name) => {
    const wanted = encoder.encode(name);
    const places: FieldPlace[] = [];
    let size = 0;
    for (let at = offsets.length - 4; at >= 0; at -= 4) {
      // An escape only ever makes a name longer.
      if (offsets[at + 1] - offsets[at] < wanted.length) continue;
      if (!format.nameIs(bytes, offsets[at], offsets[at + 1], wanted)) continue;
      size += offsets[at + 3] - offsets[at + 2];
      if (places.unshift(placeAt(at)) > MAX_VALUES || size > MAX_VALUE_BYTES) return TOO_LONG;
      if (format.lastWins) break;
    }
    const values = places.map((place) => format.value(bytes, place));
    return values.length > 1 ? values : values[0];
  };

  function* entries(from: BodyFormat, all: Uint32Array): Iterable<BodyEntry> {
    for (let at = 0; at < all.length; at += 4) {
      const place = placeAt(at);
      yield {
        nameSize: place.nameEnd - place.nameStart,
        valueSize: place.valueEnd - place.valueStart,
        name: () => from.name(bytes, place),
        value: () => from.value(bytes, place),
        isFile: () => from.value(bytes, { ...place, valueEnd: place.valueStart }) instanceof Blob,
      };
    }
  }
  return { fields, entries: () => entries(format, offsets) };
}
