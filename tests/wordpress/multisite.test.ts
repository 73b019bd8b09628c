import { expect, test } from "vitest";
import { startServer } from "../support/server.ts";
import { describeSite, fill, installZip, logInAsAdmin, press, saveKeys, sees } from "./pages.ts";
import { get, logIn, post, protect, sessionOf, unique } from "./visitor.ts";

describeSite(
  "a network",
  (wp, open) => {
    const signups = (name) => wp.sql(`SELECT COUNT(*) FROM wp_signups WHERE user_login = '${name}'`);

    // The tests after this one use the plugin that it installs.
    test("installs the zip once, and a visitor signs up for a site", { timeout: 180_000 }, async () => {
      await wp.php("update_site_option('registration', 'all');");
      const { url, addSite } = await startServer();
      const keys = await addSite({ hostnames: ["127.0.0.1"] });
      const owner = await open("/wp-login.php");
      await logInAsAdmin(owner);
      await owner.goto(`${wp.url}/wp-admin/network/plugin-install.php?tab=upload`);
      await installZip(owner, "integrations/wordpress/generated/postern.zip", "Network Activate");
      await saveKeys(owner, { url, ...keys });
      await sees(owner, "Settings saved.");
      await press(owner, "Test the keys");
      await sees(owner, "Comments, Login, Lost password, and Sign-up for users and sites.");

      const visitor = await open("/wp-signup.php");
      await fill(visitor, { user_name: "founder", user_email: "founder@example.test" });
      await press(visitor, "Next");
      await fill(visitor, { blog_title: "A new site" });
      await press(visitor, "Sign up");
      await sees(visitor, "Congratulations!");
      expect(await signups("founder")).toBe("1");
    });

    test.each([
      ["validate-user-signup", "user_email"],
      ["validate-blog-signup", "blog_title"],
      ["gimmeanotherblog", "blog_title"],
    ])("the step %s takes a pass of its own once, and keeps what was typed", async (stage, shown) => {
      const { pass } = await protect(wp);
      const session = stage === "gimmeanotherblog" ? await sessionOf(wp, "reader") : undefined;
      const form = await get(wp, "/wp-signup.php", session);
      const [, signup_form_id, _signup_form] = /'signup_form_id' value='(\d+)'.*?value="(\w+)"/.exec(form);
      async function send(token) {
        const name = unique();
        const user = { user_name: name, user_email: `${name}@example.test`, signup_for: "user" };
        const fields = { stage, ...user, blogname: name, blog_title: `Title ${name}`, blog_public: 1 };
        const { text } = await post(
          wp,
          "/wp-signup.php",
          { signup_form_id, _signup_form, ...fields, ...token },
          session,
        );
        const sites = await wp.sql(`SELECT COUNT(*) FROM wp_blogs WHERE path = '/${name}/'`);
        if (sites === "1" || (await signups(name)) === "1") return "accepted";
        expect(text).toContain(`id="${shown}" value="${fields[shown]}"`);
        return /role="alert">(.*?)\./.exec(text)[1];
      }
      const own = await pass("signup");
      expect(await send({})).toBe("Please complete the check against bots and try again");
      expect(await send(await pass("login"))).toBe("The check against bots was not passed");
      expect(await send(own)).toBe("accepted");
      expect(await send(own)).toBe("The check against bots has expired or was used already");
    });

    test("every site is protected, and a site's administrator cannot change that", async () => {
      const { pass } = await protect(wp);
      await wp.php("wpmu_create_blog(DOMAIN_CURRENT_SITE, '/second/', 'Second', get_user_by('login', 'reader')->ID);");
      const logInThere = async (fields) => (await logIn(wp, fields, {}, "/second/wp-login.php")).isIn;
      expect(await get(wp, "/second/wp-login.php")).toMatch(/Second.*<postern-captcha/s);
      expect([await logInThere({}), await logInThere(await pass("login"))]).toEqual([false, true]);
      await wp.php("add_user_to_blog(1, get_user_by('login', 'reader')->ID, 'administrator');");
      const headers = await sessionOf(wp, "reader");
      for (const path of ["network/settings.php", "options-general.php"]) {
        expect((await fetch(`${wp.url}/wp-admin/${path}?page=postern`, { headers })).status, path).toBe(403);
      }
    });

    test("the network's administrator adds a user without a check", async () => {
      await protect(wp, { exempt_roles: [] });
      const admin = await sessionOf(wp, "admin");
      const path = "/wp-admin/network/user-new.php?action=add-user";
      const [, nonce] = /name="_wpnonce_add-user" value="(\w+)"/.exec(await get(wp, path.split("?")[0], admin));
      const fields = { "user[username]": "added", "user[email]": "added@example.test", "_wpnonce_add-user": nonce };
      await post(wp, path, fields, admin);
      expect(await wp.sql("SELECT COUNT(*) FROM wp_users WHERE user_login = 'added'")).toBe("1");
    });
  },
  { multisite: true, withPlugin: false },
);
