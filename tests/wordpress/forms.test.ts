import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { listen } from "../support/http.ts";
import { describeWordPress, PASSWORD } from "../support/wordpress.ts";
import { comment, FORMS, get, logIn, post, protect, sessionOf, statusOf, unique } from "./visitor.ts";

const errorIn = ({ text }) => /id="login_error">(.*?)<\/div>/s.exec(text)[1].trim();

describeWordPress("WordPress's forms", (wp) => {
  test.each(Object.keys(FORMS))("%s takes a pass of its own once, and nothing else", async (action) => {
    const { pass } = await protect(wp);
    const send = (fields) => FORMS[action].send(wp, fields);
    const own = await pass(action);
    expect(await send({})).toBe(false);
    expect(await send({ captcha_token: "made-up" })).toBe(false);
    expect(await send({ "captcha_token[]": own.captcha_token })).toBe(false);
    expect(await send(await pass(action === "login" ? "comment" : "login"))).toBe(false);
    expect(await send(await pass("default"))).toBe(false);
    expect(await send(own)).toBe(true);
    expect(await send(own)).toBe(false);
  });

  test.each(["comment", "login", "register", "lostpassword"])("one switch shows and checks %s", async (action) => {
    const { change } = await protect(wp, { forms: [action] });
    const form = FORMS[action];
    expect(await get(wp, form.page)).toMatch(new RegExp(`<postern-captcha [^>]*action="${action}"`));
    expect(await form.send(wp)).toBe(false);
    await change({ forms: Object.keys(FORMS).filter((other) => other !== action) });
    expect(await get(wp, form.page)).not.toContain("postern-widget");
    expect(await form.send(wp)).toBe(true);
  });

  test("a page with a widget is the same for everybody, and sets no cookie", async () => {
    const { keys } = await protect(wp);
    const [first, second] = [await fetch(`${wp.url}/?p=1`), await fetch(`${wp.url}/?p=1`)];
    const text = await first.text();
    expect(await second.text()).toBe(text);
    expect([first.headers.getSetCookie(), first.headers.get("cache-control")]).toEqual([[], null]);
    expect(text).toContain(`<script async src='${keys.url}/embed.js?sitekey=${keys.site_key}'`);
    expect(text).not.toContain(keys.secret);
  });

  test("a refusal tells nothing about passwords or accounts", async () => {
    await protect(wp);
    const replies = [
      await logIn(wp),
      await logIn(wp, { pwd: "wrong" }),
      await logIn(wp, { log: "nobody" }),
      await post(wp, "/wp-login.php?action=retrievepassword", { user_login: "nobody@example.test" }),
      await post(wp, FORMS.register.page, { user_login: "admin", user_email: "admin@example.test" }),
    ];
    const refusal = "Please complete the check against bots and try again. It needs JavaScript.<br />";
    expect(replies.map(errorIn)).toEqual(replies.map(() => refusal));
  });

  test("an exempt role skips the check for a comment, but never for a login", async () => {
    const { change } = await protect(wp);
    const reader = await sessionOf(wp, "reader");
    const look = async () => [
      (await get(wp, "/?p=1", reader)).includes("<postern-captcha"),
      (await comment(wp, {}, reader)).stored,
      (await logIn(wp, {}, reader)).isIn,
    ];
    expect(await look()).toEqual([true, "", false]);
    await change({ exempt_roles: ["subscriber"] });
    expect(await look()).toEqual([false, "1", false]);
  });

  test.each([
    ["above_button", /<\/textarea>.*<postern-captcha.*id="submit"/s],
    ["below_button", /id="submit".*<postern-captcha.*<\/form>/s],
    ["above_text", /id="commentform".*<postern-captcha.*<textarea/s],
  ])("the widget can be placed %s", async (placement, order) => {
    await protect(wp, { placement, theme: "dark", size: "compact", language: "de" });
    const page = await get(wp, "/?p=1");
    expect(page).toMatch(order);
    expect(page.match(/<postern-captcha.*?>/g)).toEqual([
      expect.stringContaining('theme="dark" size="compact" lang="de"'),
    ]);
  });

  test("a custom form may have any name, and give its token itself", async () => {
    const { pass } = await protect(wp);
    const [, action] = /action="(\w{32})"/.exec(await wp.php(`echo postern_widget('"Contact" <us>');`));
    const verify = async (name) =>
      wp.php(`$result = postern_verify('${name}', '${(await pass(action)).captcha_token}');
        echo true === $result ? 'passed' : $result->get_error_code();`);
    expect([await verify('"Contact" <us>'), await verify("Contact us")]).toEqual(["passed", "postern_mismatch"]);
  });

  test("the docs' own form sends its mail only with a pass", async () => {
    const { pass } = await protect(wp);
    const file = join(wp.site, "wp-content/mu-plugins/sample.php");
    writeFileSync(file, /```php\n(<\?php.*?)```/s.exec(readFileSync("docs/wordpress.md", "utf8"))[1]);
    onTestFinished(() => rmSync(file));
    expect(await wp.php("echo do_shortcode('[feedback]');")).toMatch(/<form.*action="feedback".*<\/form>/s);
    const send = async (fields) =>
      (await post(wp, "/wp-admin/admin-post.php", { action: "feedback", message: "Hello", ...fields })).status;
    wp.mails();
    expect([await send({}), await send(await pass("feedback")), wp.mails()]).toEqual([403, 302, ["Feedback"]]);
  });

  describe("a comment that fails", () => {
    test.each([
      ["refuse", 403, "", 0],
      ["hold", 302, "0", 1],
      ["spam", 302, "spam", 0],
      ["trash", 302, "trash", 0],
      ["drop", 302, "", 0],
    ])("%s", async (failed_comment, status, stored, mails) => {
      const { pass } = await protect(wp, { failed_comment });
      wp.mails();
      expect(await comment(wp)).toMatchObject({ status, stored });
      expect(wp.mails()).toHaveLength(mails);
      expect((await comment(wp, await pass("comment"))).stored).toBe("1");
    });

    test("in the trash, it is purged like any other", async () => {
      await protect(wp, { failed_comment: "trash" });
      const text = unique();
      await comment(wp, { comment: text });
      expect(await statusOf(wp, text)).toBe("trash");
      wp.configure({ constants: { EMPTY_TRASH_DAYS: -1 } });
      await wp.php("wp_scheduled_delete();");
      expect(await statusOf(wp, text)).toBe("");
    });

    test("holding does not rescue what WordPress would discard", async () => {
      await protect(wp, { failed_comment: "hold" });
      await wp.php("update_option('disallowed_keys', 'Spammer');");
      expect((await comment(wp, { author: "Spammer" })).stored).toBe("trash");
    });

    test("its text comes back as text", async () => {
      await protect(wp);
      const planted = `"'></textarea><img id=planted>&amp;`;
      const { text } = await comment(wp, { comment: planted, author: planted, [planted]: 1, "extra[a][]": "kept" });
      expect(text).not.toContain("<img");
      expect(text.split("&lt;img id=planted&gt;&amp;amp;")).toHaveLength(3);
      expect(text).toContain('name="extra[a][0]" value="kept"');
    });
  });

  describe("callers that have no widget", () => {
    const applicationPassword = (id) =>
      wp.php(`echo WP_Application_Passwords::create_new_application_password(${id}, ['name' => '${unique()}'])[0];`);
    const value = (text) => `<value><string>${text}</string></value>`;
    async function xmlrpc(method, ...values) {
      const params = values.map((each) => `<param>${each}</param>`).join("");
      const body = `<?xml version="1.0"?><methodCall><methodName>${method}</methodName><params>${params}</params></methodCall>`;
      return (await fetch(`${wp.url}/xmlrpc.php`, { method: "POST", body })).text();
    }
    const blogsOf = (password) => xmlrpc("wp.getUsersBlogs", value("admin"), value(password));

    test("XML-RPC takes application passwords, and account passwords only if the owner says so", async () => {
      const { change } = await protect(wp);
      expect(await blogsOf(await applicationPassword(1))).toContain("blogName");
      expect(await blogsOf(PASSWORD)).toContain("accepts only application passwords");
      expect(await blogsOf("wrong")).toBe(await blogsOf(PASSWORD));
      await change({ xmlrpc: "any_password" });
      expect(await blogsOf(PASSWORD)).toContain("blogName");
    });

    test("one user's application password does not open a multicall for another's account password", async () => {
      await protect(wp);
      const list = (...values) => `<value><array><data>${values.join("")}</data></array></value>`;
      const call = (name, password) => `<value><struct>
        <member><name>methodName</name>${value("wp.getUsersBlogs")}</member>
        <member><name>params</name>${list(value(name), value(password))}</member></struct></value>`;
      const calls = list(call("reader", await applicationPassword(2)), call("admin", PASSWORD));
      expect(await xmlrpc("system.multicall", calls)).toMatch(/blogName.*only application passwords/s);
    });

    test("REST posts a comment with an application password", async () => {
      await protect(wp, { exempt_roles: [] });
      const authorization = `Basic ${btoa(`reader:${await applicationPassword(2)}`)}`;
      const content = unique();
      await post(wp, "/?rest_route=/wp/v2/comments", { post: 1, content }, { authorization });
      expect(await statusOf(wp, content)).toBe("1");
    });

    test("pingbacks and trackbacks arrive", async () => {
      await protect(wp);
      const target = `${wp.url}/?p=1`;
      const source = await listen(() => new Response(`<title>Blog</title><p>See <a href="${target}">this</a>.</p>`));
      await xmlrpc("pingback.ping", value(source), value(target));
      await post(wp, "/wp-trackback.php?p=1", { url: `${source}/other`, title: "Other", excerpt: "Seen" });
      expect(await wp.sql("SELECT comment_type FROM wp_comments WHERE comment_type != 'comment'")).toBe(
        "pingback\ntrackback",
      );
    });

    test("an administrator replies and sends a password reset from the dashboard", async () => {
      await protect(wp, { exempt_roles: [] });
      const admin = await sessionOf(wp, "admin");
      const comments = await get(wp, "/wp-admin/edit-comments.php", admin);
      const [, nonce] = /name="_ajax_nonce-replyto-comment" value="(\w+)"/.exec(comments);
      const reply = { action: "replyto-comment", comment_post_ID: 1, comment_ID: 1, content: unique() };
      await post(wp, "/wp-admin/admin-ajax.php", { ...reply, "_ajax_nonce-replyto-comment": nonce }, admin);
      expect(await statusOf(wp, reply.content)).toBe("1");

      const [link] = /users\.php\?action=resetpassword[^']+/.exec(await get(wp, "/wp-admin/users.php", admin));
      wp.mails();
      await get(wp, `/wp-admin/${link.replaceAll("&amp;", "&")}`, admin);
      expect(wp.mails()).toEqual(["[Test] Password Reset"]);
    });
  });
});
