// An owner's way through docs/wordpress.md, with the built command line and the zip from its console.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import axe from "axe-core";
import { expect, test } from "vitest";
import { installation } from "../server/processes.ts";
import { reach } from "../support/browser.ts";
import {
  describeSite,
  fill,
  installZip,
  logInAsAdmin,
  press,
  save,
  saveKeys,
  sees,
  sendComment,
  sendLogin,
} from "./pages.ts";
import { FORMS, get, post, protect, sessionOf, statusOf } from "./visitor.ts";

const SETTINGS = "/wp-admin/options-general.php?page=postern";
const LIGHT_WORK = ["--challenge", "work", "--difficulty", "easy"];

describeSite(
  "a site's owner",
  (wp, open) => {
    async function openAsAdmin(path, context) {
      const page = await open(`/wp-login.php?redirect_to=${encodeURIComponent(path)}`, context);
      await logInAsAdmin(page);
      return page;
    }

    // The tests after this one use the plugin that it installs.
    test("installs the zip, tests the keys, and has every form protected", { timeout: 300_000 }, async () => {
      const postern = installation();
      const server = await postern.serve();
      const keys = await postern.json("site", "add", "Blog", "--hostname", "127.0.0.1", ...LIGHT_WORK);
      const owner = await openAsAdmin("/wp-admin/");
      await owner.goto(`${server.url}/console`);
      await owner.getByLabel("Password").fill((await postern.json("admin", "reset")).password);
      await press(owner, "Log in");
      await owner.getByRole("link", { name: "Blog" }).click();
      await owner.getByRole("link", { name: "Install" }).click();
      const link = owner.getByRole("link", { name: "Download the WordPress plugin" });
      const [download] = await Promise.all([owner.waitForEvent("download"), link.click()]);
      const zip = join(postern.cwd, download.suggestedFilename());
      await download.saveAs(zip);

      await owner.goto(`${wp.url}/wp-admin/plugin-install.php?tab=upload`);
      await installZip(owner, zip, "Activate Plugin");
      await saveKeys(owner, { url: server.url, ...keys });
      await sees(owner, "Protection begins when the keys have passed their test.");
      expect(await FORMS.comment.send(wp)).toBe(true);
      await press(owner, "Test the keys");
      await sees(owner, "These forms are protected: Comments, Login, Registration, and Lost password.");
      for (const form of Object.values(FORMS)) expect(await form.send(wp), form.page).toBe(false);

      const visitor = await open("/?p=1");
      await sendComment(visitor, "A first comment");
      await visitor.waitForURL(/#comment-/);
      expect(await statusOf(wp, "A first comment")).toBe("1");
      await visitor.goto(wp.url + FORMS.register.page);
      await fill(visitor, { user_login: "newcomer", user_email: "newcomer@example.test" });
      await press(visitor, "Register");
      await sees(visitor, "Registration complete.");
      await visitor.goto(wp.url + FORMS.lostpassword.page);
      await fill(visitor, { user_login: "reader" });
      await press(visitor, "Get New Password");
      await sees(visitor, "Check your email for the confirmation link");
      await visitor.goto(wp.url + FORMS.contact.page);
      await press(visitor, "Send");
      await sees(visitor, "Message sent");
      await logInAsAdmin(await open(FORMS.contact.page));
      await logInAsAdmin(await open("/wp-login.php"));

      // With the server stopped, the owner gets in by the constant, and can then let logins through.
      await server.stop();
      const returning = await open("/wp-login.php");
      await sendLogin(returning);
      await sees(returning, "define('POSTERN_DISABLED', true);");
      wp.configure({ constants: { POSTERN_DISABLED: true } });
      await logInAsAdmin(returning);
      await returning.goto(wp.url + SETTINGS);
      await returning.getByLabel("Let logins through").check();
      await save(returning);
      wp.configure();
      await logInAsAdmin(await open("/wp-login.php"));
      expect(await FORMS.comment.send(wp)).toBe(false);
    });

    test("can log in before the widget's script has arrived", async () => {
      await protect(wp, {}, { challenge: "work", difficulty: "easy" });
      const page = await open("/robots.txt");
      const [route] = await Promise.all([
        new Promise((resolve) => page.route("**/embed.js*", resolve, { times: 1 })),
        page.goto(`${wp.url}/wp-login.php`, { waitUntil: "domcontentloaded" }),
      ]);
      await sendLogin(page);
      await route.continue();
      await expect.poll(() => page.url(), { timeout: 30_000 }).toContain("/wp-admin/");
    });

    test("is told what is wrong with bad keys, and nothing is enforced", { timeout: 180_000 }, async () => {
      const { server, keys } = await protect(wp, {}, { challenge: "work" });
      const elsewhere = await server.addSite({ name: "Elsewhere" });
      const good = { url: keys.url, siteKey: keys.site_key, secret: keys.secret };
      const page = await openAsAdmin(SETTINGS);
      for (const [bad, cause] of [
        [{ secret: "sk_wrong" }, "does not accept these settings (invalid-input-secret)"],
        [{ siteKey: "pk_wrong" }, "does not accept these settings (sitekey-secret-mismatch)"],
        [elsewhere, "The site key is not for 127.0.0.1."],
        [{ url: `${keys.url}/nothing` }, "does not accept these settings (HTTP 404)"],
      ]) {
        await saveKeys(page, { ...good, ...bad });
        await sees(page, cause);
        if (bad.siteKey) await reach(page, "error");
        await Promise.all([page.waitForEvent("load"), press(page, "Test the keys")]);
        await sees(page, cause);
        await sees(page, "No form is protected.");
        expect(await FORMS.login.send(wp)).toBe(true);
      }

      await page.getByLabel("Language").fill("German");
      await saveKeys(page, { url: `${keys.url}/console/`, siteKey: keys.secret, secret: `\u00a0${keys.secret} ` });
      await sees(page, "“Site key” was not changed. That is a secret");
      await sees(page, "“Language” was not changed.");
      expect(await page.content()).not.toContain(keys.secret);
      await saveKeys(page, { siteKey: keys.site_key, secret: "" });
      await sees(page, "These forms are protected");
    });

    test("sees the preview follow the form, on a page that is accessible and fits 320 px", async () => {
      await protect(wp, {}, { challenge: "work" });
      const page = await openAsAdmin(SETTINGS, { viewport: { width: 320, height: 700 } });
      await page.getByLabel("Theme").selectOption("dark");
      await page.getByLabel("Size").selectOption("compact");
      await page.getByLabel("Language").fill("de");
      await page.keyboard.press("Tab");
      await page.locator("postern-captcha[theme=dark][size=compact][lang=de][state=solved]").waitFor();
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
      await page.evaluate(axe.source);
      expect(await page.evaluate(async () => (await globalThis.axe.run(".wrap")).violations)).toEqual([]);
    });

    test("is the only one who can change the settings, and only from their page", async () => {
      await protect(wp);
      const [admin, reader] = [await sessionOf(wp, "admin"), await sessionOf(wp, "reader")];
      const [, _wpnonce] = /value="save"><input [^>]*value="(\w+)"/.exec(await get(wp, SETTINGS, admin));
      expect((await post(wp, SETTINGS, { postern_task: "save" }, admin)).status).toBe(403);
      expect((await post(wp, SETTINGS, { postern_task: "save", _wpnonce }, reader)).status).toBe(403);
      expect(await FORMS.login.send(wp)).toBe(false);
    });

    test("has a refused comment come back to its writer, who sends it again", async () => {
      await protect(wp, {}, { challenge: "work" });
      const page = await open("/?p=1");
      await page.route("**/embed.js*", (route) => route.abort(), { times: 1 });
      await page.reload();
      await sendComment(page, "Tom & Jerry's \\ second try");
      await sees(page, "Please complete the check");
      expect(await page.getByLabel("Your comment").inputValue()).toBe("Tom & Jerry's \\ second try");
      await press(page, "Post comment");
      await page.waitForURL(/#comment-/);
      expect(await statusOf(wp, "second try")).toBe("1");
    });

    test("can let a form through whose widget loads, but finds the server down", async () => {
      await protect(wp, { outage: "allow" }, { challenge: "work" });
      const page = await open("/?p=1");
      await page.route("**/captcha?*", (route) => route.abort());
      await page.reload();
      await page.locator("postern-captcha[disabled]").waitFor();
      await sendComment(page, "Sent without a pass");
      // WordPress can reach the server, so it knows that there is no outage.
      await sees(page, "Please complete the check");
    });

    test("deletes the plugin, and nothing of it stays", async () => {
      await protect(wp, {}, { challenge: "work" });
      await wp.php(`Postern\\remember_fault(new WP_Error('unavailable', 'down'));
        set_site_transient('postern_failed_keys', 'keys', 60);`);
      const stored = () => wp.sql("SELECT COUNT(*) FROM wp_options WHERE option_name LIKE '%postern%'");
      expect(await stored()).toBe("5");
      const page = await openAsAdmin("/wp-admin/plugins.php");
      page.on("dialog", (dialog) => dialog.accept());
      await Promise.all([page.waitForEvent("load"), page.getByRole("link", { name: "Deactivate Postern" }).click()]);
      await page.getByRole("link", { name: "Delete Postern" }).click();
      await sees(page, "was successfully deleted");
      expect([await stored(), readdirSync(join(wp.site, "wp-content/plugins"))]).toEqual(["0", []]);
    });
  },
  { withPlugin: false },
);
