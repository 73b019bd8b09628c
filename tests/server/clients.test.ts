import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { hcaptcha, recaptcha, turnstile } from "../../src/providers/index.ts";
import { outcome, testGate } from "../support/gates.ts";
import { describeWith } from "../support/programs.ts";
import { run } from "../support/run.ts";
import { startServer } from "../support/server.ts";

describe.each([
  ["reCAPTCHA checkbox", recaptcha, {}, "/recaptcha/api/siteverify", "expired"],
  ["reCAPTCHA score", recaptcha, { mode: "score" }, "/recaptcha/api/siteverify", "expired"],
  ["reCAPTCHA v1", recaptcha, { mode: "v1" }, "/recaptcha/api/verify", "invalid"],
  ["hCaptcha", hcaptcha, {}, "/siteverify", "spent"],
  ["Turnstile", turnstile, { cdata: "cart-7" }, "/turnstile/v0/siteverify", "expired"],
])("our own %s provider", (_name, provider, options, path, replayed) => {
  async function setUp(given = {}) {
    const { url, addSite, services } = await startServer();
    const { siteKey, secret, pass } = await addSite();
    const challenge = provider({ siteKey, secret, verifyUrl: url + path, ...options, ...given });
    const { gate } = testGate({ challenge, now: Date.now });
    const token = await pass({ action: "login", cdata: "cart-7" });
    return { services, verify: () => outcome(gate.verify({ token, answer: "manual_challenge", action: "login" })) };
  }

  test("verifies a pass and refuses its replay", async () => {
    const { verify } = await setUp();
    expect([await verify(), await verify()]).toEqual(["ok", replayed]);
  });

  test("recognises a bad secret", async () => {
    expect(await (await setUp({ secret: "sk_unknown" })).verify()).toBe("misconfigured");
  });

  test("recognises an outage", async () => {
    const { services, verify } = await setUp();
    services.store.claim = () => Promise.reject(new Error("down"));
    expect(await verify()).toBe("unavailable");
  });
});

// Nothing else is inherited: a proxy variable would lead away from loopback, and RACK_ENV can switch a client off.
const env = { PATH: process.env.PATH };
const loads = (program, ...args) => spawnSync(program, args, { env }).status === 0;
const hasPhp = loads("php", "-r", "require 'ReCaptcha/autoload.php';");
const hasCurl = hasPhp && loads("php", "-r", "curl_init();");
// Debian's modules belong to the system's Python, which need not be the first on PATH.
const PYTHON = "/usr/bin/python3";

for (const [title, found, program, script, ...rest] of [
  ["php-google-recaptcha", hasPhp, "php", "verify.php", "Post"],
  ["php-google-recaptcha with php-curl", hasCurl, "php", "verify.php", "CurlPost"],
  ["python3-flaskext.wtf", loads(PYTHON, "-c", "import flask_wtf"), PYTHON, "verify.py"],
  ["ruby-recaptcha", loads("ruby", "-e", "require 'recaptcha'"), "ruby", "verify.rb"],
]) {
  describeWith(found, title, `unmodified ${title}`, () => {
    test("verifies a pass and refuses its replay", async () => {
      const { url, addSite, services } = await startServer();
      const { secret, pass } = await addSite();
      const file = fileURLToPath(new URL(`clients/${script}`, import.meta.url));
      const args = [file, `${url}/recaptcha/api/siteverify`, secret, await pass({ action: "login" }), ...rest];
      expect([await run(program, args, { env }), await run(program, args, { env })]).toEqual(["true", "false"]);
      const counted = (await services.stats.read(0)).map(({ outcome }) => outcome);
      expect(counted).toEqual(expect.arrayContaining(["passed", "spent"]));
    }, 30_000);
  });
}
