import { once } from "node:events";
import { request } from "node:http";
import { solveWork } from "../../src/solver/index.ts";

/** What a browser sends for a page. */
export const PAGE = {
  accept: "text/html,*/*;q=0.8",
  "accept-language": "en",
  "user-agent": "Mozilla/5.0 Gecko/1 Firefox/80",
};

/** Sends a target and headers exactly as they are given, which fetch does not. */
export async function ask(origin, path, { headers, body, method = body ? "POST" : "GET", ...options } = {}) {
  const sent = request(origin, { path, method, headers, agent: false, ...options });
  const [reply] = await once(sent.end(body), "response");
  const text = Buffer.concat(await reply.toArray()).toString();
  return {
    status: reply.statusCode,
    headers: reply.headers,
    text,
    cookie: reply.headers["set-cookie"]?.[0].split(";")[0],
  };
}

export const FORM = { "content-type": "application/x-www-form-urlencoded" };

/** Solves a challenge as the widget does, and gives the pass that the page would trade for a cookie. */
export async function solve(origin, action = "shield", headers = PAGE) {
  const challenge = JSON.parse((await ask(origin, `/.postern/gate?action=${action}`, { headers })).text);
  const body = JSON.stringify({ token: challenge.token, answer: await solveWork(challenge) });
  return JSON.parse((await ask(origin, "/.postern/gate/solve", { headers, body })).text).pass;
}

export const trade = (origin, pass, headers = PAGE) =>
  ask(origin, "/.postern/pass", { headers: { ...headers, ...FORM }, body: `captcha_token=${pass}` });

export const earnCookie = async (origin, action = "shield", headers = PAGE) =>
  (await trade(origin, await solve(origin, action, headers), headers)).cookie;
