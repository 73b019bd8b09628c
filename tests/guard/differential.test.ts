// Patterns, spellings of paths and methods are generated and sent to real routers. Whenever one of them runs the
// handler, the guard must have given a verdict.
import fc from "fast-check";
import { expect, test } from "vitest";
import { createGuard } from "../../src/index.ts";
import { rawRequest } from "../adapters/client.ts";
import { testGate } from "../support/gates.ts";
import { ROUTERS } from "./routers.ts";

const PATTERNS = Number(process.env.PATTERNS ?? 60);
const REQUESTS = 20;

const VALUES = ["7", "abc", "7%2Fx", "a.b", "a-b", "%25", "%C3%A9", "a;b", "%2e%2e", "a%3Bb", "%E0", "a%3Fb", ""];
const fixed = (...texts) => fc.constantFrom(...texts);
const value = fixed(...VALUES);
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(""));
const rest = fc.oneof(fixed("", "/"), joined("/", value), joined("/", value, "/", value));

/** Pieces of a pattern in some router's syntax, each with paths that it might match. `#` becomes a number. */
const PIECES = [
  ...["/posts", "/Login", "/kick", "/a.b", "/a-b", "/c++", "/x_(y)", "/up$"].map((text) => [text, fc.constant(text)]),
  ["/café", fc.constant("/caf%C3%A9")],
  ["/ab+c", fixed("/ab+c", "/abbc")],
  ["/:p#", joined("/", value)],
  ["/:p#", joined("/", value)],
  ["/:p#-:q#", joined("/", value, "-", value)],
  ["/:p#.:q#", joined("/", value, ".", value)],
  ["/:p#.json", joined("/", value, fixed(".json", ""))],
  ["/:user-id#", joined("/", value)],
  ["/v:p#", joined("/v", value)],
  ["/go::now", fixed("/go:now", "/go::now")],
  ["/*", rest],
  ["/*w#", rest],
  ["/x*", joined("/x", rest)],
  ["/:p#?", rest],
  ["/:p#*", rest],
  ["{/:p#}", rest],
  ["/{*w#}", rest],
  ["/:p#{.:q#}", joined("/", value)],
  ["/:p#{[0-9]+}", joined("/", value)],
  ["/:p#(\\d+)", joined("/", value)],
  ["/a(bc)?d", fixed("/ad", "/abcd")],
];

const encodeLetter = (path) => path.replace(/(?<=\/)[a-z]/i, (letter) => `%${letter.charCodeAt(0).toString(16)}`);
const RESPELLINGS = [
  (path) => path.toUpperCase(),
  (path) => `${path}/`,
  (path) => `${path}//`,
  (path) => `/${path}`,
  (path) => path.replace(/\/(?=[^/]*$)/, "//"),
  (path) => path.replace(/\/(?=[^/]*$)/, "/./"),
  (path) => path.replace(/(?<=.)\//, "\\"),
  (path) => path.replace("k", "%E2%84%AA"),
  (path) => `/x/..${path}`,
  (path) => `${path};a/b`,
  (path) => `${path}#top`,
  (path) => `http://localhost${path}`,
  encodeLetter,
];

const FORM = { "content-type": "application/x-www-form-urlencoded" };
const PREFLIGHT = { origin: "http://app.test", "access-control-request-method": "POST" };

/** Ways to reach the route of `method`. */
const sendings = (method) => [
  { method },
  { method },
  { method },
  { method: "POST", headers: FORM, body: `a=1&_method=${method}` },
  { method: "POST", headers: FORM, body: `%5Fmethod[]=${method.toLowerCase()}` },
  { method: "POST", headers: { "content-type": "application/json" }, body: `{"_m\\u0065thod":"${method}"}` },
  { method: "POST", headers: { "x-http-method-override": `${method}, GET` } },
  { method: "POST", query: `?_method=${method}` },
  { method: "GET", query: `?_method=${method}` },
  { method: "OPTIONS", headers: { ...FORM, ...PREFLIGHT, "content-length": 3 }, body: "a=1" },
];

function cases() {
  const route = fc.tuple(
    fc.array(fixed(...PIECES), { minLength: 1, maxLength: 3 }),
    fixed("POST", "DELETE", "PUT", "ALL"),
  );
  return fc.sample(route, PATTERNS).map(([pieces, method], seed) => {
    const pattern = pieces.map(([text], index) => text.replaceAll("#", index)).join("");
    const path = fc
      .tuple(joined(...pieces.map(([, paths]) => paths)), fc.array(fixed(...RESPELLINGS), { maxLength: 2 }))
      .map(([plain, changes]) => changes.reduce((text, change) => change(text), plain || "/"));
    const sending = fixed(...sendings(method === "ALL" ? "PATCH" : method));
    return { pattern, method, requests: fc.sample(fc.tuple(path, sending), { numRuns: REQUESTS, seed }) };
  });
}

function guardAccepts(gate, options) {
  try {
    return Boolean(createGuard(gate, options));
  } catch (error) {
    expect(error.message).toContain('"only.paths" cannot use');
    return false;
  }
}

test.each(Object.keys(ROUTERS))(
  "%s never runs a handler without a verdict",
  async (name) => {
    const { gate } = testGate();
    const unguarded = [];
    let guarded = 0;
    for (const { pattern, method, requests } of cases()) {
      // With `observe` the route runs anyway, and tells whether the guard saw the request.
      const methods = method === "ALL" ? ["PATCH", "POST", "OPTIONS", "GET"] : [method];
      const options = { only: { paths: [pattern], methods }, onFailure: "observe" };
      if (!guardAccepts(gate, options)) continue;
      // A router throws on another's syntax.
      const url = await (async () => ROUTERS[name](gate, options, { method, pattern }))().catch(() => undefined);
      for (const [path, { query = "", body, ...init }] of url ? requests : []) {
        const reply = await rawRequest(url, { ...init, path: path + query, agent: false }, body);
        if (reply.headers["x-ran"] === "judged") guarded++;
        if (reply.headers["x-ran"] === "bare")
          unguarded.push(`${method} ${pattern}: ${init.method} ${path}${query} ${body}`);
      }
    }
    expect(unguarded).toEqual([]);
    expect(guarded).toBeGreaterThan(PATTERNS / 2);
  },
  600_000,
);
