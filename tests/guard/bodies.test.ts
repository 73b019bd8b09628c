import { once } from "node:events";
import { createServer, request } from "node:http";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import express from "express";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { postern } from "../../src/adapters/express.ts";
import { createGuard } from "../../src/index.ts";
import { multipart, openSite, rawRequest, serveNode } from "../adapters/client.ts";
import { bareSubject, expressSubject, fastifySubject, honoSubject, nodeSubject } from "../adapters/subjects.ts";
import { outcome, testGate } from "../support/gates.ts";

const MIB = 2 ** 20;
const FORM = { "content-type": "application/x-www-form-urlencoded" };
const JSON_TYPE = { "content-type": "application/json" };
const FROM_OWN_PAGE = { accept: "text/html", "sec-fetch-site": "same-origin" };
const client = { ip: "192.0.2.1" };

const post = (body, headers) => new Request("http://app.test/", { method: "POST", body, headers });
const solved = async (gate) => ({ captcha_token: (await gate.issue()).token, captcha_answer: "sesame" });

describe("a large body", () => {
  test.each([
    ["many empty fields", FORM, "a&".repeat(4 * MIB), "invalid"],
    ["an array of objects", JSON_TYPE, `[${"{},".repeat(MIB)}{}]`, "invalid"],
    ["a member that holds such an array", JSON_TYPE, `{"a":[${"{},".repeat(MIB)}{}]}`, "missing"],
    ["deep nesting", JSON_TYPE, `{"a":${"[".repeat(MIB)}${"]".repeat(MIB)}}`, "invalid"],
    ["a huge token", JSON_TYPE, `{"captcha_token":[${"{},".repeat(MIB)}{}]}`, "invalid"],
    ["the token a million times", FORM, "captcha_token=a&".repeat(999_999), "invalid"],
  ])("is refused without being parsed: %s", async (_title, headers, body, reason) => {
    const parse = vi.spyOn(JSON, "parse");
    const decode = vi.spyOn(TextDecoder.prototype, "decode");
    onTestFinished(() => void vi.restoreAllMocks());
    expect(await outcome(testGate().gate.check(post(body, headers)))).toBe(reason);
    const sizes = [...parse.mock.calls, ...decode.mock.calls].map(([input]) => input?.length ?? 0);
    expect(Math.max(0, ...sizes)).toBeLessThan(MIB);
  });

  test.each([
    ["200,000 fields", (fields) => post(`${"row=1&".repeat(200_000)}${new URLSearchParams(fields)}`, FORM)],
    ["two million numbers", (fields) => post(JSON.stringify({ rows: Array(2e6).fill(1), ...fields }), JSON_TYPE)],
    ["an upload of 30 MiB", (fields) => post(multipart({ file: new Blob([new Uint8Array(30 * MIB)]), ...fields }))],
  ])("passes with its token last: %s", async (_title, build) => {
    const { gate } = testGate();
    expect(await outcome(gate.check(build(await solved(gate))))).toBe("ok");
  });

  test("is not read from a client that has sent too many in vain", async () => {
    const { gate, advance } = testGate({ rateLimit: { challenges: 2 } });
    const large = (fields) => post(new URLSearchParams({ text: "x".repeat(100_000), ...fields }));
    const send = async (build, from = client) => outcome(gate.check(build(await solved(gate)), { client: from }));
    for (let i = 0; i < 3; i++) expect(await send(large)).toBe("ok");
    for (let i = 0; i < 2; i++) expect(await send(() => large())).toBe("missing");
    expect(await send(large)).toBe("rate-limited");
    expect(await send((fields) => post(new URLSearchParams(fields)))).toBe("ok");
    expect(await send(large, { ip: "192.0.2.2" })).toBe("ok");
    advance(60);
    expect(await send(large)).toBe("ok");
  });
});

