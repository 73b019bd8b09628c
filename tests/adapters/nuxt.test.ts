// Nuxt 4 runs on h3 1. The conformance suite uses the copy that Nuxt installs.
import { createServer } from "node:http";
import { beforeAll, expect, test } from "vitest";
import { postern } from "../../src/adapters/h3.ts";
import { listen } from "../support/http.ts";
import { describeBody, openSite, serveNode } from "./client.ts";
import { adapterConformance } from "./conformance.ts";
import { contactFormTests } from "./contact-form.ts";
import { buildExample, importFrom, installExample, serverStarter, typeErrors } from "./example-apps.ts";
import { spellingTests } from "./spellings.ts";

const SERVER = [".output/server/index.mjs"];
const startServer = serverStarter();
let folder = "";
let origin = "";
let h3 = null;

beforeAll(async () => {
  folder = await installExample("nuxt");
  h3 = await importFrom(folder, "h3");
  await buildExample(folder);
  origin = await startServer(folder, SERVER);
}, 900_000);

const onNode = (app) => serveNode(createServer(h3.toNodeListener(app)));

/** `early` is a handler that runs first. `base` is where the app is mounted, as Nitro does it. */
const subjectWith = ({ serve = onNode, early = () => {}, base = "/", lacks } = {}) => ({
  lacks,
  header: (event, name) => event.headers.get(name),
  start({ gate, options, routes }) {
    const captcha = postern(gate, options);
    const router = h3.createRouter();
    async function handler(event) {
      h3.setCookie(event, "app", "1");
      const bytes = event.method === "POST" ? await h3.readRawBody(event, false) : undefined;
      const body = new Response(bytes, { headers: { "content-type": event.headers.get("content-type") ?? "" } });
      return { ran: true, captcha: event.context.captcha, ...(await describeBody(body)) };
    }
    for (const [path, policies] of Object.entries(routes)) {
      router.use(path, h3.defineEventHandler({ onRequest: policies.map(captcha.protect), handler }));
    }
    const form = async (event) => ({
      needs: await captcha.needsChallenge(event, routes["/submit"][0]),
      html: await captcha.html(event, routes["/submit"][0]),
    });
    router.get("/form", h3.defineEventHandler(form));
    return serve(h3.createApp().use(h3.defineEventHandler(early)).use(base, captcha).use(base, router.handler));
  },
});

const readFirst = async (event) => void (event.method === "POST" && (await h3.readRawBody(event)));
const asWebHandler = (app) => listen((request) => h3.toWebHandler(app)(request));

adapterConformance("h3 1", subjectWith());
adapterConformance("h3 1, body read first", subjectWith({ early: readFirst }));
adapterConformance("h3 1 without Node's request", subjectWith({ serve: asWebHandler, lacks: ["ip"] }));
spellingTests("h3 1", subjectWith(), ["/submit/", "/%73ubmit", "/submit%3Fa"]);

contactFormTests("the Nuxt example", {
  origin: () => origin,
  refused: ["/api/contact", "/api/contact/", "/api/%63ontact", "/api/contact%3Fa", "/api/contact?a"],
  // Any other address gets the page.
  others: { "/api/CONTACT": 200, "/api//contact": 200, "/api/contact;a": 200 },
});

test("the example agrees with Nuxt's types", async () => {
  expect(await typeErrors(folder)).toBe("");
});

test("below a base path, paths are whole paths", async () => {
  const site = await openSite(subjectWith({ base: "/shop" }), {
    gate: { basePath: "/shop/captcha" },
    options: { only: { paths: ["/shop/submit"] } },
    routes: { "/submit": [], "/open": [] },
  });
  const paths = ["/shop/submit", "/%73hop/submit", "/shop/submit%3Fa", "/shop/open"];
  const statuses = await Promise.all(paths.map(async (path) => (await site.post(path, {})).status));
  expect(statuses).toEqual([403, 403, 403, 200]);
  expect((await site.get("/shop/captcha")).json.token).toEqual(expect.any(String));
});

test("an onFailure that sends nothing does not let the route run", async () => {
  const site = await openSite(subjectWith(), { routes: { "/submit": [{ onFailure: () => {} }] } });
  expect(await site.post("/submit", {})).toMatchObject({ status: 403, json: { reason: "missing" } });
});
