import { basename } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { icons, slide, work } from "../../src/index.ts";
import { answerField, describeBrowser, form, reach, send, startSite, visitor } from "../support/browser.ts";
import { word } from "../support/gates.ts";

const STRICT = {
  "content-security-policy": "default-src 'self'; require-trusted-types-for 'script'; trusted-types postern",
};
const ownScript = () => `<script type="module" src="/own.js"></script>${form("<postern-captcha></postern-captcha>")}`;

/** An app that imports `postern/widget`, as routes. */
async function bundledApp(splitting) {
  const { outputFiles } = await build({
    entryPoints: { own: "dist/widget.js" },
    outdir: "app",
    bundle: true,
    format: "esm",
    splitting,
    write: false,
  });
  return Object.fromEntries(outputFiles.map(({ path, text }) => [`/${basename(path)}`, text]));
}

describeBrowser("views", (newPage) => {
  const visit = visitor(newPage);

  test.each([
    ["served by the gate", async () => ({})],
    ["bundled in chunks", async () => ({ page: ownScript, routes: await bundledApp(true) })],
    ["bundled in one file", async () => ({ page: ownScript, routes: await bundledApp(false) })],
  ])("one that loads on demand has its styles under a strict policy, %s", async (_, options) => {
    const before = "violations = []; addEventListener('securitypolicyviolation', (e) => violations.push(e.blockedURI))";
    const { page } = await visit({ gate: { challenge: icons() }, headers: STRICT, ...(await options()) }, { before });
    await reach(page, "ready");
    expect(await page.locator(".icons").evaluate((box) => getComputedStyle(box).position)).toBe("relative");
    expect(await page.evaluate("violations")).toEqual([]);
  });

  test("the default path is hold.js, widget.js and its worker alone", async () => {
    const site = await startSite({ gate: { challenge: [work({ bits: 4 }), icons()] } });
    const page = await newPage();
    const scripts = new Set();
    page.on("request", (request) => request.url().endsWith(".js") && scripts.add(basename(request.url())));
    await page.goto(site.url);
    await reach(page, "solved");
    scripts.delete("worker.js");
    expect([...scripts].sort()).toEqual(["hold.js", "widget.js"]);
  });

  test.each([
    ["cannot be fetched", icons()],
    ["is unknown", { ...word(), name: "own", presentation: { view: "constructor" } }],
  ])("if one %s, the next kind takes over", async (_, kind) => {
    const site = await startSite({ gate: { challenge: [kind, word()], rateLimit: { alternativeWait: 0 } } });
    const page = await newPage();
    await page.route(/parts\/icons/, (route) => route.abort());
    await page.goto(site.url);
    await answerField(page).fill("sesame");
    expect([await send(page), site.posts[0].verdict.kind]).toEqual(["ok", word().name]);
  });

  test("a kind with text of its own is offered, and shown, in the page's language", async () => {
    const { page } = await visit({ gate: { challenge: [word(), slide()] }, root: 'lang="de"' });
    await page.getByRole("button", { name: "Puzzleteil schieben" }).click();
    await page.getByRole("slider", { name: "Schieben Sie das Teil in die passende Lücke" }).waitFor();
    expect(await page.locator("[part=step]").first().getAttribute("aria-label")).toBe("Nach links");
  });

  test("one is found by the presentation's name, and can say why it fails", async () => {
    const script = `import { registerView } from "/captcha/widget.js";
      registerView("broken", ({ fail }) => fail("expired"));`;
    const challenge = [{ ...word(), name: "own", presentation: { view: "broken" } }, word()];
    const { page } = await visit({ gate: { challenge }, page: ownScript, routes: { "/own.js": script } });
    await answerField(page).waitFor();
    expect(await page.getByRole("status").textContent()).toBe("The check has expired. Please try again.");
  });
});
