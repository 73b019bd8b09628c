import { execFileSync } from "node:child_process";
import { lstatSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { createGate } from "postern";
import { SECRET } from "./harness.ts";

const folder = mkdtempSync(join(tmpdir(), "postern-size-"));
try {
  const npm = (args: string[], cwd = "."): string =>
    execFileSync("npm", [...args, "--silent"], { cwd, encoding: "utf8" }).trim();
  const tarball = npm(["pack", "--ignore-scripts", "--pack-destination", folder]);
  writeFileSync(join(folder, "package.json"), "{}");
  npm(["install", "--prefer-offline", `./${tarball}`], folder);
  const modules = join(folder, "node_modules");
  const entries = readdirSync(modules, { recursive: true, encoding: "utf8" }).map((file) =>
    lstatSync(join(modules, file)),
  );
  const megabytes = (sizes: number[]): string => `${(sizes.reduce((sum, size) => sum + size) / 1e6).toFixed(1)} MB`;
  const files = megabytes(entries.filter((entry) => entry.isFile()).map(({ size }) => size));
  console.log(
    `\nInstalled with its dependencies: ${files} of files, ${megabytes(entries.map(({ blocks }) => blocks * 512))} on disk`,
  );
} finally {
  rmSync(folder, { recursive: true });
}

const gate = createGate({ secret: SECRET });
for (const name of ["hold.js", "widget.js", "worker.js"]) {
  const script = await (await gate.fetch(new Request(`http://localhost/captcha/${name}`))).arrayBuffer();
  console.log(`${name}: ${gzipSync(script).length.toLocaleString("en")} bytes gzipped`);
}
