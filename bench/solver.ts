// The proof-of-work solver in Node and in three browser engines: npm run bench solver, or
// npx tsx bench/solver.ts [speed] [workers] [slow]. ENGINES=firefox,webkit chooses among the engines.
// "workers" needs two idle cores. "slow" makes 50 throttled solves in Chromium, or as many as SOLVES says.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { cpus } from "node:os";
import * as cap from "@cap.js/wasm";
import { build } from "esbuild";
import type { Page } from "playwright-core";
import { launchBrowser } from "../tests/support/engines/chromium.ts";
import { ENGINES } from "../tests/support/engines/index.ts";
import * as probe from "./solver-probe.ts";

/** A measurement. Browsers get its source, so it may use nothing but its argument. */
type Measure = (tools: typeof probe & { cap: Pick<typeof cap, "solve_pow"> }) => string | Promise<string>;

const wanted = (part: string): boolean => process.argv.length === 2 || process.argv.includes(part);
const report = (label: string, result: unknown): void => console.log(`  ${label.padEnd(40)}${result}`);

const SPEED: Record<string, Measure> = {
  "SHA-256, one thread": (tools) => tools.againstCap(tools.cap.solve_pow),
  "SHA-256, plain JavaScript": (tools) => tools.plainRate(),
  "Argon2id, one thread": (tools) => tools.argon2Rate(),
};
const WORKERS: Record<string, Measure> = {
  "Default SHA-256 work": (tools) => tools.defaultSolves("sha256"),
  "Default Argon2id work": (tools) => tools.defaultSolves("argon2id"),
  "Workers, 32 × 2^18": (tools) => tools.scaling(32),
  "Workers, 128 × 2^18": (tools) => tools.scaling(128),
};
const measures = Object.entries({ ...(wanted("speed") && SPEED), ...(wanted("workers") && WORKERS) });

const capBytes = readFileSync(new URL(import.meta.resolve("@cap.js/wasm/browser/cap_wasm_bg.wasm")));
const { outputFiles } = await build({
  stdin: {
    contents: `export * from "./solver-probe.ts";
      import * as cap from "@cap.js/wasm/browser/cap_wasm.js";
      export { cap };
      globalThis.WebAssembly && cap.initSync({ module: new Uint8Array([${[...capBytes]}]) });`,
    resolveDir: import.meta.dirname,
  },
  bundle: true,
  write: false,
  globalName: "probe",
  logLevel: "error",
});
const server = createServer((request, response) => {
  const isScript = request.url === "/probe.js";
  response.setHeader("content-type", `${isScript ? "text/javascript" : "text/html"}; charset=utf-8`);
  response.end(isScript ? outputFiles[0].text : '<!doctype html><script src="/probe.js"></script>');
});
await once(server.listen(0, "127.0.0.1").unref(), "listening");
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;

async function inChromium(title: string, args: string[], measure: (page: Page) => Promise<void>): Promise<void> {
  const browser = await launchBrowser({ args });
  try {
    console.log(`Chromium, ${title}`);
    const page = await browser.newPage();
    await page.goto(url);
    await measure(page);
  } finally {
    await browser.close();
  }
}

console.log(`Node ${process.versions.node} on ${cpus()[0]?.model ?? "an unknown processor"}`);
for (const [label, measure] of measures) report(label, await measure({ ...probe, cap }));

for (const { name, program, launch } of measures.length > 0 ? ENGINES : []) {
  if (!program) {
    console.log(`${name} is not installed`);
    continue;
  }
  const browser = await launch();
  try {
    await browser.goto(url);
    console.log(
      `${name}: ${await browser.run(() => `${navigator.userAgent}, ${navigator.hardwareConcurrency} cores`)}`,
    );
    for (const [label, measure] of measures) report(label, await browser.run(`() => (${measure})(probe)`));
  } finally {
    await browser.close();
  }
}

if (wanted("slow")) {
  await inChromium("throttled 6×", [], async (page) => {
    const session = await page.context().newCDPSession(page);
    await session.send("Emulation.setCPUThrottlingRate", { rate: 6 });
    report("Main thread, 32 × 2^18", await page.evaluate(`probe.series(${Number(process.env.SOLVES ?? 50)})`));
  });
}

if (wanted("speed")) {
  await inChromium("without a JIT", ["--js-flags=--jitless"], async (page) => {
    report("SHA-256, plain JavaScript", await page.evaluate("probe.plainRate()"));
    report("Argon2id, one thread", await page.evaluate("probe.argon2Rate()"));
  });
}
