// One test for each of the HTTP layer's small checks. It fails if that check is taken out.
import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { outcome, testGate } from "../../tests/support/gates.ts";
import { digest } from "../gate/bindings.ts";
import { isConsumed, peekBody } from "./body/node-stream.ts";
import { readBytes, withBodySource } from "./body/read.ts";
import { internalsOf } from "./gate.ts";

const post = (path, body, headers = {}) => new Request(`http://app.test${path}`, { method: "POST", body, headers });
const form = (fields, headers) => post("/", new URLSearchParams(fields), headers);
const solved = async (gate, client) => ({
  captcha_token: (await gate.issue({ client })).token,
  captcha_answer: "sesame",
});

test("a site's own CSRF check is never asked about a missing or empty token", async () => {
  const { gate } = testGate({ csrf: { get: () => "own", validate: () => true } });
  const check = async (more) => outcome(gate.check(form({ ...(await solved(gate)), ...more })));
  expect([await check({}), await check({ captcha_csrf: "" }), await check({ captcha_csrf: "any" })]).toEqual([
    "mismatch",
    "mismatch",
    "ok",
  ]);
});

test("a CSRF token must have been sealed as one, and needs a session", async () => {
  const { gate } = testGate({ csrf: true, session: (request) => request.headers.get("cookie") ?? "" });
  const { sealer } = internalsOf(gate).engine;
  const check = async (purpose, session) => {
    const fields = { ...(await solved(gate)), captcha_csrf: sealer.seal(purpose, digest(session)).token };
    return outcome(gate.check(form(fields, session ? { cookie: session } : {})));
  };
  expect([await check("csrf", "ada"), await check("return", "ada"), await check("csrf", "")]).toEqual([
    "ok",
    "mismatch",
    "mismatch",
  ]);
});

test.each([["https://a.test"], [["*"]], [["https://*.a.test"]], [["https://a.test/path"]], [["https://a b"]]])(
  "origins: %j is refused",
  (origins) => expect(() => testGate({ origins })).toThrow('"origins"'),
);

test("an `origins` function is not asked about a request that names no origin", async () => {
  const response = await testGate({ origins: () => true }).gate.fetch(new Request("http://app.test/captcha"));
  expect(response.headers.has("access-control-allow-origin")).toBe(false);
});

test("a preflight gets its reply, and no challenge", async () => {
  const { gate, events } = testGate({ origins: ["https://a.test"] });
  const headers = { origin: "https://a.test" };
  const response = await gate.fetch(new Request("http://app.test/captcha", { method: "OPTIONS", headers }));
  expect([response.status, events]).toEqual([204, []]);
});

test("a name that is no action's stays out of events", async () => {
  const { gate, events } = testGate({ bodyLimit: 1024 });
  await gate.check(form({ text: "x".repeat(2000) }), { action: "<b>" });
  expect(events.map(({ action }) => action)).toEqual([undefined]);
});

test("an entry of X-Forwarded-For that is no address ends the list", async () => {
  const { gate } = testGate({ trustProxy: 2, rateLimit: { challenges: 1 } });
  const status = async (forged) => {
    const headers = { "x-forwarded-for": `${forged}, unknown` };
    return (await gate.fetch(new Request("http://app.test/captcha", { headers }), { ip: "192.0.2.1" })).status;
  };
  expect([await status("198.51.100.1"), await status("203.0.113.1")]).toEqual([200, 429]);
});

test("a body that declares too many bytes is refused unread", async () => {
  const source = () => Promise.reject(new Error("must not be read"));
  expect(await readBytes(withBodySource(post("/", null, { "content-length": "11" }), source), 10)).toBe("too-large");
  const headers = { "content-length": "20000", "content-type": "application/json" };
  const response = await testGate().gate.fetch(post("/captcha/solve", null, headers), { body: { token: "a" } });
  expect(response.status).toBe(413);
});

test("refused ordinary bodies do not count as large ones", async () => {
  const { gate } = testGate({ rateLimit: { challenges: 2 } });
  const client = { ip: "192.0.2.1" };
  for (let i = 0; i < 5; i++) await gate.check(form({ text: "small" }), { client });
  expect(await outcome(gate.check(form({ ...(await solved(gate)), text: "x".repeat(900_000) }), { client }))).toBe(
    "ok",
  );
});

test.each([
  ["captcha_token=x&".repeat(150), "application/x-www-form-urlencoded"],
  ["--\r\n", "multipart/form-data"],
])("a field sent very many times, or multipart with no boundary, is invalid (%#)", async (body, type) => {
  expect(await outcome(testGate().gate.check(post("/", body, { "content-type": type })))).toBe("invalid");
});

test("a Node stream is read no further than the limit, and counts as consumed once another reader has had it", async () => {
  const stream = new PassThrough({ objectMode: true });
  for (let i = 0; i < 10; i++) stream.write(Buffer.alloc(10));
  expect((await peekBody(stream, 15)).length).toBe(20);
  expect(isConsumed(stream)).toBe(false);
  stream.resume();
  expect(isConsumed(stream)).toBe(true);

  const taken = new PassThrough().end("a=1");
  taken.read(1);
  expect(isConsumed(taken)).toBe(true);
});

test("reading a stream whose client has left fails at once", async () => {
  const stream = new PassThrough().destroy();
  await new Promise((resolve) => stream.once("close", resolve));
  await expect(peekBody(stream, 10)).rejects.toThrow("aborted");
});

test("a page of our own origin may post a plain form to the routes, and another site's may not", async () => {
  const { gate } = testGate();
  const status = async (site) =>
    (await gate.fetch(post("/captcha", new URLSearchParams(), { "sec-fetch-site": site }))).status;
  expect([await status("same-origin"), await status("cross-site")]).toEqual([200, 403]);
});
