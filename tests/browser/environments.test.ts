import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { auto, image, work } from "../../src/index.ts";
import { answerFor } from "../../src/testing/index.ts";
import { describeBrowser, form, html, reach, send, startSite, typeAnswer, visitor } from "../support/browser.ts";
import { listen } from "../support/http.ts";

const STRICT = {
  "content-security-policy": "default-src 'self'; require-trusted-types-for 'script'; trusted-types postern",
};
const LIGHT = { challenge: auto({ minBits: 10 }) };

/** The place that is held fits a prompt of one line, and whether the usual one wraps depends on the system's font. */
const withShortPrompt = (kind) => ({
  ...kind,
  create: async (context) => ({ ...(await kind.create(context)), prompt: "Type this" }),
});

const recordViolations = () => {
  globalThis.violations = [];
  addEventListener("securitypolicyviolation", (event) => violations.push(event.violatedDirective));
};

describeBrowser("the widget's surroundings", (newPage) => {
  const visit = visitor(newPage);

  test("the default gate passes under a strict policy, over plain HTTP, in workers, with no cookie and no third party", async () => {
    const site = await startSite({ headers: STRICT });
    const page = await newPage();
    const origin = site.url.replace("127.0.0.1", "shop.test");
    const [requested, workers] = [new Set(), []];
    page.context().on("request", (request) => requested.add(request.url()));
    page.on("worker", (worker) => workers.push(worker.url()));
    await page.addInitScript(recordViolations);
    await page.goto(origin);
    await reach(page, "solved");
    expect(await page.evaluate(() => [isSecureContext, violations])).toEqual([false, []]);
    expect(workers[0]).toBe(`${origin}/captcha/worker.js`);
    expect([...requested].filter((url) => !url.startsWith(origin))).toEqual([]);

    const scripts = [...new Set([...requested, ...workers])].filter((url) => url.endsWith(".js"));
    const sizeOf = async (url) => gzipSync(await (await site.gate.fetch(new Request(url))).arrayBuffer()).length;
    const sizes = await Promise.all(scripts.map(sizeOf));
    expect(scripts.map((url) => url.split("/").at(-1)).sort()).toEqual(["hold.js", "widget.js", "worker.js"]);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(14_000);
    expect(await send(page)).toBe("ok");
    expect(await page.context().cookies()).toEqual([]);
  });

  test("a picture and its sound break no rule of a strict policy", async () => {
    const { page } = await visit({ gate: { challenge: image() }, headers: STRICT }, { before: recordViolations });
    await page.locator("img").evaluate((img) => img.decode());
    await page.getByRole("button", { name: "Listen instead" }).click();
    await page.getByRole("button", { name: "Play the sound" }).click();
    await expect.poll(() => page.locator("audio").evaluate((sound) => sound.currentTime)).toBeGreaterThan(0);
    expect(await page.evaluate(() => violations)).toEqual([]);
  });

  test.each([
    ["workers", "delete globalThis.Worker", {}],
    ["workers and WebAssembly", "delete globalThis.Worker; delete globalThis.WebAssembly", {}],
    ["leave to start workers or compile", "", { "content-security-policy": "default-src 'self'; worker-src 'none'" }],
  ])("it passes without %s", async (_name, before, headers) => {
    const { page } = await visit({ gate: LIGHT, headers }, { before });
    expect(await send(page)).toBe("ok");
  });

  test("if no solver can run at all, another kind takes over", async () => {
    const site = await startSite({ gate: { ...LIGHT, rateLimit: { alternativeWait: 0 } } });
    const page = await newPage();
    await page.addInitScript("delete globalThis.Worker");
    await page.route(/slices/, (route) => route.abort());
    await page.goto(site.url);
    await typeAnswer(page, site.answer);
    expect(await send(page)).toBe("ok");
  });

  test("the page gets its turns while the work runs on the main thread", async () => {
    const gate = { challenge: work({ bits: 24, puzzles: 128 }) };
    const { page, widget } = await visit({ gate }, { before: "delete globalThis.Worker" });
    await reach(page, "working");
    await page.getByLabel("Comment").pressSequentially("still typing");
    expect([await page.getByLabel("Comment").inputValue(), await widget.getAttribute("state")]).toEqual([
      "still typing",
      "working",
    ]);
  });

  test.each([
    ["work", LIGHT, "solved"],
    ["a picture", { challenge: withShortPrompt(image()) }, "ready"],
  ])("nothing shifts while %s loads", async (_name, gate, state) => {
    const before = () => {
      globalThis.shifts = [];
      new PerformanceObserver((list) => shifts.push(...list.getEntries().map(({ value }) => value))).observe({
        type: "layout-shift",
      });
    };
    const late = () => new Promise((resolve) => setTimeout(resolve, 300));
    const site = await startSite({ gate, routes: { "/captcha/widget.js": late, "/captcha": late } });
    const page = await newPage();
    await page.addInitScript(before);
    await page.goto(site.url, { waitUntil: "commit" });
    const top = async () => (await page.getByRole("button", { name: "Send" }).boundingBox()).y;
    const first = await top();
    await reach(page, state);
    await page.waitForTimeout(300);
    expect(await top()).toBe(first);
    // Parts may move within the widget's own box; browsers call a total under 0.1 good.
    expect(await page.evaluate(() => shifts.reduce((sum, value) => sum + value, 0))).toBeLessThan(0.005);
  });

  test("a page restored from the back-forward cache drops its spent pass", async () => {
    const { site, page } = await visit({ gate: LIGHT });
    await reach(page, "solved");
    await site.gate.verify({ token: await page.locator("[name=captcha_token]").inputValue() });
    // The driver cannot follow a page into that cache, so the test sends the event of a return from it.
    await page.evaluate(() => dispatchEvent(new PageTransitionEvent("pageshow", { persisted: true })));
    expect(await send(page)).toBe("ok");
  });

  test("a listed origin passes across origins; any other sees an error", async () => {
    const origins = (origin) => new URL(origin).hostname === "www.shop.test";
    const site = await startSite({ gate: { ...LIGHT, origins } });
    const api = site.url.replace("127.0.0.1", "api.test");
    const markup = `<script type="module" src="${api}/captcha/widget.js"></script><postern-captcha></postern-captcha>`;
    const pages = await listen(() => html(form(markup)));
    const page = await newPage();
    const workers = [];
    page.on("worker", (worker) => workers.push(worker));
    await page.goto(pages.replace("127.0.0.1", "www.shop.test"));
    await reach(page, "solved");
    expect(workers.length).toBeGreaterThan(0);
    expect((await site.gate.verify({ token: await page.locator("[name=captcha_token]").inputValue() })).ok).toBe(true);
    await page.goto(pages.replace("127.0.0.1", "other.test"));
    await reach(page, "error");
  });

  test.each(["server", "both"])(
    "without scripts, render: %s has a new challenge and sound, and passes",
    async (render) => {
      const gate = { rateLimit: { alternativeWait: 0 } };
      const { site, page } = await visit(
        { gate, html: { render }, headers: STRICT },
        { context: { javaScriptEnabled: false } },
      );
      const shown = () => page.locator("img:visible").getAttribute("src");
      const answer = async () => answerFor(site.gate, await page.locator(":checked").getAttribute("value"));
      const first = await shown();
      await page.getByLabel("Comment").fill("kept");
      await page.locator("label:visible", { hasText: "New challenge" }).click();
      expect(await shown()).not.toBe(first);
      await page.locator("[name=captcha_answer]").fill(await answer());
      expect(await send(page)).toBe("ok");
      expect(site.posts[0].fields.get("comment")).toBe("kept");

      await page.goto(site.url);
      await page.locator(":checked").focus();
      for (let i = 0; i < 3; i++) await page.keyboard.press("ArrowDown");
      const sound = await fetch(site.url + (await page.locator("audio:visible").getAttribute("src")));
      expect(sound.headers.get("content-type")).toBe("audio/wav");
      await page.locator("[name=captcha_answer]").fill(await answer());
      expect(await send(page)).toBe("ok");
      expect(site.posts[1].verdict.kind).toBe("audio");
    },
  );
});

describeBrowser(
  "a browser with its compiler and WebAssembly off",
  (newPage) => {
    test("passes, in workers", async () => {
      const { page } = await visitor(newPage)({ gate: { challenge: auto({ minBits: 6 }) } });
      expect(await page.evaluate(() => typeof WebAssembly)).toBe("undefined");
      expect(await send(page)).toBe("ok");
    });
  },
  { args: ["--js-flags=--jitless --no-expose-wasm"] },
);
