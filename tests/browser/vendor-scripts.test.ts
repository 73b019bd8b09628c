import { expect, test } from "vitest";
import { accessibilityFaults } from "../support/axe.ts";
import { describeBrowser, form, reach, send, typeAnswer } from "../support/browser.ts";
import { ONCE, siteVisitor } from "../support/site-page.ts";

const VENDORS = [
  ["/recaptcha/api.js", "g-recaptcha", "/recaptcha/api/siteverify", "g-recaptcha-response"],
  ["/recaptcha/enterprise.js", "g-recaptcha", "/recaptcha/api/siteverify", "g-recaptcha-response"],
  ["/1/api.js", "h-captcha", "/siteverify", "h-captcha-response,g-recaptcha-response"],
  ["/turnstile/v0/api.js", "cf-turnstile", "/turnstile/v0/siteverify", "cf-turnstile-response"],
];

const CALLBACKS = `<script nonce="n0">
  function done(pass) { window.pass = pass }
  function failed(code) { window.failure = code ?? true }
  function ranOut() { window.expired = true }</script>`;

const script = (path) => `<script nonce="n0" src="SERVER${path}"></script>`;
const box = (name, more = "") =>
  `<div class="${name}" data-sitekey="SITEKEY" data-callback="done" data-error-callback="failed"
    data-expired-callback="ranOut" ${more}></div>`;
const pageOf = (path, inner) => CALLBACKS + script(path) + form(inner);
const CHECKBOX = pageOf("/recaptcha/api.js", box("g-recaptcha"));
const TURNSTILE = (more) => pageOf("/turnstile/v0/api.js", box("cf-turnstile", more));
const V3 = pageOf("/recaptcha/api.js?render=SITEKEY", "");
const PICTURE = { settings: { challenge: "image" } };

const tick = (page) => page.getByRole("checkbox").click();

