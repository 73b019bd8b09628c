// The conformance subject for SvelteKit and Astro. Their builds run in this process, and ask `globalThis.testApp`.
import { createServer } from "node:http";
import { afterAll } from "vitest";
import { freePort } from "../support/run.ts";
import { describeBody } from "./client.ts";

/** The source of an endpoint that runs the test's handler for `route`. `all` is the export that takes every method. */
export const endpoint = (all, route) =>
  `export const ${all} = (context) => globalThis.testApp.endpoint(${JSON.stringify(route)}, context);`;

/** `load(origin)` gives the build's Node handler. */
export function fileRouteSubject(postern, load) {
  const server = createServer();
  afterAll(() => server.close().closeAllConnections());
  let listening = null;

  async function listen() {
    const port = await freePort();
    const url = `http://127.0.0.1:${port}`;
    const handler = await load(url);
    server.on("request", (req, res) => {
      // Both frameworks refuse a form that names no origin. A browser always names one.
      if (req.method === "POST") req.headers.origin ??= url;
      handler(req, res);
    });
    await new Promise((resolve) => server.listen(port, "127.0.0.1", resolve));
    return url;
  }

  async function reply({ request, locals }) {
    const body = { ran: true, captcha: locals.captcha, ...(await describeBody(request)) };
    return Response.json(body, { headers: { "set-cookie": "app=1" } });
  }

  return {
    header: ({ request }, name) => request.headers.get(name),
    start({ gate, options, routes }) {
      const captcha = postern(gate, options);
      async function endpoint(route, context) {
        if (route === "/form") {
          const [policy] = routes["/submit"];
          const needs = await captcha.needsChallenge(context, policy);
          return Response.json({ needs, html: await captcha.html(context, policy) });
        }
        if (!routes[route]) return new Response("No such route", { status: 404 });
        return routes[route].reduceRight((handler, policy) => captcha.protect(policy, handler), reply)(context);
      }
      globalThis.testApp = { captcha, endpoint };
      listening ??= listen();
      return listening;
    },
  };
}
