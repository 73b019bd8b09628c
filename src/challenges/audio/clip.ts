import type { Random } from "../../core/random.ts";
import type { Voice } from "./voices.ts";
import { SAMPLE_RATE } from "./wav.ts";

/** The most digits that fit into 100 kB at the slowest pace. */
export const MAX_DIGITS = 10;

const BACKGROUND_VOICES = 3;
/** The gain of each background voice at background level 1, where the digits have about 1. */
const BABBLE_GAIN = 0.4;
const FADE = SAMPLE_RATE / 5;

const toSamples = (seconds: number): number => 2 * Math.round((seconds * SAMPLE_RATE) / 2);

/**
 * Speaks a code over a background of level 0 to 1. Each digit starts at a time drawn without regard to any word's
 * length, so neither the rhythm nor the clip's length depends on the code.
 */
export function composeClip(code: string, voice: Voice, background: number, random: Random): Float32Array {
  const pitch = random.float(0.92, 1.08);
  const pace = random.float(0.98, 1.12);
  // A screen reader may still be announcing the button when the clip starts.
  const lead = random.float(0.6, 0.9);
  const clip = new Float32Array(toSamples(lead + code.length * pace));
  for (let place = 0; place < code.length; place++) {
    const start = toSamples(lead + place * pace + random.float(-0.1, 0.1));
    addWord(clip, voice[Number(code[place])], start, pitch * random.float(0.97, 1.03), random.float(0.85, 1));
  }
  if (background > 0) {
    addBabble(clip, voice, background * BABBLE_GAIN, random);
    fadeEnds(clip);
  }
  return clip;
}

/** Digits played backwards have the sound of speech, which misleads a recogniser, but are no words to a listener. */
function addBabble(clip: Float32Array, voice: Voice, gain: number, random: Random): void {
  for (let speaker = 0; speaker < BACKGROUND_VOICES; speaker++) {
    let start = -toSamples(random.float(0, 0.3));
    while (start < clip.length) {
      start += addReversed(clip, random.pick(voice), start, random.float(0.8, 1.25), gain * random.float(0.7, 1));
    }
  }
}

/** Gives the number of samples that the word lasts. Most of a clip's time goes here, so it interpolates cheaply. */
function addReversed(clip: Float32Array, word: Float32Array, start: number, speed: number, gain: number): number {
  const last = word.length - 2;
  const duration = Math.floor(last / speed);
  const end = Math.min(duration, clip.length - start);
  for (let i = Math.max(0, -start); i < end; i++) {
    const position = last - i * speed;
    const at = position | 0;
    clip[start + i] += gain * (word[at] + (position - at) * (word[at + 1] - word[at]));
  }
  return duration;
}

function addWord(clip: Float32Array, word: Float32Array, start: number, speed: number, gain: number): void {
  const end = Math.min(Math.floor((word.length - 4) / speed), clip.length - start);
  for (let i = 0; i < end; i++) {
    const position = 1 + i * speed;
    const at = position | 0;
    const t = position - at;
    // Cubic, because straight lines between samples would dull the consonants at this low rate.
    const a = word[at - 1];
    const b = word[at];
    const c = word[at + 1];
    const d = word[at + 2];
    clip[start + i] += gain * (b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a))));
  }
}

function fadeEnds(clip: Float32Array): void {
  for (let i = 0; i < FADE; i++) {
    clip[i] *= i / FADE;
    clip[clip.length - 1 - i] *= i / FADE;
  }
}
