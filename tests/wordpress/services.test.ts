import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { startServer } from "../support/server.ts";
import { hang, KEYS, mockVendor, refusal, withStatus } from "../support/vendors.ts";
import { describeWordPress, phpValue } from "../support/wordpress.ts";
import { comment, FORMS, get, logIn, protect, sessionOf, setUp } from "./visitor.ts";

const TOKEN = { captcha_token: "a-token" };
const down = () => Promise.reject(new Error("down"));

describeWordPress("WordPress and its service", (wp) => {
  const dashboard = async () => get(wp, "/wp-admin/index.php", await sessionOf(wp, "admin"));

  /** Points the plugin at a mock, which stands for the vendors or for a Postern server. */
  async function mockService(settings, ...replies) {
    const mock = await mockVendor(...replies);
    wp.configure({ vendor: mock.url });
    await setUp(wp, { url: mock.url, site_key: KEYS.siteKey, secret: KEYS.secret, ...settings });
    return mock;
  }

  /** What the plugin makes of each of some tokens for the action `login`. */
  async function outcomesOf(tokens) {
    const code = `foreach (${phpValue(tokens)} as $token) {
      $result = postern_verify('login', $token);
      echo true === $result ? 'ok' : substr($result->get_error_code(), strlen('postern_')), ' ';
    }`;
    return (await wp.php(code)).split(" ");
  }

  describe("the vendors", () => {
    test.each([
      ["recaptcha", "g-recaptcha-response", "/recaptcha/api/siteverify", {}],
      ["recaptcha_v3", "g-recaptcha-response", "/recaptcha/api/siteverify", {}],
      ["hcaptcha", "h-captcha-response", "/siteverify", { sitekey: KEYS.siteKey }],
      ["turnstile", "cf-turnstile-response", "/turnstile/v0/siteverify", {}],
    ])("%s is asked once for a token, and never without one", async (service, field, path, more) => {
      const { calls } = await mockService({ service }, { success: true, action: "contact", score: 0.9 });
      expect(await FORMS.contact.send(wp, TOKEN)).toBe(false);
      expect(await FORMS.contact.send(wp, { [field]: "a+token&" })).toBe(true);
      expect(calls.map(({ method, url, form }) => [method, url.pathname + url.search, form])).toEqual([
        ["POST", path, { secret: KEYS.secret, response: "a+token&", ...more }],
      ]);
    });

    const good = { success: true, action: "login" };
    test.each(
      Object.entries({
        recaptcha: [
          [{ success: true }, "ok"],
          [refusal(), "invalid"],
          [refusal("timeout-or-duplicate"), "expired"],
          [refusal("invalid-input-response", "invalid-input-secret"), "misconfigured"],
          [{ success: true, "error-codes": ["Over free quota."] }, "unavailable"],
          [{ success: "true" }, "unavailable"],
          ["<html>Maintenance</html>", "unavailable"],
          [withStatus(500, { success: true }), "unavailable"],
          [withStatus(429), "unavailable"],
          [withStatus(404), "misconfigured"],
          [({ url }) => Response.redirect(url, 307), "misconfigured"],
        ],
        recaptcha_v3: [
          [{ ...good, score: 0.5 }, "ok"],
          [{ ...good, score: 0.4 }, "low-score"],
          [good, "low-score"],
          [{ ...good, score: 0.9, action: "comment" }, "mismatch"],
        ],
        hcaptcha: [
          [{ success: true }, "ok"],
          [refusal("already-seen-response"), "expired"],
          [refusal("sitekey-secret-mismatch"), "misconfigured"],
        ],
        turnstile: [
          [good, "ok"],
          [{ ...good, action: "comment" }, "mismatch"],
          [{ success: true }, "mismatch"],
          [{ success: true, metadata: { result_with_testing_key: true } }, "ok"],
          [withStatus(400, refusal("invalid-input-secret")), "misconfigured"],
          [refusal("internal-error"), "unavailable"],
        ],
      }),
    )("%s's replies are understood", async (service, cases) => {
      await mockService({ service }, ...cases.map(([reply]) => reply));
      expect(await outcomesOf(cases.map((_, index) => `token-${index}`))).toEqual(cases.map(([, outcome]) => outcome));
    });

    test("no reply without success passes, or makes PHP complain", async () => {
      const members = { success: fc.jsonValue().filter((value) => value !== true), "error-codes": fc.jsonValue() };
      const replies = fc.sample(fc.oneof(fc.json(), fc.record({ ...members, error: fc.jsonValue() })), 100);
      await mockService({ service: "turnstile" }, ...replies);
      const outcomes = await outcomesOf(replies.map((_, index) => `token-${index}`));
      expect(new Set(outcomes)).toEqual(new Set(["unavailable", "invalid"]));
    });
  });

  describe("an outage", () => {
    const whoGetsIn = async (fields) => [(await logIn(wp, fields)).isIn, await FORMS.comment.send(wp, fields)];

    test.each([
      ["refuse", [false, false]],
      ["allow_login", [true, false]],
      ["allow", [true, true]],
    ])("under the setting %s, with or without a token", async (outage, admitted) => {
      await mockService({ outage }, withStatus(502));
      expect([await whoGetsIn(TOKEN), await whoGetsIn({})]).toEqual([admitted, admitted]);
    });

    test("is found at a vendor when its widget gave no token", async () => {
      await mockService({ service: "hcaptcha", outage: "allow" }, refusal("missing-input-response"), withStatus(503));
      expect([(await logIn(wp)).isIn, (await logIn(wp)).isIn]).toEqual([false, true]);
    });

    test("is found when only the Postern server's store is down", async () => {
      const missing = refusal("missing-input-response");
      const unready = withStatus(503, { status: "unavailable" });
      await mockService({ outage: "allow" }, missing, { status: "ok" }, missing, withStatus(403), missing, unready);
      const attempts = [await logIn(wp), await logIn(wp), await logIn(wp)];
      expect(attempts.map(({ isIn }) => isIn)).toEqual([false, false, true]);
    });

    test("cannot be brought about by a token, and does not cover a bad secret", async () => {
      const { change } = await protect(wp, { outage: "allow" });
      const tokens = ["x".repeat(20_000), "%".repeat(9000), "é", "a\0b"];
      expect(await outcomesOf(tokens)).toEqual(tokens.map(() => "invalid"));
      await change({ outage: "allow", secret: "sk_rotated" });
      expect([await whoGetsIn(TOKEN), await whoGetsIn({})].flat()).toEqual([false, false, false, false]);
      expect(await dashboard()).toContain("does not accept these settings (invalid-input-secret)");
    });

    test("loses no comment, and is shown to the owner until it ends", async () => {
      const { pass, change, server } = await protect(wp, { failed_comment: "drop" });
      const [fields, { claim }] = [await pass("comment"), server.services.store];
      server.services.store.claim = down;
      expect(await comment(wp, fields)).toMatchObject({ status: 503, text: expect.stringContaining("<textarea") });
      await change({ failed_comment: "hold" });
      expect((await comment(wp, fields)).stored).toBe("0");
      expect(await dashboard()).toContain("Checks began to fail");
      server.services.store.claim = claim;
      expect((await comment(wp, fields)).stored).toBe("1");
      expect(await dashboard()).not.toContain("Checks began to fail");
    });

    test("includes a server that never answers", async () => {
      await mockService({}, hang);
      expect((await logIn(wp, TOKEN)).text).toMatch(/not available at the moment.*POSTERN_DISABLED/s);
    });
  });

  test.each([
    [{ mode: "observe" }, "1"],
    [{ mode: "off" }, "1"],
    [{ onFailure: "flag" }, "spam"],
  ])("a Postern site with %o decides about a bad token", async (siteSettings, stored) => {
    const { pass } = await protect(wp, { failed_comment: "spam" }, siteSettings);
    const fields = await pass("comment");
    const comments = [await comment(wp, fields), await comment(wp, fields), await comment(wp)];
    expect(comments.map((each) => each.stored)).toEqual(["1", stored, stored]);
  });

  describe("keys in constants", () => {
    async function defineKeys(changes, hostnames = ["127.0.0.1"]) {
      const { url, addSite } = await startServer();
      const { siteKey, secret, pass } = await addSite({ hostnames });
      await setUp(wp, { service: "turnstile", site_key: "saved", secret: "saved" });
      const constants = { POSTERN_URL: `${url}/`, POSTERN_SITE_KEY: siteKey, POSTERN_SECRET: secret, ...changes };
      wp.configure({ constants });
      return { secret, pass };
    }

    test("protect every form without a visit to the settings, which they override", async () => {
      const { secret, pass } = await defineKeys();
      for (const [action, form] of Object.entries(FORMS)) {
        const fields = { captcha_token: await pass({ action }) };
        expect([await form.send(wp, {}), await form.send(wp, fields)], action).toEqual([false, true]);
      }
      const page = await get(wp, "/wp-admin/options-general.php?page=postern", await sessionOf(wp, "admin"));
      expect([page.match(/Set by a constant/g).length, page.includes(secret)]).toEqual([4, false]);
    });

    test.each([
      ["a wrong secret", { POSTERN_SECRET: "sk_wrong" }, undefined, "invalid-input-secret"],
      ["a wrong site key", { POSTERN_SITE_KEY: "pk_wrong" }, undefined, "sitekey-secret-mismatch"],
      ["plain HTTP for an HTTPS site", { WP_HOME: "https://127.0.0.1" }, undefined, "This site uses HTTPS"],
      ["another host name", {}, ["other.test"], "The site key is not for 127.0.0.1."],
    ])("with %s, leave the owner's ways in open, and say why", async (_, changes, hostnames, cause) => {
      await defineKeys(changes, hostnames);
      expect(await get(wp, "/wp-login.php")).not.toContain("postern-widget");
      expect([await FORMS.login.send(wp), await FORMS.lostpassword.send(wp)]).toEqual([true, true]);
      expect(await FORMS.comment.send(wp)).toBe(false);
      expect(await dashboard()).toContain(cause);
    });

    test("give way to POSTERN_DISABLED", async () => {
      await defineKeys({ POSTERN_DISABLED: true });
      for (const [action, form] of Object.entries(FORMS)) {
        expect([(await get(wp, form.page)).includes("postern"), await form.send(wp)], action).toEqual([false, true]);
      }
      expect(await dashboard()).toContain("has switched the plugin off");
    });
  });
});
