import { createServer } from "node:http";
import { beforeAll, expect, test } from "vitest";
import { postern } from "../../src/adapters/h3.ts";
import { testGate } from "../support/gates.ts";
import { listen } from "../support/http.ts";
import { describeBody, serveNode } from "./client.ts";
import { adapterConformance } from "./conformance.ts";
import { contactFormTests } from "./contact-form.ts";
import { importFrom, installExample, serverStarter, typeErrors } from "./example-apps.ts";
import { spellingTests } from "./spellings.ts";

const startServer = serverStarter();
let folder = "";
let origin = "";
let h3 = null;

beforeAll(async () => {
  folder = await installExample("h3");
  h3 = await importFrom(folder, "h3/node");
  origin = await startServer(folder, ["server.js"]);
}, 600_000);

const subjectOn = (serve) => ({
  header: (event, name) => event.headers.get(name),
  start({ gate, options, routes }) {
    const captcha = postern(gate, options);
    const app = new h3.H3({ silent: true }).use(captcha);
    async function reply(event) {
      h3.setCookie(event, "app", "1");
      return { ran: true, captcha: event.context.captcha, ...(await describeBody(event.req)) };
    }
    for (const [path, policies] of Object.entries(routes)) {
      // Between the guards, middleware that replaces the Request.
      const middleware = policies.flatMap((policy) => [captcha.protect(policy), h3.bodyLimit(2 ** 30)]);
      app.all(path, reply, { middleware });
    }
    app.get("/form", async (event) => ({
      needs: await captcha.needsChallenge(event, routes["/submit"][0]),
      html: await captcha.html(event, routes["/submit"][0]),
    }));
    return serve(app);
  },
});

const onNode = subjectOn((app) => serveNode(createServer(h3.toNodeHandler(app))));
// As on Bun, Deno and Workers, where the server puts the peer's address on the Request.
const onFetch = subjectOn((app) =>
  listen((request, { incoming }) => app.fetch(Object.assign(request, { ip: incoming.socket.remoteAddress }))),
);

adapterConformance("h3 2 on Node", onNode);
adapterConformance("h3 2 as a fetch handler", onFetch);
spellingTests("h3 2", onNode, ["/submit/", "/%73ubmit"]);

contactFormTests("the h3 example", {
  origin: () => origin,
  refused: ["/contact", "/contact/", "/%63ontact", "/contact?a"],
  others: { "/CONTACT": 404, "//contact": 404, "/contact;a": 404, "/x/../contact": 400 },
});

test("the example agrees with h3's types", async () => {
  expect(await typeErrors(folder)).toBe("");
});

test("a refusal with the status 404 stops the route, also through toMiddleware", async () => {
  const guard = h3.toMiddleware(postern(testGate().gate).protect({ status: 404 }));
  const app = new h3.H3().post("/", () => "ran", { middleware: [guard] });
  expect(await (await app.request("/", { method: "POST" })).json()).toMatchObject({ reason: "missing" });
});