describeBrowser("the vendors' scripts", (newPage) => {
  const visit = siteVisitor(newPage);

  test.each(VENDORS)("%s fills the vendor's fields and no other, under a nonce", async (path, name, route, fields) => {
    const policy = "default-src 'none'; script-src 'nonce-n0'; connect-src SERVER; worker-src blob: SERVER";
    const headers = { "content-security-policy": policy };
    const { page, global, spend, errors } = await visit(pageOf(path, box(name)), { headers });
    if (name !== "cf-turnstile") await tick(page);
    const pass = await global("pass");
    expect(await page.inputValue(`[name=${name}-response]`)).toBe(pass);
    expect(await send(page)).toBe(`comment,${fields}`);
    expect(await spend(pass, route)).toMatchObject(ONCE);
    expect(errors).toEqual([]);
  });

  test("an unticked box does not hold the form", async () => {
    const { page, challenges } = await visit(CHECKBOX);
    await reach(page, "idle");
    expect([await send(page), challenges]).toEqual(["comment,g-recaptcha-response", []]);
  });

  test("the hidden kind gives a pass without a submit, and adds no field", async () => {
    const { page, global, spend } = await visit(CHECKBOX, { settings: { challenge: "hidden" } });
    await tick(page);
    expect(await spend(await global("pass"))).toMatchObject(ONCE);
    expect(await send(page)).toBe("comment,g-recaptcha-response");
  });

  test("a pass that runs out unticks the box, and only Turnstile renews it", async () => {
    const both = `${CHECKBOX + script("/turnstile/v0/api.js")}<p class="cf-turnstile" data-sitekey="SITEKEY"></p>`;
    const { page, global } = await visit(both, { before: (page) => page.clock.install() });
    await tick(page.locator("form"));
    await global("pass");
    await reach(page.locator(".cf-turnstile"), "solved");
    const old = await page.evaluate(() => turnstile.getResponse());
    await page.clock.fastForward("20:00");
    await global("expired");
    await page.waitForFunction((old) => ![old, undefined].includes(turnstile.getResponse()), old);
    await reach(page.locator("form"), "idle");
    expect(await page.inputValue("[name=g-recaptcha-response]")).toBe("");
  });

  test("an invisible button runs the check, and leaves the submit to its callback", async () => {
    const button = '<button class="g-recaptcha" data-sitekey="SITEKEY" data-callback="done">Go</button>';
    const { page, global, spend } = await visit(pageOf("/recaptcha/api.js", button));
    await reach(page, "idle");
    await page.getByRole("button", { name: "Go" }).click();
    expect(await spend(await global("pass"))).toMatchObject(ONCE);
    expect(await page.inputValue("form [name=g-recaptcha-response]")).toBe(await global("pass"));
  });

  test("an invisible div waits for execute, and reset clears it", async () => {
    const { page, spend, challenges } = await visit(
      pageOf("/recaptcha/api.js", box("g-recaptcha", 'data-size="invisible"')),
    );
    await reach(page, "idle");
    await page.getByLabel("Comment").fill("Hello");
    expect(challenges).toEqual([]);
    expect(await spend(await page.evaluate(() => grecaptcha.execute()))).toMatchObject(ONCE);
    await page.evaluate(() => grecaptcha.reset());
    expect(await page.evaluate(() => grecaptcha.getResponse())).toBe("");
  });

  test("explicit rendering counts ids from 0, and the page's appearance beats the site's", async () => {
    const loaded = `<p id="a"></p><p id="b"></p><script>function go() {
      const { render } = grecaptcha;
      window.ids = [render("a", { sitekey: "SITEKEY" }), render("b", { sitekey: "SITEKEY", theme: "light", hl: "fr" })];
    }</script>${script("/recaptcha/api.js?onload=go&render=explicit")}${box("g-recaptcha")}`;
    const { page, global } = await visit(loaded, { settings: { theme: "dark", language: "de" } });
    expect(await global("ids")).toEqual([0, 1]);
    await page.locator("#a [theme=dark][lang=de]").waitFor();
    await page.locator("#b [theme=light][lang=fr]").waitFor();
    expect(await page.locator("postern-captcha").count()).toBe(2);
  });

  test("v3 runs the queue, and each execute gives a fresh pass for its action", async () => {
    const queue = `<script>window.___grecaptcha_cfg = { fns: [async () => {
      window.passes = await Promise.all(["a", "a", "b"].map((action) => grecaptcha.execute("SITEKEY", { action })));
    }] }</script>`;
    const { global, spend } = await visit(queue + V3);
    const replies = await Promise.all((await global("passes")).map((pass) => spend(pass)));
    expect(replies).toMatchObject(["a", "a", "b"].map((action) => ({ ...ONCE, action })));
  });

  test("v3 shows a picture in an accessible dialog, and rejects when that is closed", async () => {
    const { page, site, answer, spend } = await visit(V3, PICTURE);
    const execute = () =>
      page.evaluate((key) => grecaptcha.execute(key, { action: "login" }).catch((error) => error.reason), site.siteKey);
    const dialog = page.getByRole("dialog", { name: "Security check" });
    await page.getByLabel("Comment").focus();
    const dismissed = execute();
    await dialog.locator("[part=input]:focus").waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.keyboard.press("Escape");
    expect(await dismissed).toBe("closed");
    expect(await page.evaluate(() => document.activeElement.name)).toBe("comment");

    const solved = execute();
    await typeAnswer(dialog, answer);
    expect(await spend(await solved)).toMatchObject({ ...ONCE, action: "login" });
    expect(await page.locator("dialog").count()).toBe(0);
  });

  test("hCaptcha's async execute rejects with its own code at the close button", async () => {
    const { page } = await visit(pageOf("/1/api.js", box("h-captcha", 'data-size="invisible"')), PICTURE);
    await reach(page, "idle");
    const result = page.evaluate(() => hcaptcha.execute({ async: true }).catch((code) => code));
    await page.getByRole("button", { name: "Close" }).click();
    expect(await result).toBe("challenge-closed");
  });

  test.each([
    ["/1/api.js", "h-captcha", "chalexpired-callback"],
    ["/turnstile/v0/api.js", "cf-turnstile", "timeout-callback"],
  ])("%s reports a puzzle that runs out, and shows another (%s, %s)", async (path, name, callback) => {
    const body = `<script>let timeouts = 0; function late() { timeouts++ }</script>${pageOf(path, box(name, `data-${callback}="late"`))}`;
    const { page, answer, global, challenges } = await visit(body, {
      ...PICTURE,
      before: (page) => page.clock.install(),
    });
    if (name === "h-captcha") await tick(page);
    await reach(page, "ready");
    await page.getByRole("button", { name: "New challenge" }).click();
    await expect.poll(() => challenges.length).toBe(2);
    await reach(page, "ready");
    expect(await page.evaluate(() => timeouts)).toBe(0);
    await page.clock.fastForward(600_000);
    await expect.poll(() => page.evaluate(() => timeouts)).toBe(1);
    await typeAnswer(page, answer);
    expect(await global("pass")).toBeTruthy();
  });

  test("the dialog speaks the page's language", async () => {
    const { page } = await visit(pageOf("/1/api.js?hl=de", box("h-captcha", 'data-size="invisible"')), PICTURE);
    await reach(page, "idle");
    await page.evaluate(() => void hcaptcha.execute());
    const dialog = page.getByRole("dialog", { name: "Sicherheitsprüfung" });
    expect(await dialog.getByRole("button", { name: "Schließen" }).getAttribute("lang")).toBe("de");
  });

  test("a promise settles when the widget cannot be loaded, and a later call recovers", async () => {
    const { page, site, spend } = await visit(V3, { before: (page) => page.route("**/widget.js*", (r) => r.abort()) });
    const execute = () => page.evaluate((key) => grecaptcha.execute(key).catch((error) => error.reason), site.siteKey);
    expect(await execute()).toBe("offline");
    await page.unrouteAll();
    expect(await spend(await execute())).toMatchObject(ONCE);
  });

  test("Turnstile waits for execute if told to, and carries action and cdata", async () => {
    const more = 'data-execution="execute" data-action="buy" data-cdata="cart-7" data-response-field-name="t"';
    const { page, global, spend, challenges } = await visit(TURNSTILE(more));
    await reach(page, "idle");
    expect(challenges).toEqual([]);
    await page.evaluate(() => turnstile.execute(".cf-turnstile"));
    await global("pass");
    const reply = await spend(await page.inputValue("[name=t]"), "/turnstile/v0/siteverify");
    expect(reply).toMatchObject({ ...ONCE, action: "buy", cdata: "cart-7" });
  });

  test.each([
    ["site key", TURNSTILE().replace("SITEKEY", "nope"), "shop.test", "110100"],
    ["site key", CHECKBOX.replace("SITEKEY", "nope"), "shop.test", true],
    ["host name", TURNSTILE(), "other.test", "110200"],
  ])("a wrong %s is named in the widget", async (fault, body, host, code) => {
    const { page, global } = await visit(body, { host });
    expect(await global("failure")).toBe(code);
    expect(await page.getByRole("status").innerText()).toContain(fault);
  });

  test("v3 on a wrong host name rejects, and shows why", async () => {
    const { page, site } = await visit(V3, { host: "other.test" });
    const message = await page.evaluate((key) => grecaptcha.execute(key).catch((error) => error.message), site.siteKey);
    expect(message).toContain("host name");
    expect(await page.getByText(message).isVisible()).toBe(true);
  });
});
