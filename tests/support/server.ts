import { memoryStore } from "../../src/index.ts";
import { createApp } from "../../src/server/app.ts";
import { openServices } from "../../src/server/services.ts";
import { openSqlite } from "../../src/sql/sqlite.ts";
import { answerFor } from "../../src/testing/index.ts";
import { listen } from "./http.ts";

/** The standalone server in this process, on an empty database, until the test ends. */
export async function startServer({ demo, ...options } = {}) {
  const logs = [];
  const log = (level, message, fields) => logs.push({ level, message, ...fields });
  const services = await openServices({ sql: openSqlite(":memory:"), store: memoryStore(), log, ...options });
  const url = await listen((await createApp(services, { demo })).fetch);

  /** Adds a site with light work. `pass(query, origin, headers)` earns a pass over HTTP, as a page of that site would. */
  async function addSite({ name = "Shop", hostnames = ["shop.test"], ...settings } = {}) {
    const light = { challenge: "work", difficulty: "easy", ...settings };
    const { site, secret } = await services.repository.add({ name, hostnames, settings: light });
    await services.sites.refresh();
    const gate = async () => (await services.sites.byKey(site.key)).built;
    async function pass(query = {}, origin = `https://${hostnames[0]}`, more = {}) {
      const headers = { origin, ...more };
      const search = new URLSearchParams({ sitekey: site.key, ...query });
      const challenge = await (await fetch(`${url}/captcha?${search}`, { headers })).json();
      const body = JSON.stringify({ token: challenge.token, answer: await answerFor(await gate(), challenge) });
      return (await (await fetch(`${url}/captcha/solve?${search}`, { method: "POST", headers, body })).json()).pass;
    }
    return { siteKey: site.key, secret, gate, pass };
  }
  return { url, services, logs, addSite };
}
