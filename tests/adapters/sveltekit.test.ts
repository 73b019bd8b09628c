import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { postern } from "../../src/adapters/sveltekit.ts";
import { work } from "../../src/index.ts";
import { SERVER, WIDGET } from "../../src/locales/en.ts";
import { describeBrowser, reach } from "../support/browser.ts";
import { cookiesOf, openSite } from "./client.ts";
import { adapterConformance } from "./conformance.ts";
import { contactFormTests, postWithoutToken, sendMessage } from "./contact-form.ts";
import { buildExample, copyWith, importFile, installExample, serverStarter, typeErrors } from "./example-apps.ts";
import { endpoint, fileRouteSubject } from "./file-route-subject.ts";
import { spellingTests } from "./spellings.ts";

const ROUTES = ["/submit", "/open", "/form", "/(blog)/posts/[id]/[[tab]]", "/files/[...rest]"];
const FILES = {
  ...Object.fromEntries(ROUTES.map((route) => [`src/routes${route}/+server.js`, endpoint("fallback", route)])),
  "src/example-hooks.ts": readFileSync("examples/sveltekit/src/hooks.server.ts", "utf8"),
  "src/hooks.server.ts": `
    import { handle as example } from "./example-hooks";
    export const handle = (input: unknown) => ((globalThis as any).testApp?.captcha.handle ?? example)(input);`,
  "src/hooks.js": `export const reroute = ({ url }) => url.pathname.replace(/^\\/(?:de|open\\/moved)(?=\\/)/, "");`,
  "src/routes/verify/+server.js": `
    import { redirect } from "@sveltejs/kit";
    export async function POST(event) {
      const verdict = await globalThis.testApp.captcha.verify(event, { remember: 60 }, await event.request.formData());
      redirect(303, "/" + (verdict.ok ? verdict.kind : verdict.reason));
    }`,
};

const startServer = serverStarter();
let app = "";
let origin = "";

beforeAll(async () => {
  app = copyWith(await installExample("sveltekit"), FILES);
  await buildExample(app);
  origin = await startServer(app, ["build"]);
}, 600_000);

const subject = fileRouteSubject(postern, async (url) => {
  Object.assign(process.env, { ORIGIN: url, BODY_SIZE_LIMIT: "Infinity" });
  return (await importFile(app, "build/handler.js")).handler;
});

adapterConformance("SvelteKit", subject);
spellingTests("SvelteKit", subject, ["/%73ubmit", "/de/submit", "/open/moved/submit"]);

contactFormTests("the SvelteKit example", {
  origin: () => origin,
  form: "/contact",
  refused: ["/contact?/send", "/%63ontact?/send", "/contact?a&%2Fsend", "/x/../contact?/send", "/api/%63ontact"],
  others: { "/contact/?/send": 308, "/CONTACT?/send": 404, "//contact?/send": 404, "/contact/__data.json?/send": 200 },
});

test("the example agrees with SvelteKit's types", async () => {
  expect(await typeErrors(app)).toBe("");
});

test.each([
  ["/posts/:id", "/de/posts/a%2Fb", "/de/posts/7/likes"],
  ["/posts/*/likes", "/de/posts/7/likes", "/de/posts/7"],
  ["/files/private/*", "/de/files/private/a/b", "/de/files/public/a"],
])("only: %s goes by the route that reroute chose", async (pattern, covered, other) => {
  const routes = Object.fromEntries(ROUTES.map((route) => [route, []]));
  const site = await openSite(subject, { options: { only: { paths: [pattern] } }, routes });
  expect([(await site.post(covered, {})).status, (await site.post(other, {})).status]).toEqual([403, 200]);
});

test("confirm guards a page's data, and leads back to the page", async () => {
  const site = await openSite(subject, { options: { confirm: true, only: { paths: ["/contact"] } } });
  const { json } = await site.get("/contact/__data.json?tab=2&x-sveltekit-invalidated=01");
  expect(json.type).toBe("redirect");
  expect((await site.post(json.location, await site.solved())).headers.get("location")).toBe("/contact?tab=2");
});

test("verify takes a form that was read already, and its cookie outlasts a thrown redirect", async () => {
  const site = await openSite(subject);
  const html = { accept: "text/html" };
  const first = await site.post("/verify", await site.solved(), html);
  const second = await site.post("/verify", {}, { ...html, cookie: cookiesOf(first) });
  const third = await site.post("/verify", {}, html);
  expect([first, second, third].map(({ headers }) => headers.get("location"))).toEqual([
    "/word",
    "/remembered",
    "/missing",
  ]);
});

test("use:enhance gets the Response of the site's own onFailure unchanged", async () => {
  const onFailure = ({ message }) => Response.json({ own: message }, { status: 418 });
  const site = await openSite(subject, { options: { onFailure, only: { paths: ["/contact"] } } });
  const { text } = await postWithoutToken(site.url, "/contact?/send", { "x-sveltekit-action": "true" });
  expect(JSON.parse(text)).toEqual({ own: WIDGET.missing });
});

describeBrowser("a refusal by the handle hook", (newPage) => {
  test("reaches a form with use:enhance as its failure, and the message stays", async () => {
    const options = { action: "another", only: { paths: ["/contact"] } };
    const site = await openSite(subject, { gate: { challenge: work({ bits: 1 }) }, options });
    const page = await newPage();
    await page.goto(`${site.url}/contact`);
    await page.getByLabel("Message").fill("My essay");
    await reach(page, "solved");
    await sendMessage(page);
    await page.getByRole("alert").getByText(SERVER.mismatch).waitFor();
    expect(await page.getByLabel("Message").inputValue()).toBe("My essay");
  });
});
