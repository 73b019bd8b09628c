// Nest runs on Express or on Fastify, and each request is translated as that framework's own adapter does it.
import type { Request, Response } from "express";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { type NodeGuard, nodeGuard } from "../adapter-kit/index.ts";
import type { Gate, GuardOptions } from "../index.ts";
import * as express from "./express-request.ts";
import * as fastify from "./fastify-request.ts";

type Decide = NodeGuard<object>["handle"];

/** What Postern uses of Nest's `HttpAdapter`. */
export interface HttpAdapter {
  getType(): string;
  getInstance(): unknown;
}

/** The paths of a request's handler as its controller declares them: without the global prefix, and without a version. */
export const declaredRoutes = new WeakMap<object, string[]>();

const isFastify = (request: object): request is FastifyRequest => "raw" in request && "routeOptions" in request;

export const platformGuard = (gate: Gate, options: GuardOptions<object>): NodeGuard<object> =>
  nodeGuard(gate, options, (request) => {
    const view = isFastify(request) ? fastify.viewOf(request) : express.viewOf(request as Request);
    return { ...view, routes: [...(view.routes ?? []), ...(declaredRoutes.get(request) ?? [])] };
  });

/** On the platform itself, because Nest's middleware does not run outside the global prefix. */
export function mount(adapter: HttpAdapter, decide: Decide): void {
  const app = adapter.getInstance();
  if (adapter.getType() === "fastify") (app as FastifyInstance).addHook("onRequest", fastify.hook(decide));
  else (app as { use(middleware: unknown): void }).use(express.middleware(decide));
}

/**
 * Resolves if the route may run. After a refusal, which is sent here, it never settles: given false or an error, Nest
 * would have the app's exception filters send a second reply.
 */
export function mayRun(decide: Decide, request: object, response: unknown): Promise<true> {
  return new Promise((resolve, reject) => {
    const next = (error?: unknown): void => (error ? reject(error) : resolve(true));
    if (isFastify(request)) fastify.hook(decide)(request, response as FastifyReply, next);
    else express.middleware(decide)(request as Request, response as Response, next);
  });
}
