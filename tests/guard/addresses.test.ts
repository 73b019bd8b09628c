import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { getRequestListener } from "@hono/node-server";
import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";
import { expect, onTestFinished, test, vi } from "vitest";
import { postern as forExpress } from "../../src/adapters/express.ts";
import { postern as forFastify } from "../../src/adapters/fastify.ts";
import { postern as forHono } from "../../src/adapters/hono.ts";
import { postern as forNode } from "../../src/node/index.ts";
import { rawRequest } from "../adapters/client.ts";
import { testGate } from "../support/gates.ts";
import { tempFolder } from "../support/run.ts";

const SERVERS = {
  Express: (gate) => createServer(express().use(forExpress(gate))),
  Fastify: async (gate) => (await Fastify().register(forFastify(gate)).ready()).server,
  Hono: (gate) =>
    createServer(getRequestListener(new Hono().use(forHono(gate)).fetch, { overrideGlobalObjects: false })),
  "node:http": (gate) => createServer(forNode(gate)),
};

test.each(Object.keys(SERVERS))("%s takes a proxy on a Unix socket for loopback", async (name) => {
  const server = await SERVERS[name](testGate({ trustProxy: ["loopback"], rateLimit: { challenges: 1 } }).gate);
  const socketPath = join(tempFolder(), "app.sock");
  await once(server.listen(socketPath), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const statuses = [];
  for (const address of ["192.0.2.1", "192.0.2.2", "192.0.2.1"]) {
    const headers = { "x-forwarded-for": address };
    statuses.push((await rawRequest("http://localhost/captcha", { socketPath, headers })).status);
  }
  expect(statuses).toEqual([200, 200, 429]);
});

const challengeRequest = () => new Request("http://app.test/captcha", { headers: { "x-forwarded-for": "192.0.2.1" } });

const WITHOUT_ADDRESS = {
  async Hono(gate) {
    const { postern } = await import("../../src/adapters/hono.ts");
    await new Hono().use(postern(gate)).fetch(challengeRequest());
  },
  async "Next.js"(gate) {
    const { postern } = await import("../../src/adapters/next.ts");
    await postern(gate).handlers.GET(challengeRequest());
  },
  async "a route's guard"(gate, { createGuard }) {
    await createGuard(gate).route().check(challengeRequest());
  },
  "gate.fetch": (gate) => gate.fetch(challengeRequest()),
};

test.each(Object.keys(WITHOUT_ADDRESS))("%s warns if it has no address, unless limits are off", async (name) => {
  // A warning is printed once per copy of the package.
  vi.resetModules();
  const postern = await import("../../src/index.ts");
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const options = { secret: "a secret for tests, 32 characters or more", trustProxy: "loopback" };
  await WITHOUT_ADDRESS[name](postern.createGate({ ...options, rateLimit: false }), postern);
  expect(warn).not.toHaveBeenCalled();
  await WITHOUT_ADDRESS[name](postern.createGate(options), postern);
  expect(warn.mock.lastCall[0]).toContain("[no-client-address]");
});
