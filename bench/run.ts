// Runs the benchmarks named as arguments, or those that compare speed. Each has a process of its own.
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";

const SPEED = ["picture", "puzzles", "work", "sound", "siteverify", "import"];
const OTHERS = [
  "solver",
  "scale",
  "size",
  "ladder",
  "ocr",
  "speech",
  "guess",
  "native-work",
  "bodies",
  "workers",
  "faults",
  "shield",
];

const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => ![...SPEED, ...OTHERS].includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${[...SPEED, ...OTHERS].join(", ")}`);
  process.exit(2);
}

console.log(`Node ${process.versions.node} on ${cpus()[0]?.model ?? "an unknown processor"}, ${cpus().length} cores`);
for (const name of wanted.length > 0 ? wanted : SPEED) {
  const file = fileURLToPath(new URL(`${name}.ts`, import.meta.url));
  const { status } = spawnSync(process.execPath, [...process.execArgv, "--expose-gc", file], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
