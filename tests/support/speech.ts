import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { seededRandom } from "../../src/core/random.ts";

// Nothing here imports vitest, so that a benchmark can use this file.
const run = promisify(execFile);

const MODEL = process.env.POCKETSPHINX_MODEL ?? "/usr/share/pocketsphinx/model/en-us";
const WORDS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];

const FLAGS = [
  "-dict dictionary -jsgf grammar -ctl list -hyp heard -adcin yes -cepdir . -cepext .raw -bestpath no",
  // The defaults lose words between long pauses, and would make the background look stronger than it is.
  "-dither yes -seed 1 -remove_silence no -remove_noise no -silprob 0.5 -beam 1e-80 -wbeam 1e-60 -pbeam 1e-80",
].join(" ");

/** The programs that `recognise` runs, and whether their English model is there. */
export const SPEECH_PROGRAMS = ["pocketsphinx_batch", "sox"];
export const hasSpeechModel = () => existsSync(join(MODEL, "en-us"));

/** What pocketsphinx hears in each WAV file, as digits, when it is told that there are exactly `length` of them. */
export async function recognise(clips, length) {
  const folder = mkdtempSync(join(tmpdir(), "postern-speech-"));
  const write = (name, content) => writeFileSync(join(folder, name), content);
  try {
    for (const [index, clip] of clips.entries()) {
      write("clip.wav", clip);
      // The model is made for 16 kHz.
      await run("sox", ["-R", "clip.wav", "-r", "16000", "-t", "s16", `${index}.raw`, "gain", "-3"], { cwd: folder });
    }
    const entries = readFileSync(join(MODEL, "cmudict-en-us.dict"), "utf8").split("\n");
    write("dictionary", `${entries.filter((line) => WORDS.includes(line.split(/[ (]/)[0])).join("\n")}\n`);
    const rules = `<digit> = ${WORDS.join(" | ")};\npublic <code> =${" <digit>".repeat(length)};`;
    write("grammar", `#JSGF V1.0;\ngrammar code;\n${rules}\n`);
    write("list", clips.map((_, index) => `${index}\n`).join(""));
    await run("pocketsphinx_batch", ["-hmm", join(MODEL, "en-us"), ...FLAGS.split(" ")], { cwd: folder });

    const heard = clips.map(() => "");
    for (const [, words, index] of readFileSync(join(folder, "heard"), "utf8").matchAll(/^(.*)\((\d+) .*\)$/gm)) {
      heard[index] = (words.match(/\w+/g) ?? []).map((word) => WORDS.indexOf(word)).join("");
    }
    return heard;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The shares of whole codes and of single digits that pocketsphinx gets right in `count` seeded English clips. */
export async function recognitionRate(challenge, count, seed = 1) {
  const random = seededRandom(new Uint8Array(32).fill(seed));
  const codes = [];
  const clips = [];
  for (let i = 0; i < count; i++) {
    const { state } = await challenge.create({ random, action: "default", locale: "en", theme: "light" });
    codes.push(await challenge.solve(state));
    clips.push((await challenge.audio(state, { random })).bytes);
  }
  const heard = await recognise(clips, codes[0].length);
  const hits = codes.map((code, i) => [...code].map((digit, place) => digit === heard[i][place]));
  const share = (flags) => flags.filter(Boolean).length / flags.length;
  return { codes: share(hits.map((digits) => digits.every(Boolean))), digits: share(hits.flat()) };
}
