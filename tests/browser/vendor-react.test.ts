import { build } from "esbuild";
import { expect, test } from "vitest";
import { describeBrowser, typeAnswer } from "../support/browser.ts";
import { ONCE, siteVisitor } from "../support/site-page.ts";

const PRELUDE = `
  import { createElement as h, createRef, StrictMode, useEffect } from "react";
  import { createRoot } from "react-dom/client";
  const { sitekey, server } = document.querySelector("#root").dataset;
  const root = createRoot(document.querySelector("#root"));
  const ref = createRef();
  const done = (pass) => void (window.pass = pass);
  const show = (tree) => root.render(h(StrictMode, null, tree));
  Object.assign(window, { ref, root });`;

const ROOT = '<div id="root" data-sitekey="SITEKEY" data-server="SERVER"></div><script src="/app.js"></script>';

describeBrowser("unmodified React wrappers", (newPage) => {
  async function mount(tag, code, settings) {
    const stdin = { contents: PRELUDE + code, resolveDir: process.cwd() };
    const { outputFiles } = await build({ stdin, bundle: true, write: false });
    return siteVisitor(newPage)(tag + ROOT, { script: outputFiles[0].text, settings });
  }

  async function expectOnePass({ page, global, spend, errors }, path, more = {}) {
    expect(await spend(await global("pass"), path)).toMatchObject({ ...ONCE, ...more });
    await page.evaluate(() => window.root.unmount());
    expect(errors).toEqual([]);
  }

  const RECAPTCHA = '<script src="SERVER/recaptcha/api.js?render=explicit"></script>';

  test("react-google-recaptcha, as a checkbox", async () => {
    const code = `import Captcha from "react-google-recaptcha"; show(h(Captcha, { sitekey, onChange: done }));`;
    const visit = await mount(RECAPTCHA, code);
    await visit.page.getByRole("checkbox").click();
    await expectOnePass(visit);
  });

  test("react-google-recaptcha, invisible, with a picture", async () => {
    const code = `import Captcha from "react-google-recaptcha";
      show([h(Captcha, { key: 1, sitekey, ref, size: "invisible" }),
        h("button", { key: 2, onClick: () => ref.current.executeAsync().then(done) }, "Go")]);`;
    const visit = await mount(RECAPTCHA, code, { challenge: "image" });
    await visit.page.getByRole("button", { name: "Go" }).click();
    await typeAnswer(visit.page.getByRole("dialog"), visit.answer);
    await expectOnePass(visit);
  });

  test("react-google-recaptcha-v3", async () => {
    const code = `import { GoogleReCaptcha, GoogleReCaptchaProvider } from "react-google-recaptcha-v3";
      root.render(h(GoogleReCaptchaProvider, { reCaptchaKey: sitekey },
        h(GoogleReCaptcha, { action: "login", onVerify: done })));`;
    const tag = '<script id="google-recaptcha-v3" src="SERVER/recaptcha/api.js?render=SITEKEY"></script>';
    await expectOnePass(await mount(tag, code), undefined, { action: "login" });
  });

  test("@hcaptcha/react-hcaptcha", async () => {
    const code = `import Captcha from "@hcaptcha/react-hcaptcha";
      show(h(Captcha, { sitekey, scriptSource: server + "/1/api.js", sentry: false, onVerify: done }));`;
    const visit = await mount("", code);
    await visit.page.getByRole("checkbox").click();
    await expectOnePass(visit, "/siteverify");
  });

  const TURNSTILE = '<script id="cf-turnstile-script" src="SERVER/turnstile/v0/api.js?render=explicit"></script>';
  const turnstile = (options) => `import { Turnstile } from "@marsidev/react-turnstile";
    show(h(Turnstile, { siteKey: sitekey, injectScript: false, options: ${JSON.stringify(options)}, onSuccess: done }));`;

  test("@marsidev/react-turnstile", async () => {
    const visit = await mount(TURNSTILE, turnstile({ action: "buy", cData: "cart-7" }));
    await expectOnePass(visit, "/turnstile/v0/siteverify", { action: "buy", cdata: "cart-7" });
  });

  test.each(["normal", "invisible"])("@marsidev/react-turnstile has room for a picture at size %s", async (size) => {
    const visit = await mount(TURNSTILE, turnstile({ size }), { challenge: "image" });
    const room = visit.page.locator(size === "normal" ? "#root" : "dialog");
    await room.locator("img").waitFor();
    expect((await room.boundingBox()).height).toBeGreaterThan(150);
    await typeAnswer(room, visit.answer);
    await expectOnePass(visit, "/turnstile/v0/siteverify");
  });
});
