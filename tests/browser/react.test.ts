import { build } from "esbuild";
import { expect, test } from "vitest";
import { accessibilityFaults } from "../support/axe.ts";
import { describeBrowser, reach, startSite, tokenIn, typeAnswer } from "../support/browser.ts";
import { SECRET, word } from "../support/gates.ts";
import { startApp } from "../support/run.ts";

const FIXTURE = `
  import { Captcha } from "postern/react";
  import { createElement as h, createRef, StrictMode, useEffect } from "react";
  import { flushSync } from "react-dom";
  import { hydrateRoot } from "react-dom/client";
  import { renderToString } from "react-dom/server";
  const handle = createRef();
  const events = [];
  function App({ shown = true, ...props }) {
    useEffect(() => void (window.early ??= handle.current.execute().catch(() => {})), []);
    const listeners = { onSolved: (pass) => events.push(pass), onError: ({ reason }) => events.push(reason) };
    const fixed = { action: "login", className: "wide", strings: { solved: "Thanks" }, ref: handle };
    return shown && h(Captcha, { ...fixed, ...listeners, ...props });
  }
  const tree = (props) => h(StrictMode, null, h(App, props));
  const form = document.querySelector("#root");
  form.innerHTML = renderToString(tree());
  if (location.hash === "#late") await import("/captcha/widget.js");
  const root = hydrateRoot(form, tree());
  Object.assign(window, { handle, events, show: (props) => flushSync(() => root.render(tree(props))) });`;

describeBrowser("the React component", (newPage) => {
  async function open(url) {
    const page = await newPage();
    const complaints = [];
    page.on("console", (line) => ["warning", "error"].includes(line.type()) && complaints.push(line.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    await page.goto(url);
    return { page, complaints, widget: page.locator("postern-captcha") };
  }

  async function mount(hash = "") {
    const stdin = { contents: FIXTURE, resolveDir: process.cwd() };
    const { outputFiles } = await build({ stdin, bundle: true, format: "esm", external: ["/captcha/*"], write: false });
    const site = await startSite({
      gate: { challenge: word() },
      page: () => '<form id="root"></form><form id="other"></form><script type="module" src="/app.js"></script>',
      routes: { "/app.js": outputFiles[0].text },
    });
    return { site, ...(await open(site.url + hash)) };
  }

  test("the example hydrates without a warning, and its form action can be sent twice", async () => {
    const url = await startApp(["--import=tsx", "examples/react/server.js"], { env: { POSTERN_SECRET: SECRET } });
    expect(await (await fetch(url)).text()).toContain('<postern-captcha action="sign"></postern-captcha>');
    const { page, complaints } = await open(url);
    await reach(page, "solved");
    for (const name of ["Ada", "Grace"]) {
      await page.getByLabel("Your name").fill(name);
      await page.getByRole("button", { name: "Sign" }).click();
      await expect.poll(() => page.locator("output").textContent()).toBe(`Thank you, ${name}.`);
    }
    expect(await page.locator("[name=captcha_token]").count()).toBe(1);
    expect(await accessibilityFaults(page)).toEqual([]);
    expect(complaints).toEqual([]);
  });

  test.each([
    ["before", ""],
    ["after", "#late"],
  ])("hydrated %s the widget loads, gives one pass to the callback, the ref and the form", async (_when, hash) => {
    const { page, site, complaints } = await mount(hash);
    await typeAnswer(page, "sesame");
    const pass = await page.evaluate("early");
    expect(await page.evaluate("[events, handle.current.getResponse()]")).toEqual([[pass], pass]);
    expect(await tokenIn(page)).toBe(pass);
    expect(await site.gate.verify({ token: pass, action: "login" })).toMatchObject({ ok: true });
    await page.evaluate("handle.current.reset()");
    expect(await tokenIn(page)).toBe("");
    await page.evaluate("handle.current.reset({ pass: 'renewed', expiresIn: 60 })");
    expect(await tokenIn(page)).toBe("renewed");
    expect(complaints).toEqual([]);
  });

  test("follows its props, and keeps its pass", async () => {
    const { page, widget, complaints } = await mount();
    await typeAnswer(page, "sesame");
    await widget.getByText("Thanks").waitFor();
    await page.evaluate("show({ strings: { solved: 'Cheers' }, name: 'proof' })");
    await widget.getByText("Cheers").waitFor();
    expect(await page.locator("input[name=proof]").inputValue()).toBe(await page.evaluate("early"));
    await page.evaluate("show({ form: 'other', disabled: true, lang: 'de' })");
    expect(await widget.evaluate((node) => [node.form.id, node.matches(":disabled")])).toEqual(["other", true]);
    await page.evaluate("show({ disabled: false })");
    expect(await widget.evaluate((node) => node.getAttributeNames().sort())).toEqual(["action", "class", "state"]);
    expect(complaints).toEqual([]);
  });

  test("mounted, unmounted and mounted under StrictMode, is one working widget with one field", async () => {
    const { page, site, widget, complaints } = await mount();
    await reach(page, "ready");
    expect(site.issued).toHaveLength(1);
    await page.evaluate("show({ shown: false })");
    expect(await page.locator("[name=captcha_token]").count()).toBe(0);
    await page.evaluate("show()");
    await typeAnswer(page, "sesame");
    await widget.getByText("Thanks").waitFor();
    expect(await page.evaluate("events")).toEqual([await tokenIn(page)]);
    expect(complaints).toEqual([]);
    await page.evaluate("show({ endpoint: '/nowhere' })");
    await expect.poll(() => page.evaluate("events.at(-1)")).toBe("offline");
  });
});
