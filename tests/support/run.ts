import { execFile, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";

/** Runs a program to its end and gives what it printed. Rejects if it fails. */
export async function run(program, args, options = {}) {
  const { stdout } = await promisify(execFile)(program, args, { maxBuffer: 2 ** 26, ...options });
  return stdout.trim();
}

/** Runs a module in a new Node process, where "postern" is the built package. */
export const runModule = (source, { flags = [], ...options } = {}) =>
  run(process.execPath, [...flags, "--input-type=module", "-e", source], options);

/** An empty folder that is removed when the test ends. */
export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), "postern-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A loopback port that was free a moment ago. */
export function freePort() {
  return new Promise((resolve) => {
    const server = createServer().listen(0, "127.0.0.1", () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

/** Starts a long-running program. `output()` is what it has printed; `stop()` ends it and waits. */
export function start(program, args, options = {}) {
  const child = spawn(program, args, { ...options, env: { ...process.env, ...options.env } });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      output += chunk;
    });
  }
  const closed = new Promise((resolve) => child.on("close", resolve));
  const stop = (signal = "SIGTERM") => {
    child.kill(signal);
    return closed;
  };
  /** Resolves once `ready()` gives a truthy value, and rejects if the program ends first. */
  async function until(ready) {
    for (;;) {
      const value = await (async () => ready())().catch(() => false);
      if (value) return value;
      if (child.exitCode !== null || child.signalCode) throw new Error(`${program} ended early:\n${output}`);
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }
  return { child, output: () => output, stop, until };
}

/** Starts a Node program that listens on PORT, until the test ends. Gives its origin once it answers. */
export async function startApp(args, options = {}) {
  const port = await freePort();
  const app = start(process.execPath, args, { ...options, env: { ...options.env, PORT: String(port) } });
  onTestFinished(() => app.stop("SIGKILL"));
  await app.until(() => fetch(`http://127.0.0.1:${port}/`));
  return `http://127.0.0.1:${port}`;
}
