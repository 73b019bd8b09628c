import { hashPassword } from "../../src/server/console/passwords.ts";
import { startSession } from "../../src/server/console/sessions.ts";
import { startServer } from "./server.ts";

/** Keeps cookies and the latest CSRF token, as a browser does. */
export function client(url, headers = {}) {
  const jar = new Map();
  let csrf = "";
  async function send(path, init = {}) {
    const cookie = [...jar.values()].join("; ");
    const all = { cookie, ...headers, ...init.headers };
    const response = await fetch(url + path, { redirect: "manual", ...init, headers: all });
    for (const line of response.headers.getSetCookie()) jar.set(line.split("=")[0], line.split(";")[0]);
    const text = await response.text();
    csrf = /name="csrf" value="(.*?)"/.exec(text)?.[1] ?? csrf;
    return { status: response.status, headers: response.headers, text };
  }
  const post = (path, fields, more) =>
    send(path, { method: "POST", body: new URLSearchParams({ csrf, ...fields }), headers: more });
  async function login(credential) {
    await send("/console/login");
    const reply = await post("/console/login", credential);
    if (reply.status === 303) await send("/console/account");
    return reply;
  }
  return { send, post, login, jar, isIn: async () => (await send("/console/account")).status === 200 };
}

// Hashing is slow on purpose, so the tests share one hash and begin with a session.
export const credential = { user: "admin", password: "the tests' password" };
const hash = await hashPassword(credential.password);

/** A server with one site, and an admin who is logged in to its console. */
export async function start(options) {
  const server = await startServer(options);
  const { sql } = server.services;
  await sql.query("INSERT INTO postern_admins VALUES ('admin', $1, 1)", [hash]);
  const admin = client(server.url);
  admin.jar.set("postern_session", `postern_session=${await startSession(sql, 1)}`);
  await admin.send("/console/account");
  const site = await server.addSite();
  return { ...server, admin, site, path: `/console/sites/${site.siteKey}` };
}
