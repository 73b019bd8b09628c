// What the WordPress suites do to a site: set the plugin up, and post its forms without a browser.
import { startServer } from "../support/server.ts";
import { PASSWORD, phpValue } from "../support/wordpress.ts";

let count = 0;
/** Text that no other post has, and that is also a valid name for a user or a site. */
export const unique = () => `name${++count}`;

/** Saves settings whose keys count as tested. */
export const setUp = (wp, settings) =>
  wp.php(`update_site_option('postern_settings', ${phpValue(settings)}); Postern\\remember_tested_keys();`);

/** Starts a Postern server with a site, and points the plugin at it. `pass(action)` gives the field with a pass. */
export async function protect(wp, settings = {}, siteSettings = {}) {
  const server = await startServer({ gate: { rateLimit: false } });
  const site = await server.addSite({ hostnames: ["127.0.0.1"], challenge: "question", ...siteSettings });
  const keys = { url: server.url, site_key: site.siteKey, secret: site.secret };
  const change = (changes) => setUp(wp, { ...keys, ...changes });
  await change(settings);
  return { server, keys, change, pass: async (action) => ({ captcha_token: await site.pass({ action }) }) };
}

export async function post(wp, path, fields, headers) {
  const init = { method: "POST", body: new URLSearchParams(fields), headers, redirect: "manual" };
  const response = await fetch(wp.url + path, init);
  return { status: response.status, headers: response.headers, text: await response.text() };
}

export const get = async (wp, path, headers) => (await fetch(wp.url + path, { headers })).text();

/** The header with which a user is signed in. */
export async function sessionOf(wp, name) {
  const cookie = await wp.php(`
    $id = get_user_by('login', '${name}')->ID;
    $token = WP_Session_Tokens::get_instance($id)->create(time() + 3600);
    foreach ([AUTH_COOKIE => 'auth', LOGGED_IN_COOKIE => 'logged_in'] as $cookie => $scheme) {
      echo $cookie, '=', urlencode(wp_generate_auth_cookie($id, time() + 3600, $scheme, $token)), '; ';
    }`);
  return { cookie };
}

/** The status of the comment with this text, or "" if there is none. */
export const statusOf = (wp, text) =>
  wp.sql(`SELECT comment_approved FROM wp_comments WHERE comment_content LIKE '%${text}'`);

/** Posts a comment. `stored` is its status in the database. */
export async function comment(wp, fields, headers) {
  const text = unique();
  const all = { comment_post_ID: 1, author: "Ann", email: "ann@example.test", comment: text, ...fields };
  return { ...(await post(wp, "/wp-comments-post.php", all, headers)), stored: await statusOf(wp, text) };
}

export async function logIn(wp, fields, headers, path = "/wp-login.php") {
  const reply = await post(wp, path, { log: "admin", pwd: PASSWORD, ...fields }, headers);
  return { ...reply, isIn: reply.headers.getSetCookie().some((line) => /^wordpress_logged_in_\w+=admin/.test(line)) };
}

/** By action: the page with a form, and a function that posts it and says whether the post had its effect. */
export const FORMS = {
  comment: { page: "/?p=1", send: async (...given) => (await comment(...given)).stored === "1" },
  login: { page: "/wp-login.php", send: async (...given) => (await logIn(...given)).isIn },
  register: {
    page: "/wp-login.php?action=register",
    async send(wp, fields) {
      const name = unique();
      await post(wp, this.page, { user_login: name, user_email: `${name}@example.test`, ...fields });
      return (await wp.sql(`SELECT user_login FROM wp_users WHERE user_login = '${name}'`)) === name;
    },
  },
  lostpassword: {
    page: "/wp-login.php?action=lostpassword",
    async send(wp, fields) {
      wp.mails();
      await post(wp, this.page, { user_login: "reader", ...fields });
      return wp.mails().includes("[Test] Password Reset");
    },
  },
  contact: {
    page: "/?page_id=2",
    send: async (wp, fields) => (await post(wp, "/wp-admin/admin-post.php?action=contact", fields)).status === 200,
  },
};
