import { sameAnswer } from "../../core/answers.ts";
import type { Challenge } from "../../core/challenge.ts";
import { optionChecker } from "../../core/options.ts";
import { SERVER } from "../../locales/en.ts";
import { composeClip, MAX_DIGITS } from "./clip.ts";
import { type AudioLanguage, languageOf, languages, loadVoice } from "./voices.ts";
import { encodeWav } from "./wav.ts";

export type { AudioLanguage };

/** Options of {@link audio}. */
export interface AudioOptions {
  /** The `kind` in replies and verdicts. Default: `audio`. */
  name?: string;
  /** The number of digits, from 4 to 10. Default: 6. */
  length?: number;
  /** How loud the babble behind the digits is, from 0 (off) to 1. Default: 0.5. */
  background?: number;
  /** Speak this language to everybody. Default: the language of the visitor's locale. */
  language?: AudioLanguage;
  /** The language for a locale that has no voice. Default: `en`. */
  fallbackLanguage?: AudioLanguage;
}

/** What an audio challenge seals into its token. */
type SpokenCode = readonly [digits: string, language: AudioLanguage];

/**
 * Spoken digits, as a WAV file of at most 100 kB. Throws a TypeError that names any impossible option.
 *
 * @example
 * ```ts
 * import { audio, createGate } from "postern";
 *
 * const gate = createGate({ challenge: audio({ length: 5, fallbackLanguage: "de" }) });
 * ```
 */
export function audio(options: AudioOptions = {}): Challenge {
  const check = optionChecker("audio");
  check.keys(options, ["name", "length", "background", "language", "fallbackLanguage"]);
  const { name = "audio", length = 6, background = 0.5, language, fallbackLanguage = "en" } = options;
  check.integer("length", length, 4, MAX_DIGITS);
  check.number("background", background, 0, 1);
  check.oneOf("fallbackLanguage", fallbackLanguage, languages());
  if (language !== undefined) {
    check.oneOf("language", language, languages());
    if (options.fallbackLanguage !== undefined) check.fail("fallbackLanguage", 'does not apply beside "language"');
  }

  return {
    name: check.name(name),
    strength: 100 * length + Math.round(100 * background),
    create({ random, locale }) {
      const digits = Array.from({ length }, () => random.int(0, 9)).join("");
      const audioLang = language ?? languageOf(locale) ?? fallbackLanguage;
      return {
        state: [digits, audioLang],
        prompt: SERVER.audioPrompt,
        show: { inputMode: "numeric", audioLang },
      };
    },
    async audio([digits, spoken], { random }) {
      const clip = composeClip(digits, await loadVoice(spoken), background, random);
      return { type: "audio/wav", bytes: encodeWav(clip) };
    },
    // People, and dictation software, mark the pauses that they hear.
    judge: ([digits], answer) => sameAnswer(digits, answer.replace(/[,.-]/g, "")),
    solve: ([digits]) => digits,
  } satisfies Challenge<SpokenCode>;
}
