import { expect, test } from "vitest";
import { startServer } from "../../tests/support/server.ts";

test("a pass carries the page's host name, which must be on the site's list", async () => {
  const { url, addSite } = await startServer();
  const site = await addSite({ hostnames: ["Shop.test", "https://*.bücher.test:8443/path"] });
  const ask = (headers) => fetch(`${url}/captcha?sitekey=${site.siteKey}`, { headers });
  const origins = [
    "http://shop.test:8080",
    "https://a.xn--bcher-kva.test",
    url,
    "https://xn--bcher-kva.test",
    "https://myshop.test",
    "null",
  ];
  const statuses = await Promise.all(origins.map(async (origin) => (await ask({ origin })).status));
  expect(statuses).toEqual([200, 200, 200, 403, 403, 403]);
  expect((await ask({ referer: "https://other.test/page" })).status).toBe(403);
  const verdict = await (await site.gate()).verify({
    token: await site.pass({ cdata: "cart-7" }, "https://shop.test"),
  });
  expect(verdict.data).toEqual({ hostname: "shop.test", cdata: "cart-7" });
});

test("a missing or unknown site key is named, and a sound's path works as it is given", async () => {
  const { url, addSite } = await startServer();
  expect((await (await fetch(`${url}/captcha`)).json()).message).toContain("sitekey");
  expect((await (await fetch(`${url}/captcha?sitekey=none`)).json()).message).toContain("not known");
  const { siteKey } = await addSite({ challenge: "audio" });
  const { audio } = await (await fetch(`${url}/captcha?sitekey=${siteKey}`)).json();
  expect((await fetch(url + audio)).headers.get("content-type")).toBe("audio/wav");
});

test("changes made elsewhere reach the running server", async () => {
  const { url, services } = await startServer();
  const { repository, sites } = services;
  const { site, secret } = await repository.add({ name: "Blog", hostnames: ["blog.test"] });
  const kind = async () => (await (await fetch(`${url}/captcha?sitekey=${site.key}`)).json()).kind;
  await expect.poll(kind).toBe("work");
  await repository.update(site.key, { ...site, settings: { challenge: "math" } });
  await expect.poll(kind).toBe("math");

  const second = await repository.rotate("Blog");
  await expect.poll(async () => (await sites.bySecret(second.secret))?.site.key).toBe(site.key);
  expect(await sites.bySecret(secret)).toBeDefined();
  await repository.rotate("Blog", 0);
  await expect.poll(() => sites.bySecret(second.secret)).toBeUndefined();
  expect(JSON.stringify(await services.sql.query("SELECT * FROM postern_sites"))).not.toContain("sk_");
  await repository.remove(site.key);
  await expect.poll(kind).toBeUndefined();
});

test("counts are kept per site and hour", async () => {
  const { services, addSite } = await startServer();
  const [shop, blog] = [await addSite(), await addSite({ name: "Blog" })];
  const token = await shop.pass();
  for (const site of [blog, shop, shop]) await (await site.gate()).verify({ token });
  const counts = async (key) =>
    (await services.stats.read(0, key)).map(({ outcome, count }) => `${outcome} ${count}`).sort();
  expect(await counts(shop.siteKey)).toEqual(["issued 1", "passed 1", "spent 1"]);
  expect(await counts()).toEqual(["invalid 1", "issued 1", "passed 1", "spent 1"]);
});

test.each([
  [{ name: " " }, "name"],
  [{ name: "Shop" }, "already"],
  [{ hostnames: [] }, "at least one"],
  [{ hostnames: ["<b>"] }, "not a host name"],
  [{ settings: { challenge: "riddle" } }, "challenge must be one of"],
])("a site with %j is refused", async (input, message) => {
  const { services, addSite } = await startServer();
  await addSite();
  await expect(services.repository.add({ name: "New", hostnames: ["new.test"], ...input })).rejects.toThrow(message);
});
