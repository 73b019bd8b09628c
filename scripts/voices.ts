// Records the digits for audio(). Needs the Debian packages flite, espeak-ng and sox:
//   npx tsx scripts/voices.ts
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { encodeAdpcm } from "../src/challenges/audio/adpcm.ts";
import { type AudioLanguage, languages } from "../src/challenges/audio/voices.ts";
import { SAMPLE_RATE } from "../src/challenges/audio/wav.ts";
import { toBase64Url } from "../src/core/base64.ts";
import { writeModule } from "./write-module.ts";

/** The root mean square of every word, unless its peak would then pass `PEAK`. */
const LOUDNESS = 0.2;
const PEAK = 0.9;

function speak(language: AudioLanguage, digit: number, file: string): void {
  if (language === "en") {
    execFileSync("flite", ["-voice", "rms", "--setf", "duration_stretch=1.1", "-t", `${digit}`, "-o", file]);
  } else {
    // Most speakers of Portuguese are Brazilian, and that accent keeps more of its vowels.
    execFileSync("espeak-ng", ["-v", language === "pt" ? "pt-br" : language, "-s", "140", "-w", file, `${digit}`]);
  }
}

function readTrimmed(file: string): Float32Array {
  const trimOneEnd = "silence 1 0.002 0.4% fade 0.004 reverse";
  // The treble lifts the consonants, which tell the digits apart.
  const effects = `gain -12 highpass 120 treble 6 2000 rate -b 98 ${SAMPLE_RATE} norm -1 ${trimOneEnd} ${trimOneEnd}`;
  const raw = execFileSync("sox", ["-R", file, "-t", "f32", "-", ...effects.split(" ")]);
  return new Float32Array(Uint8Array.from(raw).buffer);
}

function level(word: Float32Array): Float32Array {
  const rms = Math.sqrt(word.reduce((sum, sample) => sum + sample * sample, 0) / word.length);
  const gain = Math.min(LOUDNESS / rms, PEAK / Math.max(...word.map(Math.abs)));
  return word.map((sample) => sample * gain);
}

const folder = mkdtempSync(join(tmpdir(), "postern-voices-"));
try {
  const file = join(folder, "digit.wav");
  for (const language of languages()) {
    const lines = Array.from({ length: 10 }, (_, digit) => {
      speak(language, digit, file);
      return `  "${toBase64Url(encodeAdpcm(level(readTrimmed(file))))}",\n`;
    });
    const body = `export const DIGITS: readonly string[] = [\n${lines.join("")}];`;
    writeModule(`src/challenges/audio/data/${language}.ts`, "scripts/voices.ts", body);
  }
} finally {
  rmSync(folder, { recursive: true });
}
