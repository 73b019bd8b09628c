// What a hostile or a large body costs the guard, beside the platform's own parser. Each case has a process of its own.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { createGate } from "postern";
import { withBodySource } from "postern/adapter";
import { median, SECRET } from "./harness.ts";

const MIB = 2 ** 20;
const SIZES = [3, 10, 30];
const FORM = "application/x-www-form-urlencoded";
const JSON_TYPE = "application/json";
const MULTIPART = "multipart/form-data; boundary=b";
const PART = 'Content-Disposition: form-data; name="a"';

/** The content type, then a body's start, the text that fills it, and its end. */
const SHAPES: Record<string, [string, string, string, string]> = {
  "Form, `a&a&…`": [FORM, "", "a&", ""],
  "Form, names like the token's": [FORM, "", `captcha_toke%6D=${"x".repeat(15)}&`, ""],
  "JSON, `{},` in an array": [JSON_TYPE, '{"a":[', "{},", "{}]}"],
  "JSON, many members": [JSON_TYPE, "{", `"captcha_tokem":"${"x".repeat(13)}",`, '"a":1}'],
  "Multipart, one file of line breaks": [MULTIPART, `--b\r\n${PART}; filename="a"\r\n\r\n`, "\r\n--", "\r\n--b--"],
  "Multipart, many parts": [MULTIPART, "--b", `\r\n${PART}\r\n\r\n\r\n--b`, "--"],
};

interface Cost {
  ms: number;
  /** The rise of the process's peak memory, as a multiple of the body's size. */
  memory: number;
}

async function measure(reader: string, shape: string, size: number): Promise<Cost> {
  const [type, start, filler, end] = SHAPES[shape];
  const bytes = Buffer.alloc(start.length + Math.floor((size * MIB) / filler.length) * filler.length + end.length);
  bytes.fill(filler, start.length).write(start);
  bytes.write(end, bytes.length - end.length);
  const gate = createGate({ secret: SECRET, rateLimit: false });
  const init = { method: "POST", headers: { "content-type": type } };
  // The bytes are there already, as they are once an adapter has received them.
  const check = (body: Uint8Array) =>
    gate.check(withBodySource(new Request("http://app.test/", init), async () => body));
  const parse = (body: Buffer<ArrayBuffer>) => new Response(body, init)[type === JSON_TYPE ? "json" : "formData"]();
  await check(bytes.subarray(0, 100));
  await new Response("{}").json();

  const [peak, began] = [process.resourceUsage().maxRSS, performance.now()];
  await (reader === "postern" ? check(bytes) : parse(bytes));
  return { ms: performance.now() - began, memory: ((process.resourceUsage().maxRSS - peak) * 1024) / bytes.length };
}

function inOwnProcess(reader: string, shape: string, size: number, runs: number): string {
  const args = [...process.execArgv, fileURLToPath(import.meta.url), reader, shape, String(size)];
  const costs: Cost[] = Array.from({ length: runs }, () => JSON.parse(execFileSync(process.execPath, args).toString()));
  return `${Math.round(median(costs.map(({ ms }) => ms)))} ms, ${median(costs.map(({ memory }) => memory)).toFixed(1)}×`;
}

const [reader, shape, size] = process.argv.slice(2);
if (reader) console.log(JSON.stringify(await measure(reader, shape, Number(size))));
else {
  console.log(
    `| Body | ${SIZES.map((each) => `${each} MiB`).join(" | ")} | Platform's parser, 30 MiB |\n|---|---|---|---|---|`,
  );
  for (const name of Object.keys(SHAPES)) {
    const ours = SIZES.map((each) => inOwnProcess("postern", name, each, 3));
    console.log(`| ${name} | ${ours.join(" | ")} | ${inOwnProcess("platform", name, 30, 1)} |`);
  }
}
