import { cpSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { SERVER } from "../../src/locales/en.ts";
import { solveWork } from "../../src/solver/index.ts";
import { accessibilityFaults } from "../support/axe.ts";
import { describeBrowser, reach, tokenIn } from "../support/browser.ts";
import { SECRET } from "../support/gates.ts";
import { ensureInstalled, packLibrary } from "../support/install.ts";
import { freePort, run, start } from "../support/run.ts";

const EXAMPLE = resolve("examples/next");

/** Puts the packed library where npm would. Its own dependencies are found in the checkout. */
async function installLibrary(scratch) {
  const target = join(EXAMPLE, "node_modules/postern");
  rmSync(target, { recursive: true, force: true });
  mkdirSync(target);
  await run("tar", ["-xzf", await packLibrary(scratch), "-C", target, "--strip-components=1"]);
  for (const name of Object.keys(JSON.parse(await run("npm", ["pkg", "get", "dependencies"])))) {
    cpSync(join("node_modules", name), join(target, "node_modules", name), { recursive: true });
  }
}

describeBrowser("a standalone production build of Next.js", (newPage) => {
  let scratch = "";
  let server = null;
  let url = "";

  beforeAll(async () => {
    scratch = mkdtempSync(join(tmpdir(), "postern-next-"));
    await ensureInstalled(EXAMPLE);
    await installLibrary(scratch);
    const env = { ...process.env, NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1", POSTERN_SECRET: "" };
    await run("npm", ["run", "build"], { cwd: EXAMPLE, env });
    // Away from the checkout, it has only what Next.js put into it.
    cpSync(join(EXAMPLE, ".next/standalone"), join(scratch, "app"), { recursive: true });
    const port = await freePort();
    url = `http://127.0.0.1:${port}`;
    server = start(process.execPath, [join(scratch, "app/server.js")], {
      env: { ...env, POSTERN_SECRET: SECRET, PORT: String(port), HOSTNAME: "127.0.0.1" },
    });
    await server.until(() => fetch(url));
  }, 600_000);

  afterAll(async () => {
    await server?.stop("SIGKILL");
    rmSync(scratch, { recursive: true, force: true });
  });

  async function open(path) {
    const page = await newPage();
    page.setDefaultTimeout(30_000);
    const complaints = [];
    page.on("console", (line) => ["warning", "error"].includes(line.type()) && complaints.push(line.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    return { page, complaints, response: await page.goto(url + path) };
  }

  async function submit(form, text, reply) {
    await form.getByRole("textbox").first().fill(text);
    await form.locator("[type=submit]").click();
    await expect.poll(() => form.locator("output").textContent(), { timeout: 30_000 }).toBe(reply);
  }

  test("two profiles each send both forms of one cached page twice", async () => {
    for (const name of ["ada", "grace"]) {
      const { page, complaints, response } = await open("/");
      expect(response.headers()["x-nextjs-cache"]).toBe("HIT");
      expect(await response.text()).not.toContain("captcha_token");
      const [contact, subscribe] = await page.locator("form").all();
      await reach(contact, "solved");
      for (const round of [1, 2]) {
        await submit(contact, `${name} ${round}`, `Sent: ${name} ${round}`);
        await submit(subscribe, `${name}${round}@example.test`, `Subscribed: ${name}${round}@example.test`);
      }
      expect(await accessibilityFaults(page)).toEqual([]);
      expect(complaints).toEqual([]);
    }
    expect(server.output()).not.toContain("postern:");
  }, 180_000);

  test("a server action refuses a pass that it has seen", async () => {
    const { page } = await open("/");
    const form = page.locator("form").last();
    await reach(form, "solved");
    const pass = await tokenIn(form);
    await submit(form, "a@example.test", "Subscribed: a@example.test");
    await form.locator("postern-captcha").evaluate((widget, pass) => widget.reset({ pass, expiresIn: 60 }), pass);
    await submit(form, "b@example.test", SERVER.spent);
  });

  test("a server action remembers a visitor, and the page then leaves the widget out", async () => {
    const { page, complaints } = await open("/guestbook");
    const form = page.locator("form");
    await reach(form, "solved");
    await submit(form, "Ada", "Thank you, Ada.");
    expect(await page.context().cookies()).toMatchObject([{ httpOnly: true, sameSite: "Lax", path: "/" }]);
    await page.reload();
    expect(await page.locator("postern-captcha").count()).toBe(0);
    await submit(form, "Grace", "Thank you, Grace.");
    expect(complaints).toEqual([]);
  });

  test("a route handler takes a token once", async () => {
    const issued = await fetch(`${url}/captcha?action=contact`);
    expect(issued.headers.get("cache-control")).toContain("no-store");
    const challenge = await issued.json();
    const body = new URLSearchParams({ captcha_token: challenge.token, captcha_answer: await solveWork(challenge) });
    await new Promise((resolve) => setTimeout(resolve, (challenge.wait ?? 0) * 1000));
    const post = () => fetch(`${url}/api/contact`, { method: "POST", body });
    expect((await post()).status).toBe(200);
    expect(await (await post()).json()).toMatchObject({ reason: "spent" });
  });

  test("pictures are drawn with the bundled font", async () => {
    const challenge = await (await fetch(`${url}/captcha?kind=image`)).json();
    expect(challenge.image).toMatch(/^data:image\/\w+;base64,.{1000}/);
  });
});
