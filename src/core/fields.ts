/** A request's fields by name. One that was sent twice is an array, so that it never passes for text. */
export type Fields = (name: string) => unknown;

/** A body that has been parsed already. */
export type ParsedBody = FormData | URLSearchParams | Record<string, unknown>;

export const noFields: Fields = () => undefined;

export function fieldsOf(body: ParsedBody | undefined): Fields {
  if (typeof body !== "object" || body === null) return noFields;
  if (typeof body.getAll !== "function") {
    return (name) => (Object.hasOwn(body, name) ? (body as Record<string, unknown>)[name] : undefined);
  }
  return (name) => {
    const values = (body as FormData).getAll(name);
    return values.length > 1 ? values : values[0];
  };
}
