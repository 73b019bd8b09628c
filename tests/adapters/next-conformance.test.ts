import { afterAll, beforeAll, vi } from "vitest";
import { postern } from "../../src/adapters/next.ts";
import { describeBody } from "./client.ts";
import { adapterConformance } from "./conformance.ts";
import { startNext } from "./next-app.ts";

const next = vi.hoisted(() => ({}));
// The real module, from where it is installed.
vi.mock("next/headers", () => next.require("next/headers"));

beforeAll(async () => void Object.assign(next, await startNext()), 600_000);
afterAll(() => next.stop?.());

adapterConformance("Next.js route handlers", {
  // Next.js answers a path that it cannot decode with a 500 of its own, before any route runs.
  lacks: ["global", "ip", "odd paths"],
  header: (request, name) => request.headers.get(name),
  start({ gate, options: { only: _, ...options } = {}, routes }) {
    const captcha = postern(gate, options);
    const reply = async (request) =>
      Response.json(
        { ran: true, captcha: request.captcha, ...(await describeBody(request)) },
        { headers: { "set-cookie": "app=1" } },
      );

    // A page would render <Captcha> with these props.
    async function form(request) {
      const [policy] = routes["/submit"];
      const needs = await captcha.needsChallenge(policy);
      const action = typeof policy.action === "function" ? policy.action(request) : policy.action;
      return Response.json({ needs, html: needs ? await gate.html({ action, fields: policy.fields }) : "" });
    }

    const handlers = new Map([["/form", form]]);
    for (const [path, policies] of Object.entries(routes)) {
      handlers.set(
        path,
        policies.reduceRight((handler, policy) => captcha.protect(policy, handler), reply),
      );
    }
    globalThis.routeOf = (request) => handlers.get(request.nextUrl.pathname) ?? captcha.handlers[request.method];
    return next.url;
  },
});
