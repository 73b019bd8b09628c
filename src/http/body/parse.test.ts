// Bodies are generated, and the reader must find in them what the platform's own parsers find.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseBody, TOO_LONG } from "./parse.ts";

const LIMITS = { bytes: 2 ** 20, fields: 100, depth: 20 };
const FORM = "application/x-www-form-urlencoded";
const JSON_TYPE = "application/json";
const MULTIPART = "multipart/form-data; boundary=b";
const RUNS = { numRuns: 1000 };

const encode = (text) => new TextEncoder().encode(text);
const parse = (text, type, limits) => parseBody(encode(text), type, { ...LIMITS, ...limits });
const textOf = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((all) => all.join(""));
const one = (values) => (values.length > 1 ? values : values[0]);
const pairsOf = (body) => [...body.entries()].map((entry) => [entry.name(), entry.value()]);

test("a form reads as URLSearchParams reads it", () => {
  const form = textOf(..."ab&&==+%é", "%61", "%26", "%3d", "%C3%A9", "%2", "%EF%BB%BF", "%20");
  fc.assert(
    fc.property(form, (text) => {
      // Node's parser garbles a raw letter beyond ASCII that stands beside a broken escape.
      const expected = new URLSearchParams(text.replaceAll("é", "%C3%A9"));
      const body = parse(text, FORM);
      expect(pairsOf(body)).toEqual([...expected]);
      for (const name of ["a", "ab", "é", " ", ...expected.keys()].filter((each) => !each.includes("\ufffd"))) {
        expect(body.fields(name)).toEqual(one(expected.getAll(name)));
      }
    }),
    RUNS,
  );
});

function isJson(text) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

describe("JSON", () => {
  const escapeAll = (text) => text.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const key = fc.oneof(fc.constantFrom("a", "é", '"', "\\", "\n", "__proto__", "😀", ""), fc.string());
  const member = fc.tuple(key, fc.jsonValue({ maxDepth: 4 }), fc.boolean(), fc.constantFrom("", " ", "\r\n\t"));

  test("reads as JSON.parse reads it", () => {
    fc.assert(
      fc.property(fc.array(member), fc.constantFrom("", "\ufeff"), (members, mark) => {
        const written = members.map(([name, value, escaped, space]) =>
          [escaped ? `"${escapeAll(name)}"` : JSON.stringify(name), ":", JSON.stringify(value, null, space), ""].join(
            space,
          ),
        );
        const text = ` {${written.join(",")}} `;
        const expected = new Map(Object.entries(JSON.parse(text)));
        const { fields } = parse(mark + text, JSON_TYPE);
        for (const name of ["a", "é", "toString", ...expected.keys()]) expect(fields(name)).toEqual(expected.get(name));
      }),
      RUNS,
    );
  });

  test("is never refused if JSON.parse takes it for an object", () => {
    const text = textOf(..."{}[],: 1\\", '"a"', '"', '"a":', '"a":1').map((inner) => `{${inner}}`);
    fc.assert(
      fc.property(text, (given) => {
        const body = parse(given, JSON_TYPE);
        if (isJson(given)) expect(body.fields("a")).toEqual(JSON.parse(given).a);
      }),
      { numRuns: 20_000 },
    );
  });

  test.each(["{", '{"a"}', '{"a":1,}', '{"a":1}x', '{"a":"1}', '{"a":[1}', "{a:1}", '{"a":1]'])(
    "%s is malformed",
    (text) => {
      expect(parse(text, JSON_TYPE)).toBe("malformed");
    },
  );
});

