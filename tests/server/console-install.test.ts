import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { HOUR } from "../../src/server/stats.ts";
import { start } from "../support/console.ts";

const WARNING = "your server has verified none";
/** Whether the overview, the Install tab and the Activity tab warn. */
const warnings = ({ admin, path }) =>
  Promise.all(
    ["/console", `${path}/install`, `${path}/activity`].map(async (page) =>
      (await admin.send(page)).text.includes(WARNING),
    ),
  );

test("the Install tab says that the widget alone protects nothing", async () => {
  const { admin, path } = await start();
  const { text } = await admin.send(`${path}/install`);
  expect(text).toContain("Nothing is protected until your server verifies the pass.");
  expect(text).not.toContain("all that you need");
});

test("passes that are earned but never verified raise a warning, until one is", async () => {
  const server = await start();
  const { url, site, addSite } = server;
  const verify = async ({ secret, pass }) =>
    fetch(`${url}/siteverify`, { method: "POST", body: new URLSearchParams({ secret, response: await pass() }) });
  expect(await warnings(server)).toEqual([false, false, false]);
  await site.pass();
  await verify(await addSite({ name: "Blog" }));
  expect(await warnings(server)).toEqual([true, true, true]);
  await verify(site);
  expect(await warnings(server)).toEqual([false, false, false]);
});

test("posting in the preview neither raises that warning nor ends it", async () => {
  const server = await start();
  const { admin, path, site } = server;
  const preview = async () => admin.post(`${path}/preview`, { captcha_token: await site.pass() });
  await preview();
  expect(await warnings(server)).toEqual([false, false, false]);
  await site.pass();
  await preview();
  expect(await warnings(server)).toEqual([true, true, true]);
});

test("the warning looks back 30 days, and spares a site that is off", async () => {
  const server = await start();
  const { services, site } = server;
  services.stats.record(site.siteKey, "passed", 1, Date.now() - 31 * 24 * HOUR);
  await site.pass();
  expect(await warnings(server)).toEqual([true, true, true]);
  await services.repository.update("Shop", { name: "Shop", hostnames: ["shop.test"], settings: { mode: "off" } });
  expect(await warnings(server)).toEqual([false, false, false]);
});

test("the Install tab offers the WordPress plugin that the build made", async () => {
  const { url, admin, path } = await start();
  const [, link] = /href="([^"]+\.zip)"/.exec((await admin.send(`${path}/install`)).text);
  const response = await fetch(url + link, { headers: { cookie: admin.jar.get("postern_session") } });
  expect(response.headers.get("content-type")).toBe("application/zip");
  const built = readFileSync("integrations/wordpress/generated/postern.zip");
  expect(built.equals(Buffer.from(await response.arrayBuffer()))).toBe(true);
});
