import { once } from "node:events";
import { Agent, createServer, request } from "node:http";
import { connect, createServer as createHttp2Server } from "node:http2";
import { text } from "node:stream/consumers";
import express5 from "express";
import express4 from "express4";
import Fastify from "fastify";
import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import multer from "multer";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { postern as forExpress } from "../../src/adapters/express.ts";
import { postern as forFastify } from "../../src/adapters/fastify.ts";
import { postern as forHono } from "../../src/adapters/hono.ts";
import { postern as forNode } from "../../src/node/index.ts";
import { testGate } from "../support/gates.ts";
import { multipart, openSite, rawRequest, serveNode } from "./client.ts";
import { fastifySubject } from "./subjects.ts";

const FORM = { "content-type": "application/x-www-form-urlencoded" };
const CHUNKED = { method: "POST", headers: { ...FORM, "transfer-encoding": "chunked" } };
const solved = async (gate, options) => ({
  captcha_token: (await gate.issue(options)).token,
  captcha_answer: "sesame",
});

async function expectAskedForFileAgain(site) {
  const body = multipart({ comment: "my essay", file: new Blob(["picture"]) });
  const page = await site.send("/submit", { method: "POST", body, headers: { accept: "text/html", origin: site.url } });
  expect(page.text).toMatch(/value="my essay".*type="file" name="file"/s);
}

describe.each([
  ["Express 4", express4],
  ["Express 5", express5],
])("%s", (_title, express) => {
  const ran = (req, res) => res.json({ ran: true, body: req.body });
  function open(build, gate, options) {
    const start = (given) => {
      const app = express();
      build(app, forExpress(given.gate, options));
      return serveNode(createServer(app));
    };
    return openSite({ start }, { gate });
  }

  test("works under a sub-path, with whole paths in its options", async () => {
    const build = (app, captcha) => app.use("/shop", express.Router().use(captcha).post("/buy", ran));
    const site = await open(build, { basePath: "/shop/captcha" }, { only: { paths: ["/shop/buy"] } });
    expect((await site.get("/shop/captcha")).json.kind).toBe("word");
    expect((await site.post("/SHOP/buy/", {})).status).toBe(403);
    expect((await site.post("/shop/buy", await site.solved())).status).toBe(200);
  });

  test("reports a body that was consumed without leaving fields", async () => {
    const drain = (req, _res, next) => req.on("end", next).resume();
    const site = await open((app, captcha) => app.post("/", express.json(), drain, captcha.protect(), ran));
    expect((await site.post("/", await site.solved())).json.reason).toBe("misconfigured");
  });

  test("reads a body that a parser for another type passed over", async () => {
    const site = await open((app, captcha) => app.post("/", express.json(), captcha.protect(), ran));
    expect((await site.post("/", await site.solved())).status).toBe(200);
  });

  test("leaves an empty chunked body for the parser", async () => {
    const parser = express.urlencoded({ extended: false });
    const site = await open((app, captcha) => app.post("/", captcha.protect({ onFailure: "flag" }), parser, ran));
    expect(JSON.parse((await rawRequest(site.url, CHUNKED)).text)).toEqual({ ran: true, body: {} });
  });

  test("stops reading at the limit, and keeps the connection usable", async () => {
    const site = await open((app, captcha) => app.all("/", captcha.protect(), ran), { bodyLimit: 1024 });
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    const upload = request(site.url, { ...CHUNKED, agent });
    upload.write("x".repeat(5000));
    const [reply] = await once(upload, "response");
    expect(JSON.parse(await text(reply)).reason).toBe("invalid");
    const { localPort } = upload.socket;
    upload.end("x".repeat(3e6));
    const next = request(site.url, { agent }).end();
    await once(next, "response");
    expect(next.socket.localPort).toBe(localPort);
  });

  test("hands a flagged body past the limit on whole", async () => {
    const parser = express.urlencoded({ extended: false, limit: "1mb" });
    const build = (app, captcha) => app.post("/", captcha.protect({ onFailure: "flag" }), parser, ran);
    const site = await open(build, { bodyLimit: 1024 });
    const { text } = await rawRequest(site.url, CHUNKED, `comment=${"x".repeat(500_000)}`);
    expect(JSON.parse(text).body.comment).toHaveLength(500_000);
  });

  test("settles an aborted upload without running the route", async () => {
    const [route, skip] = [vi.fn(), vi.fn(() => false)];
    const site = await open((app, captcha) => app.post("/", captcha.protect({ skip }), route));
    const upload = request(site.url, CHUNKED).on("error", () => {});
    upload.write(`${new URLSearchParams(await site.solved())}&comment=`);
    await expect.poll(() => skip).toHaveBeenCalled();
    upload.destroy();
    await expect.poll(() => site.events.at(-1)).toMatchObject({ type: "verdict", ok: false });
    expect(route).not.toHaveBeenCalled();
  });

  test("lets onFailure reply by itself, later", async () => {
    const onFailure = ({ reason }, req) => void setImmediate(() => req.res.status(400).send(reason));
    const site = await open((app, captcha) => app.post("/", captcha.protect({ onFailure }), ran));
    expect(await site.post("/", {})).toMatchObject({ status: 400, text: "missing" });
  });

  test("asks again for a file that multer has taken", async () => {
    const guard = (captcha) => captcha.protect({ onFailure: "challenge" });
    await expectAskedForFileAgain(await open((app, captcha) => app.post("/submit", multer().any(), guard(captcha))));
  });

  test.each([true, false])("follows trust proxy (%s) for the protocol and host", async (trust) => {
    const policy = { onFailure: "challenge" };
    const site = await open((app, captcha) => app.set("trust proxy", trust).post("/", captcha.protect(policy)));
    const proxied = { "x-forwarded-proto": "https", "x-forwarded-host": "shop.test:8443" };
    const page = await site.post(
      "/",
      { a: "kept" },
      { ...proxied, accept: "text/html", origin: "https://shop.test:8443" },
    );
    expect(page.text.includes('value="kept"')).toBe(trust);
  });

  test("guards a method that a Request cannot have", async () => {
    const site = await open((app, captcha) => app.all("/", captcha.protect(), ran));
    expect((await rawRequest(site.url, { method: "TRACE" })).status).toBe(403);
  });
});