describe("multipart", () => {
  const content = textOf("a", "é", "\r\n", "--", "\r\n--", "b", 'name="a"');
  const name = fc.constantFrom("a", "b", "é", 'q"uote', "x; filename=y", "user[name]", "line\r\nbreak");
  const part = fc.tuple(name, content, fc.option(fc.constantFrom("a.txt", 'x"; name="a')));
  const flat = (value) => (typeof value === "string" ? value : value.text().then((text) => [value.name, text]));

  test("reads as formData() reads it", async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(part, { minLength: 1 }), async (parts) => {
        const form = new FormData();
        for (const [field, text, file] of parts) form.append(field, file ? new File([text], file) : text);
        const response = new Response(form);
        const expected = await response.clone().formData();
        const body = parseBody(
          new Uint8Array(await response.arrayBuffer()),
          response.headers.get("content-type"),
          LIMITS,
        );
        expect([...body.entries()].map((entry) => [entry.name(), entry.isFile()])).toEqual(
          [...expected].map(([field, value]) => [field, typeof value !== "string"]),
        );
        for (const field of expected.keys()) {
          const found = await Promise.all([body.fields(field)].flat().map(flat));
          expect(found).toEqual(await Promise.all(expected.getAll(field).map(flat)));
        }
      }),
    );
  });

  test.each([
    ["a preamble and an epilogue", 'Hello\r\n--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n1\r\n--b--\r\nBye'],
    [
      "a bare name, as .NET writes it",
      "--b\r\nContent-Type: text/plain\r\ncontent-disposition: form-data; NAME=a\r\n\r\n1\r\n--b--",
    ],
    [
      "a decoy in another header",
      '--b\r\nX-Note: x; name="z"\r\nContent-Disposition: form-data;name="a"\r\n\r\n1\r\n--b--',
    ],
  ])("takes %s", (_title, text) => {
    expect(pairsOf(parse(text, 'Multipart/Form-Data; charset=utf-8; boundary="b"'))).toEqual([["a", "1"]]);
  });

  test.each([
    ["no last delimiter", '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n1'],
    ["no name", "--b\r\nContent-Disposition: form-data\r\n\r\n1\r\n--b--"],
    ["endless headers", `--b\r\nContent-Disposition: form-data; name="a"\r\n${"X: y\r\n".repeat(5000)}\r\n1\r\n--b--`],
  ])("with %s is malformed", (_title, text) => expect(parse(text, MULTIPART)).toBe("malformed"));
});

test("any bytes give fields within the limits, or a fault, and never an exception", () => {
  const pieces = textOf(
    ...'{}[]",:\\&=%;a\0',
    "\r\n",
    "--b",
    "\r\n--b\r\n",
    "--",
    'Content-Disposition: f; name="a"',
    "\r\n\r\n",
    "\\u",
  );
  const bytes = fc.oneof(pieces.map(encode), fc.uint8Array());
  fc.assert(
    fc.property(bytes, fc.constantFrom(FORM, JSON_TYPE, MULTIPART, "multipart/form-data"), (given, type) => {
      const body = parseBody(given, type, { ...LIMITS, fields: 3 });
      if (typeof body === "string") return void expect(["too-large", "malformed", "not-object"]).toContain(body);
      body.fields("a");
      const entries = [...body.entries()];
      expect(pairsOf(body).length).toBeLessThanOrEqual(3);
      expect(entries.reduce((sum, entry) => sum + entry.nameSize + entry.valueSize, 0)).toBeLessThanOrEqual(
        given.length,
      );
    }),
    { numRuns: 10_000 },
  );
});

test("each limit is exact", () => {
  const part = '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n1\r\n';
  for (const [text, type] of [
    ["a&a&a", FORM],
    ['{"a":1,"b":2,"c":3}', JSON_TYPE],
    [`${part.repeat(3)}--b--`, MULTIPART],
  ]) {
    expect([typeof parse(text, type, { fields: 3 }), parse(text, type, { fields: 2 })]).toEqual([
      "object",
      "too-large",
    ]);
  }
  expect(parse('{"a":[["[[["]]}', JSON_TYPE, { depth: 3 }).fields("a")).toEqual([["[[["]]);
  expect(parse('{"a":[[[]]]}', JSON_TYPE, { depth: 3 })).toBe("too-large");
  expect(parse(`a=${"x".repeat(2 ** 18)}`, FORM).fields("a")).toHaveLength(2 ** 18);
  expect(parse(`a=${"x".repeat(2 ** 18 + 1)}`, FORM).fields("a")).toBe(TOO_LONG);
  expect(parse("a&".repeat(1001), FORM, { fields: 2000 }).fields("a")).toBe(TOO_LONG);
});
