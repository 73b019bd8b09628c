// A Postern server stands in for each vendor here, since it serves their scripts and speaks their protocols.
import { expect, test } from "vitest";
import { reach } from "../support/browser.ts";
import { startServer } from "../support/server.ts";
import { describeSite, logInAsAdmin, press, save, saveKeys, sees, sendComment } from "./pages.ts";
import { comment, FORMS, setUp, statusOf, unique } from "./visitor.ts";

const SETTINGS = "/wp-admin/options-general.php?page=postern";

describeSite("the vendors' widgets", (wp, open) => {
  async function startVendor() {
    const { url, addSite } = await startServer();
    wp.configure({ vendor: url });
    return addSite({ hostnames: ["127.0.0.1"] });
  }

  async function solve(page, service) {
    if (service === "recaptcha_v3") return page.waitForFunction(() => window.grecaptcha);
    if (service !== "turnstile") await page.locator("postern-captcha [part=checkbox]").click();
    await reach(page, "solved");
  }

  test.each([
    ["recaptcha", "g-recaptcha-response"],
    ["recaptcha_v3", "g-recaptcha-response"],
    ["hcaptcha", "h-captcha-response"],
    ["turnstile", "cf-turnstile-response"],
  ])("%s passes the key test and a comment, whose token cannot be used again", async (service, field) => {
    const keys = await startVendor();
    await setUp(wp, {});
    const owner = await open(`/wp-login.php?redirect_to=${encodeURIComponent(SETTINGS)}`);
    await logInAsAdmin(owner);
    await owner.getByLabel("Service", { exact: true }).selectOption(service);
    expect(await owner.getByLabel("Server address").isVisible()).toBe(false);
    await saveKeys(owner, keys);
    await solve(owner, service);
    await press(owner, "Test the keys");
    await sees(owner, "These forms are protected");

    const [visitor, text] = [await open("/?p=1"), unique()];
    await solve(visitor, service);
    const [sent] = await Promise.all([visitor.waitForRequest(/wp-comments-post/), sendComment(visitor, text)]);
    await visitor.waitForURL(/#comment-/);
    expect(await statusOf(wp, text)).toBe("1");
    expect((await comment(wp, { [field]: sent.postDataJSON()[field] })).text).toContain("was used already");
    expect(await FORMS.comment.send(wp)).toBe(false);

    await owner.getByLabel("Service", { exact: true }).selectOption("postern");
    await save(owner);
    expect(await wp.php("echo Postern\\setting('secret');")).toBe("");
  });

  test("a checkbox gets the options, shrinks to fit, and is reset after a script has sent its form", async () => {
    const { siteKey, secret } = await startVendor();
    await setUp(wp, { service: "hcaptcha", site_key: siteKey, secret, theme: "auto", language: "de" });
    const page = await open("/wp-login.php?action=register", {
      colorScheme: "dark",
      viewport: { width: 320, height: 700 },
    });
    await page.locator("postern-captcha[theme=dark][size=compact][lang=de]").waitFor();
    await solve(page, "hcaptcha");
    await page.evaluate(() => document.addEventListener("submit", (event) => event.preventDefault()));
    const token = () => page.locator("[name=h-captcha-response]").inputValue();
    expect(await token()).not.toBe("");
    await press(page, "Register");
    await expect.poll(token).toBe("");
  });
});
