import { describe, expect, test } from "vitest";
import { hcaptcha, recaptcha, textCaptcha, turnstile } from "../../src/providers/index.ts";
import { describeBrowser, html, reach, send, visitor } from "../support/browser.ts";
import { listen } from "../support/http.ts";
import { hang, mockVendor, vendorScript, withStatus } from "../support/vendors.ts";

const headers = { "content-security-policy": "default-src 'none'; script-src 'nonce-abc'" };
const javascript = (text) => new Response(text, { headers: { "content-type": "text/javascript" } });
const SILENT = "return new Promise(() => {})";

const SCORE = ["reCAPTCHA v3", recaptcha, { mode: "score" }, "grecaptcha", "login"];
const WIDGETS = [
  ["reCAPTCHA invisible", recaptcha, { mode: "invisible" }, "grecaptcha", "none"],
  ["hCaptcha invisible", hcaptcha, { mode: "invisible" }, "hcaptcha", "none"],
  ["Turnstile invisible", turnstile, { mode: "invisible" }, "turnstile", "login"],
];
const ENTERPRISE = ["Enterprise", recaptcha, { enterprise: true }, "grecaptcha.enterprise", "login"];

describeBrowser("hosted providers in a plain form", (newPage) => {
  test("while TextCaptcha is down, failOpen asks the visitor nothing", async () => {
    const { url } = await mockVendor(withStatus(503));
    const challenge = textCaptcha({ url, failOpen: true, onSourceError() {} });
    const { site, page } = await visitor(newPage)({ gate: { challenge } });
    await reach(page, "solved");
    expect([await send(page), site.posts[0].verdict.signals]).toEqual(["ok", ["unverified"]]);
  });

  /** `script(text)` makes the reply for the vendor's script. */
  async function open([, factory, mode, path], { execute, script = javascript, submitTimeout = 60 } = {}) {
    const posts = [];
    const vendor = await mockVendor(() => script(vendorScript(path, provider.field, execute)));
    const provider = factory({ ...vendor.options, ...mode, submitTimeout });
    const url = await listen(async (request) => {
      if (request.method === "POST") {
        const fields = await request.formData();
        posts.push({ tokens: fields.getAll(provider.field).filter(Boolean), button: fields.get("submit") });
        // The page stays, so that it can be sent again.
        return new Response(null, { status: 204 });
      }
      const markup = provider.html({ action: "login", nonce: "abc" });
      return html(`<form method="post">${markup}<button name="submit" value="send">Send</button></form>`, headers);
    });
    const page = await newPage();
    await page.goto(url, { waitUntil: "commit" });
    return { page, posts, button: page.getByRole("button", { name: "Send" }) };
  }

  describe.each([SCORE, ENTERPRISE, ...WIDGETS].map((row) => [row[0], row]))("%s", (_, row) => {
    test("each submit carries a fresh token and its button", async () => {
      const { posts, button } = await open(row);
      for (const count of [1, 2]) {
        await button.click();
        await expect.poll(() => posts[count - 1]).toEqual({ tokens: [`token-${row[4]}-${count}`], button: "send" });
      }
    });

    test.each([
      ["is blocked", { script: () => new Response(null, { status: 403 }) }],
      ["throws", { execute: "throw new Error('broken')" }],
      ["reports an error", { execute: "params?.['error-callback'](); return Promise.reject()" }],
      ["never loads", { script: hang, submitTimeout: 0.2 }],
      ["never calls back", { execute: SILENT, submitTimeout: 0.2 }],
    ])("the form is sent when the script %s", async (_, options) => {
      const { posts, button } = await open(row, options);
      await button.click();
      await expect.poll(() => posts).toEqual([{ tokens: [], button: "send" }]);
      expect(await button.isEnabled()).toBe(true);
    });
  });

  const FRAME = `document.body.append(window.frame ??= Object.assign(document.createElement("iframe"), { src: "/bframe" }))`;
  describe.each([
    [WIDGETS[0], FRAME, "frame.remove()"],
    [WIDGETS[1], "params['open-callback']()", "params['close-callback']()"],
    [WIDGETS[2], "params['before-interactive-callback']()", "params['timeout-callback']()"],
  ])("a pop-up (%#)", (row, execute, dismiss) => {
    async function popUp(submitTimeout) {
      const opened = await open(row, { execute, submitTimeout });
      await opened.page.waitForLoadState();
      await opened.button.dblclick();
      await expect.poll(() => opened.page.evaluate("window.executions")).toBe(1);
      await opened.page.waitForTimeout(400);
      return opened;
    }

    test("may be solved after the deadline, and a double click sends once", async () => {
      const { page, posts } = await popUp(0.1);
      await page.evaluate("solve()");
      await expect.poll(() => posts).toEqual([{ tokens: [`token-${row[4]}-1`], button: "send" }]);
    });

    test("that is dismissed lets the form go on", async () => {
      const { page, posts } = await popUp(0.1);
      await page.evaluate(dismiss);
      await expect.poll(() => posts).toEqual([{ tokens: [], button: "send" }]);
    });

    test("that is dismissed opens again on a new press", async () => {
      const { page, button } = await popUp(60);
      await page.evaluate(dismiss);
      await button.click();
      await expect.poll(() => page.evaluate("window.executions")).toBe(2);
    });
  });

  test("a gate renders a provider and accepts its token", async () => {
    const vendor = await mockVendor(({ method, form }) =>
      method === "GET"
        ? javascript(vendorScript("grecaptcha", "g-recaptcha-response"))
        : Response.json({ success: form.response === "token-default-1", score: 0.9, action: "default" }),
    );
    const gate = { challenge: recaptcha({ ...vendor.options, mode: "score" }) };
    const { page, site } = await visitor(newPage)({ gate, headers, html: { nonce: "abc" } });
    expect(await send(page)).toBe("ok");
    expect(site.posts[0].verdict).toMatchObject({ kind: "recaptcha", score: 0.9 });
  });
});
