import { execFileSync } from "node:child_process";
import { median } from "./harness.ts";

function startUp(source: string): number {
  const start = performance.now();
  execFileSync(process.execPath, ["--input-type=module", "-e", source]);
  return performance.now() - start;
}

const pairs = Array.from({ length: 41 }, () => [startUp(""), startUp('import "postern"')]);
const [bare, extra] = [median(pairs.map(([first]) => first)), median(pairs.map(([first, second]) => second - first))];
console.log(`\nCold import\n  postern adds ${extra.toFixed(1)} ms to the ${bare.toFixed(1)} ms of bare Node`);
