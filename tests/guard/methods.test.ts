import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import express from "express";
import { Hono } from "hono";
import { methodOverride as honoOverride } from "hono/method-override";
import methodOverride from "method-override";
import { describe, expect, test } from "vitest";
import { postern as forExpress } from "../../src/adapters/express.ts";
import { postern as forHono } from "../../src/adapters/hono.ts";
import { createGuard } from "../../src/index.ts";
import { clientFor, multipart, rawRequest, serveNode } from "../adapters/client.ts";
import { testGate } from "../support/gates.ts";
import { listen } from "../support/http.ts";
import { ROUTERS } from "./routers.ts";

const FORM = { "content-type": "application/x-www-form-urlencoded" };
const JSON_TYPE = { "content-type": "application/json" };
const PREFLIGHT = { origin: "https://app.test", "access-control-request-method": "POST" };
const solved = async (gate) => ({ captcha_token: (await gate.issue()).token, captcha_answer: "sesame" });

test.each([
  ["a preflight", PREFLIGHT, undefined, 200],
  ["no preflight headers", {}, undefined, 403],
  ["only an origin", { origin: "https://app.test" }, undefined, 403],
  ["only a method", { "access-control-request-method": "POST" }, undefined, 403],
  ["a form", { ...FORM, "content-length": 3 }, "a=1", 403],
  ["a form and preflight headers", { ...FORM, ...PREFLIGHT, "content-length": 3 }, "a=1", 403],
  ["an untyped body", { ...PREFLIGHT, "content-length": 3 }, "a=1", 403],
  ["a chunked body", { ...PREFLIGHT, "transfer-encoding": "chunked" }, "a=1", 403],
])("OPTIONS with %s", async (_title, headers, body, status) => {
  const app = express().all("/", forExpress(testGate().gate).protect(), (_req, res) => res.end());
  const url = await serveNode(createServer(app));
  expect((await rawRequest(url, { method: "OPTIONS", headers }, body)).status).toBe(status);
});

test("a preflight is guarded where OPTIONS is named", async () => {
  const guard = createGuard(testGate().gate, { only: { methods: ["OPTIONS"] } });
  const { response } = await guard.handle(new Request("http://app.test/", { method: "OPTIONS", headers: PREFLIGHT }));
  expect(response.status).toBe(403);
});

describe("with only DELETE guarded", () => {
  const options = { only: { methods: ["DELETE"] } };
  const route = { method: "DELETE", pattern: "/posts" };

  test.each([
    ["a form field", "", FORM, "_method=DELETE"],
    ["a list in a form", "", FORM, "_method[]=delete"],
    ["a JSON member", "", JSON_TYPE, '{"_method":"DELETE"}'],
    ["a compressed form", "", { ...FORM, "content-encoding": "gzip" }, gzipSync("_method=DELETE")],
    [
      "JSON in UTF-16",
      "",
      { "content-type": "application/json; charset=utf-16le" },
      Buffer.from('{"_method":"DELETE"}', "utf16le"),
    ],
    ["a form beyond the limit", "", FORM, `a=${"x".repeat(5000)}&_method=DELETE`],
    ["the query", "?_method=DELETE", {}, undefined],
    ["a header", "", { "x-http-method-override": "DELETE" }, undefined],
  ])("a POST that asks for it in %s is guarded", async (_title, query, headers, body) => {
    const { gate } = testGate({ bodyLimit: 1024 });
    const send = async (given) => {
      const url = await ROUTERS["Express 5"](gate, given, route);
      return (await rawRequest(url, { method: "POST", path: `/posts${query}`, headers }, body)).status;
    };
    expect([await send(undefined), await send(options)]).toEqual([200, 403]);
  });

  test("such a POST passes with a token", async () => {
    const { gate } = testGate();
    const client = clientFor(await ROUTERS["Express 5"](gate, options, route));
    const reply = await client.post("/posts", { ...(await solved(gate)), _method: "DELETE" });
    expect(reply.headers.get("x-ran")).toBe("judged");
  });

  test.each([
    ["a form", { body: new URLSearchParams({ _method: "PUT" }) }],
    ["a JSON array", { body: "[1]", headers: JSON_TYPE }],
    ["plain text", { body: "{" }],
    ["an upload beyond the limit", { body: multipart({ file: new Blob(["x".repeat(5000)]) }) }],
  ])("any other POST is left alone: %s", async (_title, init) => {
    const guard = createGuard(testGate({ bodyLimit: 1024 }).gate, options);
    expect(await guard.handle(new Request("http://app.test/", { method: "POST", ...init }))).toEqual({});
  });

  test("a route's guard goes by the method that middleware has set", async () => {
    const captcha = forExpress(testGate().gate, options);
    const app = express().use(captcha, methodOverride("verb"));
    app.delete("/", captcha.protect(options), (_req, res) => res.end());
    expect((await clientFor(await serveNode(createServer(app))).post("/?verb=DELETE", {})).status).toBe(403);
  });
});

describe("Hono's methodOverride after the guard", () => {
  function appWith(gate, override) {
    const captcha = forHono(gate, { only: { paths: ["/posts"] } });
    const app = new Hono().use(captcha);
    app.use(honoOverride({ app, ...override }));
    return app.delete("/posts", captcha.protect(), async (c) => c.json(await c.req.parseBody()));
  }

  test.each([
    ["a field", {}, "", { _method: "DELETE" }],
    ["a field of another name", { form: "verb" }, "", { verb: "DELETE" }],
    ["the query", { query: "verb" }, "?verb=DELETE", {}],
  ])("verifies once: %s", async (_title, override, query, extra) => {
    const { gate, events } = testGate();
    const client = clientFor(await listen(appWith(gate, override).fetch));
    const fields = { ...(await solved(gate)), ...extra, comment: "kept" };
    expect((await client.post(`/posts${query}`, fields)).json.comment).toBe("kept");
    expect(events.filter(({ type }) => type === "verdict")).toHaveLength(1);
    expect((await client.post(`/posts${query}`, fields)).json.reason).toBe("spent");
  });

  test("verifies once where a request's headers cannot be changed", async () => {
    const { gate } = testGate();
    const body = new URLSearchParams({ ...(await solved(gate)), _method: "DELETE", comment: "kept" });
    const request = new Request("http://app.test/posts", { method: "POST", body });
    request.headers.set = () => {
      throw new TypeError("immutable");
    };
    expect(await (await appWith(gate).fetch(request)).json()).toMatchObject({ comment: "kept" });
  });

  test("lends the verdict to one copy of the request, and only while the route runs", async () => {
    const { gate } = testGate();
    const app = new Hono().use(forHono(gate, { only: { paths: ["/*"] } }));
    let headers = new Headers();
    const sendCopy = async () => (await app.request("/item", { method: "POST", headers })).status;
    app.post("/item", (c) => c.text("done"));
    app.post("/:copies", async (c) => {
      headers = new Headers(c.req.raw.headers);
      return c.json(await Promise.all(Array.from({ length: Number(c.req.param("copies")) }, sendCopy)));
    });
    const post = async (path) =>
      (await app.request(path, { method: "POST", body: new URLSearchParams(await solved(gate)) })).json();
    expect(await post("/3")).toEqual([200, 403, 403]);
    await post("/0");
    expect(await sendCopy()).toBe(403);
  });
});
