// The proof-of-work solver in Node and in Chromium: npm run bench solver, or npx tsx bench/solver.ts [speed] [workers] [slow]
// "workers" needs two idle cores. "slow" makes 50 throttled solves, or as many as SOLVES says.
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { solve_pow } from "@cap.js/wasm";
import { build } from "esbuild";
import { chromium, type Page } from "playwright-core";
import { findProgram } from "../tests/support/programs.ts";
import * as probe from "./solver-probe.ts";

const wanted = (part: string): boolean => process.argv.length === 2 || process.argv.includes(part);
const report = (label: string, result: unknown): void => console.log(`  ${label.padEnd(40)}${result}`);

const capBytes = readFileSync(new URL(import.meta.resolve("@cap.js/wasm/browser/cap_wasm_bg.wasm")));
const { outputFiles } = await build({
  stdin: {
    contents: 'export * from "./solver-probe.ts"; export * as cap from "@cap.js/wasm/browser/cap_wasm.js";',
    resolveDir: import.meta.dirname,
  },
  bundle: true,
  write: false,
  globalName: "probe",
  logLevel: "error",
});

async function inChromium(args: string[], measure: (page: Page) => Promise<void>): Promise<void> {
  const executablePath = findProgram(process.env.CHROMIUM, "chromium", "chromium-browser", "google-chrome");
  const browser = await chromium.launch({ executablePath, args: ["--host-resolver-rules=MAP * ~NOTFOUND", ...args] });
  try {
    console.log(`Chromium ${browser.version()} ${args.join(" ")}`);
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    await measure(page);
  } finally {
    await browser.close();
  }
}

const workerSizes = wanted("workers") ? [32, 128] : [];

console.log(`Node ${process.versions.node} on ${cpus()[0]?.model ?? "an unknown processor"}`);
if (wanted("speed")) {
  report("One thread", probe.againstCap(solve_pow));
  report("Plain JavaScript", probe.plainRate());
}
for (const puzzles of workerSizes) report(`Workers, ${puzzles} × 2^18`, await probe.scaling(puzzles));

await inChromium([], async (page) => {
  if (wanted("speed")) {
    await page.evaluate(`void probe.cap.initSync({ module: new Uint8Array([${[...capBytes]}]) })`);
    report("One thread", await page.evaluate("probe.againstCap(probe.cap.solve_pow)"));
    report("Plain JavaScript", await page.evaluate("probe.plainRate()"));
  }
  for (const puzzles of workerSizes)
    report(`Workers, ${puzzles} × 2^18`, await page.evaluate(`probe.scaling(${puzzles})`));
  if (wanted("slow")) {
    const session = await page.context().newCDPSession(page);
    await session.send("Emulation.setCPUThrottlingRate", { rate: 6 });
    report(
      "Main thread, 6× throttle, 32 × 2^18",
      await page.evaluate(`probe.series(${Number(process.env.SOLVES ?? 50)})`),
    );
  }
});

if (wanted("speed")) {
  await inChromium(["--js-flags=--jitless"], async (page) => {
    report("WebAssembly", await page.evaluate("typeof WebAssembly"));
    report("Plain JavaScript", await page.evaluate("probe.plainRate()"));
  });
}
