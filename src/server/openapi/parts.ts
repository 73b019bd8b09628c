/** A piece of the OpenAPI document: a schema, a parameter, a reply or an operation. */
export type Part = Record<string, unknown>;

export const ref = (name: string): Part => ({ $ref: `#/components/schemas/${name}` });

export const text = (description: string, more?: Part): Part => ({ type: "string", description, ...more });

export const number = (description: string, more?: Part): Part => ({ type: "number", description, ...more });

export const oneOfWords = (description: string, words: readonly string[]): Part => text(description, { enum: words });

/** An object that has all of `required`, and may have any of `optional`. */
export const object = (required: Record<string, Part>, optional: Record<string, Part> = {}): Part => ({
  type: "object",
  required: Object.keys(required),
  properties: { ...required, ...optional },
});

/** The query parameters that stand for an `object`'s properties. */
export const query = (required: Record<string, Part>, optional: Record<string, Part> = {}): Part[] =>
  Object.entries({ ...required, ...optional }).map(([name, { description, ...schema }]) => ({
    name,
    in: "query",
    required: name in required,
    description,
    schema,
  }));

export const inPath = (name: string, { description, ...schema }: Part): Part => ({
  name,
  in: "path",
  required: true,
  description,
  schema,
});

/** Every route that reads a body takes these three formats. */
export const body = (schema: Part): Part => ({
  required: true,
  content: {
    "application/x-www-form-urlencoded": { schema },
    "application/json": { schema },
    "multipart/form-data": { schema },
  },
});

export const json = (description: string, schema: Part): Part => ({
  description,
  content: { "application/json": { schema } },
});

/** A reply of any of these media types. */
export const file = (description: string, ...types: string[]): Part => ({
  description,
  content: Object.fromEntries(types.map((type) => [type, {}])),
});

export const NOT_MODIFIED = { description: "The copy that `If-None-Match` names is current." };
