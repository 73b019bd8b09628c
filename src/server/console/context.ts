import type { Context } from "hono";
import { setCookie } from "hono/cookie";
import { isSecure } from "../../core/https.ts";
import type { Env, Services } from "../services.ts";

/** What the console's guards leave for its handlers. */
export interface ConsoleEnv extends Env {
  Variables: {
    services: Services;
    /** The token that this browser's forms must carry. */
    csrf: string;
    /** The session's id, behind the login. */
    session?: string;
    /** The fields of a POST. */
    form: Record<string, string | undefined>;
    /** Its file, if one was chosen. */
    upload?: File;
  };
}

export type ConsoleContext = Context<ConsoleEnv>;

/** The address at which browsers reach the server, without a final slash. */
export function publicAddress(c: ConsoleContext): string {
  const { host } = new URL(c.req.url);
  // Believed from anybody: a client that lies here changes only its own cookies and snippets.
  const secure = isSecure(c.req.raw);
  return c.var.services.publicUrl ?? `${secure ? "https:" : "http:"}//${host}`;
}

/** Sets a cookie that only the console gets. `maxAge` is seconds; 0 removes it. */
export function setConsoleCookie(c: ConsoleContext, name: string, value: string, maxAge?: number): void {
  const secure = publicAddress(c).startsWith("https:");
  setCookie(c, name, value, { path: "/console", httpOnly: true, sameSite: "Strict", secure, maxAge });
}
