import type { ParsedBody } from "../core/fields.ts";
import type { BodyEntry } from "../http/body/parse.ts";

const MAX_DEPTH = 10;

function entry(name: string, value: string | Blob): BodyEntry {
  return {
    nameSize: name.length,
    valueSize: typeof value === "string" ? value.length : value.size,
    name: () => name,
    value: () => value,
    isFile: () => typeof value !== "string",
  };
}

/** Undoes what a body parser did to names such as `user[name]` and to repeated ones. */
function* flatten(name: string, value: unknown, depth: number): Iterable<BodyEntry> {
  if (typeof value !== "object") yield entry(name, String(value));
  else if (value instanceof Blob) yield entry(name, value);
  else if (value !== null && depth <= MAX_DEPTH) {
    const repeated = Array.isArray(value) && value.length > 1 && value.every((item) => typeof item !== "object");
    for (const [key, item] of Object.entries(value))
      yield* flatten(repeated ? name : `${name}[${key}]`, item, depth + 1);
  }
}

/** The fields of a parsed body, as the form sent them. */
export function* entriesOf(body: ParsedBody): Iterable<BodyEntry> {
  const pairs = typeof body.getAll === "function" ? (body as FormData) : Object.entries(body);
  for (const [name, value] of pairs) yield* flatten(name, value, 0);
}