describe("Fastify", () => {
  test("works in a prefixed scope, registered twice, and under inject", async () => {
    const { gate } = testGate({ basePath: "/shop/captcha" });
    const captcha = forFastify(gate, { only: { paths: ["/shop/buy"] } });
    const route = vi.fn(async (request) => request.body);
    const app = Fastify().register(async (shop) => void shop.register(captcha).register(captcha).post("/buy", route), {
      prefix: "/shop",
    });
    app.addHook("onSend", () => new Promise((resolve) => setImmediate(resolve)));
    const buy = (body) => app.inject({ method: "POST", url: "/shop/buy", body });
    const { token } = (await app.inject("/shop/captcha")).json();
    expect((await buy({})).statusCode).toBe(403);
    expect((await buy({ captcha_token: token, captcha_answer: "sesame", item: 7 })).json().item).toBe(7);
    expect(route).toHaveBeenCalledOnce();
  });

  test("sends the usual refusal if onFailure gives no Response", async () => {
    const site = await openSite(fastifySubject("preHandler", {}), { routes: { "/submit": [{ onFailure() {} }] } });
    expect((await site.post("/submit", {})).status).toBe(403);
  });

  test.each([true, "keyValues"])("asks again for a file attached to the body (%s)", async (attachFieldsToBody) => {
    const routes = { "/submit": [{ onFailure: "challenge" }] };
    await expectAskedForFileAgain(await openSite(fastifySubject("preHandler", { attachFieldsToBody }), { routes }));
  });
});

describe("Hono", () => {
  const post = (app, fields, env) => app.request("/", { method: "POST", body: new URLSearchParams(fields) }, env);
  const ran = async (c) => c.json(await c.req.parseBody());
  const ip = "192.0.2.1";

  test.each([
    ["Bun's server", {}, { requestIP: () => ({ address: ip }) }],
    ["Deno's connection", {}, { remoteAddr: { hostname: ip } }],
    ["the ip option", { ip: () => ip }, undefined],
  ])("takes the peer from %s", async (_title, options, env) => {
    const { gate } = testGate({ bind: { ip: true } });
    const app = new Hono().post("/", forHono(gate, options).protect(), ran);
    expect((await post(app, await solved(gate, { client: { ip } }), env)).status).toBe(200);
  });

  test("verifies once though a middleware replaces the Request", async () => {
    const { gate } = testGate();
    const captcha = forHono(gate, { only: { paths: ["/"] } });
    const app = new Hono().use(captcha).post("/", bodyLimit({ maxSize: 9999 }), captcha.protect(), ran);
    expect((await post(app, await solved(gate))).status).toBe(200);
  });

  test("reports a body that was consumed past c.req", async () => {
    const { gate } = testGate();
    const app = new Hono().post("/", (c, next) => c.req.raw.text().then(next), forHono(gate).protect(), ran);
    expect((await (await post(app, await solved(gate))).json()).reason).toBe("misconfigured");
  });
});

test("the Node adapter works over HTTP/2", async () => {
  const { gate } = testGate();
  const guard = forNode(gate).protect({ remember: true });
  const server = createHttp2Server((req, res) => guard(req, res, async () => res.end(await text(req))));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const client = connect(`http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => {
    client.destroy();
    server.close();
  });
  const body = String(new URLSearchParams(await solved(gate)));
  expect(await text(client.request({ ":method": "POST", ...FORM }).end(body))).toBe(body);
});
