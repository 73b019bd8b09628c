import type { ServerResponse } from "node:http";
import type { Decision } from "../guard/types.ts";

/** Adds a cookie that stays, even if the app goes on to set the header outright. */
export function addCookie(res: ServerResponse, cookie: string): void {
  const setHeader = res.setHeader.bind(res);
  res.setHeader = (name, value) => {
    if (name.toLowerCase() !== "set-cookie") return setHeader(name, value);
    return setHeader(name, [...new Set([cookie, ...[value].flat().map(String)])]);
  };
  res.setHeader("set-cookie", res.getHeader("set-cookie") ?? []);
}

async function send(res: ServerResponse, response: Response): Promise<void> {
  const body = response.body ? Buffer.from(await response.arrayBuffer()) : undefined;
  if (res.headersSent) return;
  res.statusCode = response.status;
  for (const [name, value] of response.headers) {
    if (name === "set-cookie" || name === "vary") res.appendHeader(name, value);
    else res.setHeader(name, value);
  }
  res.end(body);
}

/** Carries out a decision on Node's response: adds its cookie, or sends its reply. True if the route may run. */
export async function applyDecision(res: ServerResponse, { cookie, response, handled }: Decision): Promise<boolean> {
  if (handled) return false;
  if (cookie && !res.headersSent) addCookie(res, cookie);
  if (response) await send(res, response);
  return !response;
}
