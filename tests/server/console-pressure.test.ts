import { expect, test } from "vitest";
import { start } from "../support/console.ts";

const BROWSER = {
  "user-agent": "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
  "accept-language": "en",
  "sec-fetch-mode": "cors",
  "sec-fetch-site": "cross-site",
};

test("a site's activity shows its budget, its prices and its scores, and the owner can declare an attack", async () => {
  const { url, admin, addSite } = await start();
  const { siteKey, secret, pass } = await addSite({ name: "Blog", challenge: "auto" });
  const path = `/console/sites/${siteKey}`;
  const verify = async (response) =>
    (
      await fetch(`${url}/recaptcha/api/siteverify`, {
        method: "POST",
        body: new URLSearchParams({ secret, response }),
      })
    ).json();
  expect((await verify(await pass({}, undefined, BROWSER))).score).toBe(0.9);
  expect((await verify(await pass())).score).toBe(0.4);
  expect((await admin.send(`${path}/activity`)).text).toMatch(/Open.*2 of 120 cheap passes in the present 10 minutes/s);

  const settings = { name: "Blog", hostnames: "shop.test", challenge: "auto", difficulty: "easy", underAttack: "yes" };
  expect((await admin.post(path, settings)).status).toBe(303);
  expect((await (await fetch(`${url}/captcha?sitekey=${siteKey}`)).json()).work.algorithm).toBe("argon2id");
  expect((await verify(await pass({}, undefined, BROWSER))).score).toBe(0.87);
  await admin.post(`${path}/defaults`, {});

  const { text } = await admin.send(`${path}/activity`);
  expect(text).toContain("Under attack");
  expect(text).toContain("Passes earned, by price over 24 hours: 2 cheap, 1 memory-hard");
  expect(text).toContain("Passes verified, by score over 24 hours: 1 low (under 0.5), 0 middle, 2 high (from 0.7)");
});

test("a site with another kind has no budget to show", async () => {
  const { admin, path } = await start();
  expect((await admin.send(`${path}/activity`)).text).not.toContain('id="budget"');
});