describe.each([
  ["Express", expressSubject(express, "none")],
  ["Fastify", fastifySubject("onRequest", {})],
  ["Hono", honoSubject()],
  ["node:http", nodeSubject],
  ["createGuard alone", bareSubject],
])("%s", (_title, subject) => {
  test.each(["/captcha", "/captcha/solve", "/captcha/status", "confirm"])(
    "stops reading a body without a length at the limit of %s",
    async (route) => {
      const site = await openSite(subject, { routes: { "/submit": [{ confirm: true }] } });
      const path = route === "confirm" ? (await site.get("/submit")).headers.get("location") : route;
      const upload = request(site.url + path, {
        method: "POST",
        headers: { ...JSON_TYPE, "transfer-encoding": "chunked" },
      });
      onTestFinished(() => void upload.on("error", () => {}).destroy());
      // The body never ends, so only a reader that stops by itself can reply.
      upload.write(" ".repeat(40_000));
      const [reply] = await once(upload, "response");
      expect(reply.statusCode).toBe(413);
    },
    15_000,
  );
});

describe("a compressed body", () => {
  async function open(parsers, order = "after") {
    const { gate } = testGate({ bodyLimit: MIB });
    const steps = [postern(gate).protect(), parsers];
    const app = express().post("/", order === "after" ? steps : steps.reverse(), (req, res) => res.json(req.body));
    const url = await serveNode(createServer(app));
    const send = (encoding, body) =>
      rawRequest(url, { method: "POST", headers: { ...JSON_TYPE, "content-encoding": encoding } }, body);
    return { gate, send };
  }

  test.each([
    ["gzip", gzipSync],
    ["GZIP", gzipSync],
    ["deflate", deflateSync],
    ["br", brotliCompressSync],
    ["identity", (text) => text],
  ])("passes, and reaches the app's parser whole: %s", async (encoding, compress) => {
    const { gate, send } = await open(express.json());
    const body = { ...(await solved(gate)), comment: "Grüße" };
    expect(JSON.parse((await send(encoding, compress(JSON.stringify(body)))).text)).toEqual(body);
  });

  test("passes after a parser has inflated it", async () => {
    const { gate, send } = await open(express.raw({ type: "*/*" }), "before");
    expect((await send("gzip", gzipSync(JSON.stringify(await solved(gate))))).status).toBe(200);
  });

  test.each([
    ["gzip", gzipSync],
    ["br", brotliCompressSync],
  ])("is inflated only up to the limit: %s", async (encoding, compress) => {
    const { gate, send } = await open(express.json({ limit: "1gb" }));
    const reply = await send(encoding, compress(JSON.stringify(await solved(gate)) + " ".repeat(2 * MIB)));
    expect(JSON.parse(reply.text).reason).toBe("invalid");
  });
});

describe("the page that sends a form on", () => {
  async function pageFor(body, context) {
    const route = createGuard(testGate().gate).route({ onFailure: "challenge" });
    return (await route.check(post(body, FROM_OWN_PAGE), context)).response.text();
  }

  test.each([
    ["quotes", () => [new URLSearchParams({ a: "kept?", comment: '"'.repeat(3 * MIB) })]],
    ["fewer quotes", () => [multipart({ a: "kept?", comment: '"'.repeat(300_000) })]],
    ["a long name", () => [multipart({ a: "kept?" }), { body: { ['"'.repeat(300_000)]: new Blob(["x"]) } }]],
    ["many fields", () => [new URLSearchParams("a=kept?&".repeat(2001))]],
    ["parsed fields", () => [new URLSearchParams(), { body: { a: "kept?", b: { c: "<".repeat(MIB) } } }]],
  ])("stays small, and says that the form was too long: %s", async (_title, build) => {
    const page = await pageFor(...build());
    expect(page.length).toBeLessThan(2000);
    expect(page).toContain("too long to keep");
    expect(page).not.toContain("<form");
  });

  test("keeps a long essay, and asks again for a large file", async () => {
    const comment = "Ж".repeat(400_000);
    expect(await pageFor(new URLSearchParams({ comment }))).toContain(`value="${comment}"`);
    const page = await pageFor(multipart({ comment: "short", file: new Blob([new Uint8Array(10 * MIB)]) }));
    expect(page).toMatch(/value="short".*type="file" name="file"/s);
  });
});
