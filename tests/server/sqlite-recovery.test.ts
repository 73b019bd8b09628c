import { expect, test } from "vitest";
import { describeWith, findProgram } from "../support/programs.ts";
import { run } from "../support/run.ts";
import { earnPass, passes } from "./processes.ts";
import { loggedErrors, startWithSite } from "./recovery.ts";

describeWith(findProgram("prlimit"), "prlimit", "the server on SQLite", () => {
  test("says when it cannot write, and afterwards accepts the pass that it refused", async () => {
    const { server, site, spent } = await startWithSite({});
    const pass = await earnPass(server, site);
    const limitFiles = (size) => run("prlimit", [`--pid=${server.child.pid}`, `--fsize=${size}:`]);
    await limitFiles(0);
    expect([await passes(server, site, pass), await server.status("/readyz")]).toEqual([false, 503]);
    await expect.poll(() => loggedErrors(server)).toContain("Free some space");
    await limitFiles("unlimited");
    expect([await passes(server, site, pass), await passes(server, site, spent)]).toEqual([true, false]);
  });
});
