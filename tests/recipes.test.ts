// Runs the code that the docs print, against the built package.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { Hono } from "hono";
import { afterAll, expect, test } from "vitest";
import { solveWork } from "../src/solver/index.ts";
import { describeBody, serveNode } from "./adapters/client.ts";
import { adapterConformance } from "./adapters/conformance.ts";
import { testGate } from "./support/gates.ts";

// Inside the package, so that "postern" names it.
mkdirSync("tests/generated", { recursive: true });
const folder = mkdtempSync(resolve("tests/generated/recipes-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Imports the first block of code below a heading. */
function recipe(page, heading) {
  const text = readFileSync(`docs/${page}`, "utf8");
  const file = join(folder, `${heading.replace(/\W/g, "")}.js`);
  writeFileSync(file, /```js\n(.*?)```/s.exec(text.slice(text.indexOf(`# ${heading}\n`)))[1]);
  return import(file);
}

test("no recipe compares a request's path by hand", () => {
  const pages = ["README.md", ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];
  const byHand = /\b(?:pathname|path|url)\s*(?:[=!]==?|\.(?:startsWith|endsWith|includes)\()/;
  expect(pages.filter((page) => byHand.test(readFileSync(page, "utf8")))).toEqual([]);
});

test("the recipe for any framework guards each spelling that a router accepts", async () => {
  const { guarded } = await recipe("frameworks.md", "Any Request and Response framework");
  const { gate } = testGate();
  const app = new Hono({ strict: false }).post("/login", (c) => c.text("Welcome"));
  const handle = guarded(gate, (request) => app.fetch(request));
  const post = async (path, fields) =>
    (
      await handle(
        new Request(`http://app.test${path}`, { method: "POST", body: new URLSearchParams(fields) }),
        "192.0.2.1",
      )
    ).status;
  for (const path of ["/login", "/%6Cogin", "/login/"]) {
    const { token } = await gate.issue({ action: "login" });
    expect([await post(path), await post(path, { captcha_token: token, captcha_answer: "sesame" })]).toEqual([
      403, 200,
    ]);
  }
});

test("the ladder climbs after a wrong answer, and says so in the verdict", async () => {
  const { gate } = await recipe("extending.md", "A ladder");
  const client = { ip: "192.0.2.1" };
  await gate.verify({ ...(await gate.issue({ client })), answer: "?" });
  const challenge = await gate.issue({ client });
  expect(challenge.work.bits).toBe(8);
  expect(await gate.verify({ ...challenge, answer: await solveWork(challenge) })).toMatchObject({
    ok: true,
    signals: ["failures"],
  });
});

adapterConformance("the adapter in the docs", {
  header: (context, name) => context.req.headers[name],
  async start({ gate, options, routes }) {
    const captcha = (await recipe("extending.md", "For a framework on node:http")).postern(gate, options);
    async function route(context, path) {
      const { req, res } = context;
      const reply = (body) =>
        res.writeHead(200, { "content-type": "application/json", "set-cookie": "app=1" }).end(JSON.stringify(body));
      const [policy] = routes["/submit"];
      if (path === "/form")
        return reply({
          needs: await captcha.needsChallenge(context, policy),
          html: await captcha.html(context, policy),
        });
      if (!routes[path]) return res.writeHead(404).end();
      const body = new Response(await buffer(req), { headers: { "content-type": req.headers["content-type"] ?? "" } });
      reply({ ran: true, captcha: context.captcha, ...(await describeBody(body)) });
    }
    const server = createServer((req, res) => {
      const [context, path] = [{ req, res }, req.url.split("?")[0]];
      const steps = [captcha, ...(routes[path] ?? []).map(captcha.protect)];
      const run = steps.reduceRight(
        (next, step) => () => step(context, next),
        () => route(context, path),
      );
      run().catch(() => res.writeHead(500).end());
    });
    return serveNode(server);
  },
});
