import { expect, test } from "vitest";
import { image, work } from "../../src/index.ts";
import { form, startSite } from "../support/browser.ts";
import { describeEngines } from "../support/engines/suite.ts";

const STRICT = { "content-security-policy": "default-src 'self'" };
const MEMORY_HARD = { algorithm: "argon2id", puzzles: 12, bits: 2 };

/** Runs ahead of the widget, and notes what it and its workers do. */
function watch() {
  const seen = { violations: [], progress: [], fromWorkers: 0, withModule: 0 };
  window.seen = seen;
  document.addEventListener("securitypolicyviolation", (event) => seen.violations.push(event.blockedURI));
  document.addEventListener("postern-progress", (event) => seen.progress.push(event.detail.progress), true);
  window.Worker = class extends Worker {
    constructor(...given) {
      super(...given);
      this.addEventListener("message", ({ data }) => data.length && seen.fromWorkers++);
    }
    postMessage([job, index, compiled]) {
      if (compiled?.module) seen.withModule++;
      super.postMessage([job, index, compiled]);
    }
  };
}

describeEngines("work in the widget", (open, engine) => {
  /** Opens a form and starts its widget. `before` is further script for the page. */
  async function visit(challenge, { headers, before = "", routes } = {}) {
    const site = await startSite({
      gate: { challenge },
      headers,
      page: (widget) => `<script src="/watch.js"></script>${form(widget)}`,
      routes: { "/watch.js": `(${watch})(); ${before}`, ...routes },
    });
    const browser = await open(site.url);
    await browser.type("[name=comment]", "Hello");
    return { site, browser };
  }

  async function expectPass({ site, browser }) {
    const state = () => browser.run(() => document.querySelector("postern-captcha").getAttribute("state"));
    await expect.poll(state, { timeout: 45_000 }).toBe("solved");
    const seen = await browser.run(() => ({
      ...window.seen,
      loadedArgon2: performance.getEntriesByType("resource").some(({ name }) => name.includes("/parts/solve-")),
    }));
    await browser.click("form > button");
    await expect.poll(() => browser.run(() => document.querySelector("#result")?.textContent)).toBe("ok");
    expect(site.posts.map(({ verdict }) => verdict)).toMatchObject([{ ok: true, kind: "work" }]);
    return seen;
  }

  const steps = (count) => Array.from({ length: count }, (_, step) => (step + 1) / count);

  test("memory-hard work is done by workers under a strict CSP, with real progress", async () => {
    const seen = await expectPass(await visit(work(MEMORY_HARD), { headers: STRICT }));
    // Twelve puzzles, then the four of the proof. In WebKit, all but the first of each come with their module.
    const withModule = engine === "WebKit" ? 14 : 0;
    expect(seen).toEqual({ violations: [], progress: steps(16), fromWorkers: 16, withModule, loadedArgon2: true });
  });

  test("SHA-256 work loads nothing of Argon2", async () => {
    const seen = await expectPass(await visit(work({ puzzles: 8, bits: 12 }), { headers: STRICT }));
    const withModule = engine === "WebKit" ? 7 : 0;
    expect(seen).toEqual({ violations: [], progress: steps(8), fromWorkers: 8, withModule, loadedArgon2: false });
  });

  test("without workers, the page does memory-hard work itself", async () => {
    const seen = await expectPass(await visit(work(MEMORY_HARD), { before: "delete window.Worker;" }));
    expect(seen).toMatchObject({ progress: steps(16), fromWorkers: 0 });
  });

  const withoutWasm = (request) =>
    new URL(request.url).search
      ? undefined
      : new Response('delete self.WebAssembly; import("/captcha/worker.js?real");', {
          headers: { "content-type": "text/javascript" },
        });

  test.each([
    ["no WebAssembly", { before: "delete window.WebAssembly;", routes: { "/captcha/worker.js": withoutWasm } }],
    ["no workers, and a CSP that blocks WebAssembly", { before: "delete window.Worker;", headers: STRICT }],
  ])("with %s, memory-hard work gives way to another kind", async (_, setting) => {
    // Work of this size could not be finished, so only a refusal leads on.
    const { site } = await visit([work({ algorithm: "argon2id", bits: 24 }), image()], setting);
    await expect.poll(() => site.issued.map(({ kind }) => kind)).toEqual(["work", "image"]);
  });
});
