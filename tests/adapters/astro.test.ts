import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { postern } from "../../src/adapters/astro.ts";
import { WIDGET } from "../../src/locales/en.ts";
import { describeBrowser } from "../support/browser.ts";
import { openSite } from "./client.ts";
import { adapterConformance } from "./conformance.ts";
import { contactFormTests, postWithoutToken } from "./contact-form.ts";
import { buildExample, copyWith, importFile, installExample, serverStarter, typeErrors } from "./example-apps.ts";
import { endpoint, fileRouteSubject } from "./file-route-subject.ts";
import { spellingTests } from "./spellings.ts";

const source = (path) => readFileSync(`examples/astro/src/${path}`, "utf8");

const ROUTES = ["/submit", "/open", "/form", "/posts/[postId]"];
const FILES = {
  ...Object.fromEntries(ROUTES.map((route) => [`src/pages${route}.js`, endpoint("ALL", route)])),
  // Astro takes malformed addresses for "/", and the conformance suite expects nothing there.
  "src/pages/index.astro": null,
  "src/pages/home.astro": source("pages/index.astro"),
  "src/example-middleware.ts": source("middleware.ts"),
  "src/middleware.ts": `
    import { sequence } from "astro:middleware";
    import { onRequest as example } from "./example-middleware";
    export const onRequest = sequence(
      ({ url }, next) => next(url.pathname.startsWith("/de/") ? url.pathname.slice(3) : undefined),
      (context, next) => ((globalThis as any).testApp?.captcha.onRequest ?? example)(context, next),
    );`,
  "src/pages/open/moved.js": 'export const ALL = (context) => context.rewrite("/submit");',
  "src/actions/index.ts": `${source("actions/index.ts").replace("export const server", "const example")}
    const like = defineAction({ accept: "form", handler: () => void (globalThis as any).testApp.likes++ });
    export const server = { ...example, blog: { like } };`,
  "src/pages/script.astro": `
    <output></output>
    <script>
      import { actions } from "astro:actions";
      const { error } = await actions.blog.like(new FormData());
      document.querySelector("output").textContent = error.code + ": " + error.message;
    </script>`,
};

const startServer = serverStarter();
let app = "";
let origin = "";

beforeAll(async () => {
  app = copyWith(await installExample("astro"), FILES);
  await buildExample(app);
  origin = await startServer(app, ["dist/server/entry.mjs"]);
}, 600_000);

const subject = fileRouteSubject(postern, async () => {
  process.env.ASTRO_NODE_AUTOSTART = "disabled";
  return (await importFile(app, "dist/server/entry.mjs")).handler;
});

adapterConformance("Astro", subject);
spellingTests("Astro", subject, ["/submit/", "/%73ubmit", "/de/submit", "/open/moved"]);

contactFormTests("the Astro example", {
  origin: () => origin,
  form: "/contact",
  refused: [
    ...["/contact?_action=send", "/contact/?_action=send", "/%63ontact?_action=%73end", "/_actions/send"],
    ...["/_actions/%73end", "/_actions/a/_actions/send", "/api/contact/", "/api/%63ontact"],
  ],
  others: { "/CONTACT?_action=other": 404, "/contact//?_action=send": 308 },
});

test("the example agrees with Astro's types", async () => {
  expect(await typeErrors(app)).toBe("");
});

const LIKE = { only: { paths: ["/_actions/blog.like"] } };

test.each([
  ...["/_actions/blog.like", "/_actions/blog.%6Cike", "/_actions/a/_actions/blog.like", "/_actions/blog.like.orThrow"],
  ...["/open?_action=blog.like", "/open?_action=blog.%256Cike", "/open?_action=blog.like.%256FrThrow"],
  "/nowhere?_action=blog.like",
])("the global policy guards an action that is called as %s", async (path) => {
  async function likesUnder(options) {
    const site = await openSite(subject, { options, routes: { "/open": [] } });
    globalThis.testApp.likes = 0;
    await postWithoutToken(site.url, path);
    return globalThis.testApp.likes;
  }
  const exceptPage = { except: { paths: ["/open", "/nowhere", "/404"] } };
  expect([await likesUnder({}), await likesUnder(LIKE), await likesUnder(exceptPage)]).toEqual([1, 0, 0]);
});

test("a page stays guarded when its address names an action", async () => {
  const site = await openSite(subject, { options: { only: { paths: ["/posts/7"] } }, routes: { [ROUTES[3]]: [] } });
  const statusOf = async (path) => (await site.post(path, {})).status;
  expect([await statusOf("/posts/7?_action=a"), await statusOf("/de/posts/7"), await statusOf("/de/posts/8")]).toEqual([
    403, 403, 200,
  ]);
});

test("a request that is rewritten after it has passed is verified once", async () => {
  const site = await openSite(subject, { options: { only: { methods: ["POST"] } } });
  const { json } = await site.post("/open/moved", { ...(await site.solved()), comment: "once" });
  expect(json).toMatchObject({ comment: "once", captcha: { ok: true } });
});

test.each([
  [undefined, 403],
  [1, 200],
])("with trustProxy %s, an address that is claimed in X-Forwarded-For gives %s", async (trustProxy, status) => {
  const site = await openSite(subject, { gate: { trustProxy, bind: { ip: true } } });
  const fields = await site.solved({ client: { ip: "192.0.2.1" } });
  expect((await site.post("/submit", fields, { "x-forwarded-for": "192.0.2.1" })).status).toBe(status);
});

describeBrowser("a refusal by the middleware", (newPage) => {
  test("reaches a script that calls an action as its error", async () => {
    const site = await openSite(subject, { options: LIKE });
    const page = await newPage();
    await page.goto(`${site.url}/script`);
    expect(await page.locator("output:not(:empty)").textContent()).toBe(`FORBIDDEN: ${WIDGET.missing}`);
  });
});
