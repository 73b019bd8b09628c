// Measures the built package beside its peers. Runs each suite in suites/, or those named as arguments.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { runSuite, type Suite } from "./harness.ts";

const all = readdirSync(new URL("suites", import.meta.url)).map((file) => file.replace(/\.ts$/, ""));
const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !all.includes(name));
if (unknown !== undefined) {
  console.error(`There is no suite "${unknown}". Choose from: ${all.join(", ")}`);
  process.exit(2);
}

console.log(`Node ${process.versions.node} on ${cpus()[0]?.model ?? "an unknown processor"}`);
for (const name of wanted.length > 0 ? wanted : all.sort()) {
  const { suite }: { suite: Suite } = await import(`./suites/${name}.ts`);
  await runSuite(suite);
}
