import { expect, test } from "vitest";
import { answerFor } from "../../src/testing/index.ts";
import { startServer } from "../support/server.ts";

const send = async (url, fields) => fetch(url, { method: "POST", body: new URLSearchParams(fields) });

test.each(["auto", "work", "image"])(
  "passes hoarded while a site was off are refused once it is on with %s",
  async (challenge) => {
    const { url, services, addSite } = await startServer();
    const { siteKey, secret, pass } = await addSite({ mode: "off", challenge });
    const hoard = [await pass(), await pass()];
    const { site } = await services.sites.byKey(siteKey);
    await services.repository.update(siteKey, { ...site, settings: { ...site.settings, mode: "on" } });
    await services.sites.refresh();
    for (const response of hoard) {
      const reply = await (await send(`${url}/recaptcha/api/siteverify`, { secret, response })).json();
      expect(reply).toMatchObject({ success: false, reason: "expired" });
    }
  },
);

test("the v1 route charges a token's own network, whatever remoteip says", async () => {
  const { url, addSite } = await startServer({ gate: { rateLimit: { alternatives: 2, alternativeWait: 0 } } });
  const { siteKey, secret, gate } = await addSite({ challenge: "auto" });
  const hoard = [];
  for (let i = 0; i < 4; i++) hoard.push(await (await fetch(`${url}/captcha?sitekey=${siteKey}&kind=question`)).json());
  const replies = [];
  for (const [index, { token }] of hoard.entries()) {
    const fields = {
      privatekey: secret,
      challenge: token,
      response: await answerFor(await gate(), token),
      remoteip: `192.0.2.${index}`,
    };
    replies.push((await (await send(`${url}/recaptcha/api/verify`, fields)).text()).split("\n")[0]);
  }
  expect(replies).toEqual(["true", "true", "false", "false"]);
});

test.each(["origin", "referer"])("a host name of 4 kB in %s is refused", async (header) => {
  const { url, addSite } = await startServer();
  const { siteKey } = await addSite({ hostnames: ["*.shop.test"] });
  const headers = { [header]: `https://${"a.".repeat(2000)}shop.test` };
  expect((await fetch(`${url}/captcha?sitekey=${siteKey}`, { headers })).status).toBe(403);
});
