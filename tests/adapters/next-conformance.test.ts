// A production build of Next.js runs in this process, so that its one route can call each test's own handlers.
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, vi } from "vitest";
import { postern } from "../../src/adapters/next.ts";
import { ensureInstalled } from "../support/install.ts";
import { freePort, run } from "../support/run.ts";
import { describeBody } from "./client.ts";
import { adapterConformance } from "./conformance.ts";

const ROUTE = `
  const handle = (request, context) => globalThis.routeOf(request)(request, context);
  export { handle as GET, handle as HEAD, handle as POST, handle as OPTIONS };`;

const next = vi.hoisted(() => ({ folder: "", url: "", require: null, server: null }));
// The real module, from where it is installed.
vi.mock("next/headers", () => next.require("next/headers"));

beforeAll(async () => {
  const dir = mkdtempSync(join(tmpdir(), "postern-next-"));
  Object.assign(next, { folder: dir, require: createRequire(join(dir, "package.json")) });
  for (const file of ["package.json", "package-lock.json"]) cpSync(join("examples/next", file), join(dir, file));
  mkdirSync(join(dir, "app/[[...path]]"), { recursive: true });
  writeFileSync(join(dir, "app/[[...path]]/route.js"), ROUTE);
  await ensureInstalled(dir);
  const env = { ...process.env, NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" };
  await run(process.execPath, [next.require.resolve("next/dist/bin/next"), "build"], { cwd: dir, env });

  const port = await freePort();
  const app = next.require("next")({ dir, dev: false, hostname: "127.0.0.1", port });
  await app.prepare();
  next.server = createServer(app.getRequestHandler()).listen(port, "127.0.0.1");
  next.url = `http://127.0.0.1:${port}`;
}, 600_000);

afterAll(() => {
  next.server?.close().closeAllConnections();
  rmSync(next.folder, { recursive: true, force: true });
});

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
