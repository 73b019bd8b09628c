import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import formbody from "@fastify/formbody";
import fastifyMultipart from "@fastify/multipart";
import Fastify from "fastify";
import { Hono } from "hono";
import { setCookie } from "hono/cookie";
import multer from "multer";
import { onTestFinished } from "vitest";
import { postern as forExpress } from "../../src/adapters/express.ts";
import { postern as forFastify } from "../../src/adapters/fastify.ts";
import { postern as forHono } from "../../src/adapters/hono.ts";
import { createGuard } from "../../src/guard/index.ts";
import { postern as forNode } from "../../src/node/index.ts";
import { listen } from "../support/http.ts";
import { describeBody, serveNode, sha256 } from "./client.ts";

const nodeHeader = (req, name) => req.headers[name];

const describeBytes = (bytes, req) =>
  describeBody(new Response(bytes, { headers: { "content-type": req.headers["content-type"] ?? "" } }));

const formOf = async (captcha, native, routes) => ({
  needs: await captcha.needsChallenge(native, routes["/submit"][0]),
  html: await captcha.html(native, routes["/submit"][0]),
});

/** `parsers` is `none`, `before`, `between` (the mount and the route's guard), `after`, `raw` or `text`. */
export const expressSubject = (express, parsers) => ({
  header: nodeHeader,
  lacks: parsers === "text" ? ["uploads"] : [],
  start({ gate, options, routes }) {
    const app = express().set("env", "test");
    const captcha = forExpress(gate, options);
    const parse = [express.json(), express.urlencoded({ extended: true }), multer().single("file")];
    if (parsers === "raw" || parsers === "text") app.use(express[parsers]({ type: "*/*", limit: "2mb" }));
    if (parsers === "before") app.use(parse);
    app.use(captcha);
    if (parsers === "between") app.use(parse);
    const read = async (req) => {
      if (parsers === "none") return describeBytes(await buffer(req), req);
      if (parsers === "raw" || parsers === "text") return describeBytes(req.body, req);
      return { comment: req.body?.comment, file: req.file && sha256(req.file.buffer) };
    };
    for (const [path, policies] of Object.entries(routes)) {
      app.all(path, ...policies.map(captcha.protect), parsers === "after" ? parse : [], async (req, res) => {
        res.cookie("app", "1").json({ ran: true, captcha: req.captcha, ...(await read(req)) });
      });
    }
    app.get("/form", async (req, res) => res.json(await formOf(captcha, req, routes)));
    return serveNode(createServer(app));
  },
});

/** `multipart` is the plugin's options, or null for no parsers at all. */
export const fastifySubject = (hook, multipart) => ({
  header: nodeHeader,
  async start({ gate, options, routes }) {
    const lenient = { caseSensitive: false, ignoreTrailingSlash: true, ignoreDuplicateSlashes: true };
    const routerOptions = { ...lenient, useSemicolonDelimiter: true };
    const app = Fastify({ forceCloseConnections: true, routerOptions });
    const captcha = forFastify(gate, options);
    if (multipart) app.register(formbody).register(fastifyMultipart, multipart);
    else {
      app.removeAllContentTypeParsers();
      app.addContentTypeParser("*", (_request, _payload, done) => done(null));
    }
    app.register(captcha);
    // A reply that is slow to leave must not let the route run.
    app.addHook("onSend", () => new Promise((resolve) => setImmediate(resolve)));
    async function read(request) {
      if (!multipart) return describeBytes(await buffer(request.raw), request);
      if (!request.isMultipart()) return { comment: request.body?.comment };
      if (multipart.attachFieldsToBody === "keyValues") return { ...request.body, file: sha256(request.body.file) };
      if (multipart.attachFieldsToBody) return describeBody(new Response(await request.formData()));
      const found = {};
      for await (const part of request.parts()) found[part.fieldname] = part.value ?? sha256(await part.toBuffer());
      return found;
    }
    for (const [url, policies] of Object.entries(routes)) {
      app.all(url, { [hook]: policies.map(captcha.protect) }, async (request, reply) => {
        reply.header("set-cookie", "app=1");
        return { ran: true, captcha: request.captcha, ...(await read(request)) };
      });
    }
    app.get("/form", (request) => formOf(captcha, request, routes));
    onTestFinished(() => app.close());
    return app.listen({ port: 0, host: "127.0.0.1" });
  },
});

/** `early` is a middleware that runs first. */
export const honoSubject = (early = (_c, next) => next()) => ({
  header: (c, name) => c.req.header(name),
  start({ gate, options, routes }) {
    const captcha = forHono(gate, options);
    const app = new Hono({ strict: false }).use(early).use(captcha);
    for (const [path, policies] of Object.entries(routes)) {
      app.all(path, ...policies.map(captcha.protect), async (c) => {
        setCookie(c, "app", "1");
        const { headers } = c.req.raw;
        const body = headers.get("content-type")?.includes("form")
          ? new Response(await c.req.formData())
          : new Response(await c.req.text(), { headers });
        return c.json({ ran: true, captcha: c.get("captcha"), ...(await describeBody(body)) });
      });
    }
    app.get("/form", async (c) => c.json(await formOf(captcha, c, routes)));
    return listen(app.fetch);
  },
});

export const nodeSubject = {
  header: nodeHeader,
  start({ gate, options, routes }) {
    const captcha = forNode(gate, options);
    const server = createServer(async (req, res) => {
      const path = req.url.split("?")[0];
      const reply = (body) =>
        res.writeHead(200, { "content-type": "application/json", "Set-Cookie": "app=1" }).end(JSON.stringify(body));
      for (const step of [captcha, ...(routes[path] ?? []).map(captcha.protect)]) if (!(await step(req, res))) return;
      if (path === "/form") return reply(await formOf(captcha, req, routes));
      if (!routes[path]) return res.writeHead(404).end();
      reply({ ran: true, captcha: req.captcha, ...(await describeBytes(await buffer(req), req)) });
    });
    return serveNode(server);
  },
};

export const bareSubject = {
  header: (request, name) => request.headers.get(name),
  start({ gate, options, routes }) {
    const guard = createGuard(gate, options);
    return listen(async (request, { incoming }) => {
      const context = { ip: incoming.socket.remoteAddress };
      const { pathname } = new URL(request.url);
      let decision = await guard.handle(request, context);
      for (const policy of routes[pathname] ?? []) {
        if (!decision.response) decision = { ...decision, ...(await guard.route(policy).check(request, context)) };
      }
      if (decision.response) return decision.response;
      if (pathname === "/form") {
        const [policy] = routes["/submit"];
        const needs = await guard.route(policy).needsChallenge(request, context);
        const action = typeof policy.action === "function" ? policy.action(request) : policy.action;
        return Response.json({ needs, html: needs ? await gate.html({ action, fields: policy.fields }) : "" });
      }
      if (!routes[pathname]) return new Response(null, { status: 404 });
      const headers = ["app=1", decision.cookie].filter(Boolean).map((cookie) => ["set-cookie", cookie]);
      return Response.json({ ran: true, captcha: decision.verdict, ...(await describeBody(request)) }, { headers });
    });
  },
};
