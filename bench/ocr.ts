// How many pictures Tesseract reads after each of several clean-ups: npx tsx bench/ocr.ts [count]
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Challenge, createGate, image, math } from "postern";
import { answerFor } from "postern/testing";
import { SECRET } from "./harness.ts";
import { CLEANUPS, type Cleanup, decode, type Picture } from "./ocr-cleanups.ts";

interface Subject {
  title: string;
  challenge: Challenge;
  /** Plain text, which Tesseract must read for the other figures to mean anything. */
  control: Challenge;
  whitelist: string;
  /** The answer that a reading leads to. */
  answerOf(reading: string): string | undefined;
}

type Sample = readonly [picture: Picture, answer: string];

const count = Number(process.argv[2] ?? 500);
if (!Number.isInteger(count) || count < 1) {
  console.error("The count of pictures must be a whole number, 1 or more");
  process.exit(2);
}
const controls = Math.min(count, 100);

function evaluate(reading: string): string | undefined {
  const [, left, sign, right] = /(\d+)([-−–—+x×*])(\d+)/i.exec(reading.replace(/\s/g, "")) ?? [];
  if (sign === undefined) return undefined;
  const [a, b] = [Number(left), Number(right)];
  return String(sign === "+" ? a + b : /[x×*]/i.test(sign) ? a * b : a - b);
}

const SUBJECTS: readonly Subject[] = [
  {
    title: "Codes",
    challenge: image(),
    control: image({ style: "blank", frame: false }),
    whitelist: "ACEHJKMNPRTWXY3479",
    answerOf: (reading) => reading.toUpperCase().replace(/[^A-Z\d]/g, ""),
  },
  {
    title: "Sums",
    challenge: math(),
    control: math({ style: "blank", frame: false }),
    whitelist: "0123456789+-—xX",
    answerOf: evaluate,
  },
];

async function collect(challenge: Challenge, length: number): Promise<Sample[]> {
  const gate = createGate({ secret: SECRET, challenge, rateLimit: false });
  const samples: Sample[] = [];
  while (samples.length < length) {
    const issued = await gate.issue();
    samples.push([decode(Buffer.from(issued.image?.split(",")[1] ?? "", "base64")), await answerFor(gate, issued)]);
  }
  return samples;
}

let crashes = 0;

/** Tesseract takes the files as one list, so that it starts only once. A picture that crashes it counts as unread. */
function readAll(files: string[], list: string, options: string[]): string[] {
  writeFileSync(list, files.join("\n"));
  const env = { ...process.env, OMP_THREAD_LIMIT: "1" };
  const { stdout, signal, status } = spawnSync("tesseract", [list, "stdout", ...options], { env, encoding: "utf8" });
  if (signal && files.length === 1) {
    crashes++;
    return [""];
  }
  if (signal) {
    const half = files.length >> 1;
    return [files.slice(0, half), files.slice(half)].flatMap((part) => readAll(part, list, options));
  }
  const readings = stdout.split("\f");
  if (status !== 0 || readings.length < files.length) throw new Error("Tesseract skipped some pictures");
  return readings.slice(0, files.length);
}

/** Which samples are solved. */
function attempt(samples: readonly Sample[], cleanup: Cleanup, { whitelist, answerOf }: Subject): boolean[] {
  const folder = mkdtempSync(join(tmpdir(), "postern-ocr-"));
  try {
    const files = samples.map(([picture], i) => {
      const { width, height, values } = cleanup.apply(picture);
      const file = join(folder, `${i}.pgm`);
      writeFileSync(file, Buffer.concat([Buffer.from(`P5 ${width} ${height} 255\n`), values]));
      return file;
    });
    const options = ["--psm", "7", "-c", "tessedit_do_invert=0"];
    if (cleanup.whitelist) options.push("-c", `tessedit_char_whitelist=${whitelist}`);
    const readings = readAll(files, join(folder, "list.txt"), options);
    return samples.map(([, answer], i) => answerOf(readings[i]) === answer);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function printRow(name: string, ...columns: readonly (readonly boolean[])[]): void {
  const shares = columns.map((solved) => `${((100 * solved.filter(Boolean).length) / solved.length).toFixed(1)}%`);
  console.log(`  ${name.padEnd(26)}${shares.map((share) => share.padStart(9)).join("")}`);
}

const either = (rows: readonly boolean[][]): boolean[] => rows[0].map((_, i) => rows.some((row) => row[i]));

console.log(execFileSync("tesseract", ["--version"], { encoding: "utf8" }).split("\n")[0]);
for (const subject of SUBJECTS) {
  console.log(`\n${subject.title} solved: of ${count} default pictures, and of ${controls} in plain text`);
  const samples = await collect(subject.challenge, count);
  const plain = await collect(subject.control, controls);
  const solved: boolean[][] = [];
  const read: boolean[][] = [];
  for (const cleanup of CLEANUPS.filter(({ tailored }) => !tailored)) {
    const [ours, control] = [attempt(samples, cleanup, subject), attempt(plain, cleanup, subject)];
    solved.push(ours);
    read.push(control);
    printRow(cleanup.name, ours, control);
  }
  printRow("at least one of these", either(solved), either(read));
  if (either(read).filter(Boolean).length < 0.8 * controls) throw new Error("Tesseract failed on plain text");

  for (const cleanup of CLEANUPS.filter(({ tailored }) => tailored)) {
    solved.push(attempt(samples, cleanup, subject));
    printRow(cleanup.name, solved[solved.length - 1]);
  }
  printRow("at least one of all", either(solved));
}
console.log(`\nReadings on which Tesseract crashed: ${crashes}`);
