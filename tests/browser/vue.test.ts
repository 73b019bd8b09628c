import { build } from "esbuild";
import { expect, test } from "vitest";
import { accessibilityFaults } from "../support/axe.ts";
import { describeBrowser, reach, tokenIn, typeAnswer, visitor } from "../support/browser.ts";
import { SECRET, word } from "../support/gates.ts";
import { startApp } from "../support/run.ts";

const FIXTURE = `
  import { Captcha } from "postern/vue";
  import { createApp, h, reactive, ref } from "vue";
  const props = reactive({ action: "login", strings: { solved: "Thanks" } });
  const shown = ref(true);
  const handle = ref();
  const events = [];
  const listeners = { onSolved: (pass) => events.push(pass), onError: ({ reason }) => events.push(reason) };
  createApp(() => shown.value && h(Captcha, { ...props, ...listeners, ref: handle })).mount("#root");
  Object.assign(window, { props, shown, handle, events, early: handle.value.execute().catch(() => {}) });`;

function complaintsOf(page) {
  const complaints = [];
  page.on("console", (line) => ["warning", "error"].includes(line.type()) && complaints.push(line.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  return complaints;
}

describeBrowser("the Vue component", (newPage) => {
  test("the example hydrates without a warning, and can be sent twice", async () => {
    const url = await startApp(["examples/vue/server.js"], { env: { POSTERN_SECRET: SECRET } });
    expect(await (await fetch(url)).text()).toContain('<postern-captcha action="sign"></postern-captcha>');
    const page = await newPage();
    const complaints = complaintsOf(page);
    await page.goto(url);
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

  async function mount() {
    const stdin = { contents: FIXTURE, resolveDir: process.cwd() };
    const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
    return visitor(newPage)({
      gate: { challenge: word() },
      page: () => '<form id="root"></form><form id="other"></form><script type="module" src="/app.js"></script>',
      routes: { "/app.js": outputFiles[0].text },
    });
  }

  test("gives its pass to the emit, the ref and the form, until it is reset", async () => {
    const { page, site } = await mount();
    await typeAnswer(page, "sesame");
    const pass = await page.evaluate("early");
    expect(await page.evaluate("[events, handle.value.getResponse()]")).toEqual([[pass], pass]);
    expect(await tokenIn(page)).toBe(pass);
    expect(await site.gate.verify({ token: pass, action: "login" })).toMatchObject({ ok: true });
    await page.evaluate("handle.value.reset()");
    expect(await tokenIn(page)).toBe("");
    await page.evaluate("handle.value.reset({ pass: 'renewed', expiresIn: 60 })");
    expect(await tokenIn(page)).toBe("renewed");
  });

  test("follows its props, and keeps its pass", async () => {
    const { page, widget } = await mount();
    await typeAnswer(page, "sesame");
    await widget.getByText("Thanks").waitFor();
    await page.evaluate("props.strings.solved = 'Cheers'; props.name = 'proof'");
    await widget.getByText("Cheers").waitFor();
    expect(await page.locator("input[name=proof]").inputValue()).toBe(await page.evaluate("early"));
    await page.evaluate("Object.assign(props, { form: 'other', disabled: true, lang: 'de' })");
    expect(await widget.evaluate((node) => [node.form.id, node.matches(":disabled")])).toEqual(["other", true]);
    await page.evaluate("Object.assign(props, { form: undefined, disabled: false, lang: undefined })");
    expect(await widget.evaluate((node) => node.getAttributeNames().sort())).toEqual(["action", "name", "state"]);
  });

  test("leaves nothing behind, and works when mounted again", async () => {
    const { page } = await mount();
    await reach(page, "ready");
    await page.evaluate("shown.value = false");
    expect(await page.locator("[name=captcha_token]").count()).toBe(0);
    await page.evaluate("shown.value = true");
    await typeAnswer(page, "sesame");
    await page.getByText("Thanks").waitFor();
    expect(await page.evaluate("events")).toEqual([await tokenIn(page)]);
    await page.evaluate("props.endpoint = '/nowhere'");
    await expect.poll(() => page.evaluate("events.at(-1)")).toBe("offline");
  });
});
