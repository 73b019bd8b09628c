// Browsers as a person starts them: with a window, a fresh profile and an address, and with nothing to drive them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { findProgram } from "../programs.ts";
import { chromium } from "./chromium.ts";
import { firefox, PROXY_PREFERENCES } from "./firefox.ts";
import { DEAD_PROXY } from "./shared.ts";

function chromiumArguments(profile) {
  const proxy = `--proxy-server=${DEAD_PROXY.host}:${DEAD_PROXY.port}`;
  return [`--user-data-dir=${profile}`, proxy, "--no-sandbox", "--no-first-run", "--disable-gpu"];
}

function firefoxArguments(profile) {
  const preferences = { ...PROXY_PREFERENCES, "browser.aboutwelcome.enabled": false };
  const lines = Object.entries(preferences).map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});`);
  writeFileSync(join(profile, "user.js"), lines.join("\n"));
  return ["--no-remote", "--profile", profile];
}

function undriven({ name, program }, argumentsFor) {
  /** Opens the address on a virtual screen, until the test ends. */
  async function open(url) {
    const home = mkdtempSync(join(tmpdir(), "postern-undriven-"));
    const start = (file, args, env) => {
      const stdio = ["ignore", "pipe", "ignore"];
      // In a process group of its own, so that the browser's helper processes end with it.
      const child = spawn(file, args, { env: { PATH: process.env.PATH, HOME: home, ...env }, stdio, detached: true });
      const exited = once(child, "exit");
      onTestFinished(async () => {
        if (child.exitCode === null) process.kill(-child.pid, file === "Xvfb" ? "SIGTERM" : "SIGKILL");
        await exited;
      });
      return child;
    };
    onTestFinished(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
    const [display] = await once(start("Xvfb", ["-displayfd", "1", "-nolisten", "tcp"]).stdout, "data");
    start(program, [...argumentsFor(home), url], { DISPLAY: `:${String(display).trim()}`, NO_AT_BRIDGE: "1" });
  }
  return { name, program: findProgram("Xvfb") && program, open };
}

export const UNDRIVEN = [undriven(chromium, chromiumArguments), undriven(firefox, firefoxArguments)];
