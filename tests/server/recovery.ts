import { expect } from "vitest";
import { ANSWERABLE, earnPass, installation, passes } from "./processes.ts";

/** A server that gives its store one second, with a site and a pass that is `spent` there. */
export async function startWithSite(variables, program) {
  const { serve, addSite } = installation({ ...ANSWERABLE, POSTERN_STORE_TIMEOUT: "1", ...variables }, program);
  const site = await addSite(`Site ${Math.random()}`);
  const server = await serve();
  let spent = "";
  await expect
    .poll(async () => {
      spent = await earnPass(server, site);
      return passes(server, site, spent);
    })
    .toBe(true);
  return { server, site, spent };
}

/** The messages of the errors in a server's log, as one text. */
export const loggedErrors = (server) =>
  server
    .logs()
    .map(({ error }) => error?.message ?? "")
    .join("\n");
