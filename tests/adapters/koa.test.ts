import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { beforeAll, expect, test } from "vitest";
import { recipe } from "../support/recipes.ts";
import { describeBody, serveNode } from "./client.ts";
import { adapterConformance } from "./conformance.ts";
import { contactFormTests } from "./contact-form.ts";
import { importFile, importFrom, installExample, serverStarter } from "./example-apps.ts";
import { spellingTests } from "./spellings.ts";

const startServer = serverStarter();
let folder = "";
let origin = "";

beforeAll(async () => {
  folder = await installExample("koa");
  origin = await startServer(folder, ["server.js"]);
}, 600_000);

/** `parser` is `before` or `after` the guards. */
const subjectWith = (parser) => ({
  header: (ctx, name) => ctx.headers[name],
  async start({ gate, options, routes }) {
    const { default: Koa } = await importFrom(folder, "koa");
    const { Router } = await importFrom(folder, "@koa/router");
    const { bodyParser } = await importFrom(folder, "@koa/bodyparser");
    const captcha = (await importFile(folder, "postern.js")).postern(gate, options);
    async function reply(ctx) {
      ctx.cookies.set("app", "1");
      const upload = async () => new Response(await buffer(ctx.req), { headers: ctx.headers });
      const fields = ctx.is("multipart") ? await describeBody(await upload()) : ctx.request.body;
      ctx.body = { ran: true, captcha: ctx.state.captcha, comment: fields?.comment, file: fields?.file };
    }
    const router = new Router().get("/form", async (ctx) => {
      const [policy] = routes["/submit"];
      ctx.body = { needs: await captcha.needsChallenge(ctx, policy), html: await captcha.html(ctx, policy) };
    });
    for (const [path, policies] of Object.entries(routes)) {
      router.all(path, ...policies.map(captcha.protect), bodyParser(), reply);
    }
    const app = new Koa();
    if (parser === "before") app.use(bodyParser());
    return serveNode(createServer(app.use(captcha).use(router.routes()).callback()));
  },
});

for (const parser of ["before", "after"]) adapterConformance(`the Koa recipe, parser ${parser}`, subjectWith(parser));
spellingTests("the Koa recipe", subjectWith("after"), ["/SUBMIT", "/submit/"]);

contactFormTests("the Koa example", {
  origin: () => origin,
  refused: ["/contact", "/CONTACT", "/contact/", "/contact?a", "/contact#a", "http://localhost/contact"],
  others: { "/%63ontact": 404, "//contact": 404 },
});

test("the recipe in the docs is the code that these tests run", () => {
  expect(recipe("docs/frameworks.md", "ctx.respond")).toBe(readFileSync("examples/koa/postern.js", "utf8"));
});
