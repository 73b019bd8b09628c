import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { describeWith, findProgram } from "../support/programs.ts";
import { tempFolder } from "../support/run.ts";

describeWith(findProgram("systemd-analyze"), "systemd", "the systemd unit", () => {
  /** Analyses the unit, with the built command in the place of the installed one. */
  function analyze(args, extraLine = "") {
    const file = join(tempFolder(), "postern.service");
    const text = readFileSync("deploy/postern.service", "utf8").replace(
      "/usr/local/bin/postern",
      resolve("dist/cli.js"),
    );
    writeFileSync(file, text.replace("[Service]", `[Service]\n${extraLine}`));
    return spawnSync("systemd-analyze", [...args, file], { encoding: "utf8" });
  }

  test("verifies without a remark, where a misspelt setting gets one", () => {
    expect(analyze(["verify"])).toMatchObject({ status: 0, stderr: expect.not.stringContaining("postern.service") });
    expect(analyze(["verify"], "ProtectSytem=strict").stderr).toContain("postern.service");
  });

  test("has an exposure of at most 2 out of 10", () => {
    expect(analyze(["security", "--offline=true", "--threshold=20"]).status).toBe(0);
  });
});
