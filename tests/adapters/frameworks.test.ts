import express5 from "express";
import express4 from "express4";
import { adapterConformance } from "./conformance.ts";
import { bareSubject, expressSubject, fastifySubject, honoSubject, nodeSubject } from "./subjects.ts";

for (const parsers of ["none", "before", "between", "after", "raw", "text"]) {
  adapterConformance(`Express 4, parsers: ${parsers}`, expressSubject(express4, parsers));
  adapterConformance(`Express 5, parsers: ${parsers}`, expressSubject(express5, parsers));
}

adapterConformance("Fastify, no parsers", fastifySubject("preHandler", null));
adapterConformance("Fastify, before the parsers", fastifySubject("onRequest", {}));
adapterConformance("Fastify, after the parsers", fastifySubject("preHandler", {}));
adapterConformance("Fastify, attached parts", fastifySubject("preHandler", { attachFieldsToBody: true }));
adapterConformance("Fastify, attached values", fastifySubject("preHandler", { attachFieldsToBody: "keyValues" }));

adapterConformance("Hono", honoSubject());
adapterConformance(
  "Hono, body read first",
  honoSubject(async (c, next) => {
    await (c.req.header("content-type")?.includes("json") ? c.req.json() : c.req.parseBody());
    await next();
  }),
);

adapterConformance("node:http", nodeSubject);
adapterConformance("createGuard alone", bareSubject);
