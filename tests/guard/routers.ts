import { createServer } from "node:http";
import express5 from "express";
import express4 from "express4";
import Fastify from "fastify";
import { Hono } from "hono";
import { methodOverride as honoOverride } from "hono/method-override";
import methodOverride from "method-override";
import { onTestFinished } from "vitest";
import { postern as forExpress } from "../../src/adapters/express.ts";
import { postern as forFastify } from "../../src/adapters/fastify.ts";
import { postern as forHono } from "../../src/adapters/hono.ts";
import { serveNode } from "../adapters/client.ts";
import { listen } from "../support/http.ts";

const expressRouter = (express) => (gate, options, route) => {
  const app = express().set("env", "test");
  if (options) app.use(forExpress(gate, options));
  app.use(express.urlencoded({ extended: true }), express.json());
  app.use(methodOverride(), methodOverride("_method", { methods: ["GET", "POST"] }));
  app.use(methodOverride((req) => req.body?._method));
  app[route.method.toLowerCase()](route.pattern, (req, res) => res.set("x-ran", req.captcha ? "judged" : "bare").end());
  return serveNode(createServer(app));
};

const fastifyRouter = (routerOptions) => async (gate, options, route) => {
  const app = Fastify({ forceCloseConnections: true, routerOptions });
  onTestFinished(() => app.close());
  app.addContentTypeParser("*", (_request, _payload, done) => done(null));
  if (options) app.register(forFastify(gate, options));
  app[route.method.toLowerCase()](route.pattern, (request, reply) => {
    reply.header("x-ran", request.captcha ? "judged" : "bare").send();
  });
  return app.listen({ port: 0, host: "127.0.0.1" });
};

const honoRouter = (strict) => (gate, options, route) => {
  const app = new Hono({ strict });
  if (options) app.use(forHono(gate, options));
  app.use(honoOverride({ app }), honoOverride({ app, query: "_method" }));
  app.onError((_error, c) => c.body(null, 500));
  app.on(route.method, route.pattern, (c) => c.body(null, 200, { "x-ran": c.get("captcha") ? "judged" : "bare" }));
  return listen(app.fetch);
};

/**
 * Real routers, with their method-override middleware. `start(gate, options, { method, pattern })` serves one route
 * behind a global policy until the test ends, and gives its origin. The route's reply has the header `x-ran`:
 * `judged` if the request has a verdict, else `bare`.
 */
export const ROUTERS = {
  "Express 4": expressRouter(express4),
  "Express 5": expressRouter(express5),
  Fastify: fastifyRouter({}),
  "Fastify, lenient": fastifyRouter({
    caseSensitive: false,
    ignoreTrailingSlash: true,
    ignoreDuplicateSlashes: true,
    useSemicolonDelimiter: true,
  }),
  Hono: honoRouter(true),
  "Hono, lenient": honoRouter(false),
};
