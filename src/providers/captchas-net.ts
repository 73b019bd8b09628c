import { md5 } from "@noble/hashes/legacy.js";
import { type Color, checkColor } from "../challenges/picture/read-color.ts";
import { sameAnswer } from "../core/answers.ts";
import { type Challenge, MAX_TRIES } from "../core/challenge.ts";
import { isProduction, readEnv } from "../core/environment.ts";
import { type OptionChecker, optionChecker } from "../core/options.ts";
import { SERVER } from "../locales/en.ts";
import { readHttpAddress } from "./settings.ts";

const LANGUAGES = ["en", "de", "fr", "it", "nl"] as const;

/** Options of {@link captchasNet}. */
export interface CaptchasNetOptions {
  /** The `kind` in replies and verdicts. Default: `captchas-net`. */
  name?: string;
  /** The account name. Default: `CAPTCHAS_NET_CLIENT`. */
  client?: string;
  /** The secret shared with the service. Default: `CAPTCHAS_NET_SECRET`. */
  secret?: string;
  /** Two or more different ASCII characters. Case counts only if a letter is there in both. Default: a to z. */
  alphabet?: string;
  /** The password's length, up to 16. Default: 6. */
  letters?: number;
  /** In pixels. Default: 240. */
  width?: number;
  /** In pixels. Default: 80. */
  height?: number;
  /** Of the picture's text. Default: black. */
  color?: Color;
  /** The language of the sound. Default: the visitor's if the service speaks it, else English. */
  language?: (typeof LANGUAGES)[number];
  /** The most seconds that a challenge lives. Default: 3600. */
  ttl?: number;
  /** The answers that one token may be given, up to 10, so that a typo can be corrected. Default: 1. */
  tries?: number;
  /** Default: `https://image.captchas.net/`. */
  imageUrl?: string;
  /** Default: `https://audio.captchas.net/`. */
  audioUrl?: string;
}

/** The service's public account. Anybody can work out its passwords, so it is refused in production. */
export const CAPTCHAS_NET_TEST_KEYS = { client: "demo", secret: "secret" } as const;

const DEFAULTS = {
  alphabet: "abcdefghijklmnopqrstuvwxyz",
  letters: 6,
  width: 240,
  height: 80,
  color: "000000",
  language: "en",
};
const KEYS = ["name", "client", "secret", ...Object.keys(DEFAULTS), "ttl", "tries", "imageUrl", "audioUrl"];
const RANDOM_CHARACTERS = [..."abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"];

/** The password that the service shows for a random string. */
export function passwordFor(secret: string, random: string, alphabet: string, letters: number): string {
  const suffix = alphabet === DEFAULTS.alphabet && letters === DEFAULTS.letters ? "" : `:${alphabet}:${letters}`;
  const digest = md5(new TextEncoder().encode(secret + random + suffix));
  return Array.from(digest.subarray(0, letters), (byte) => alphabet[byte % alphabet.length]).join("");
}

function readKey(option: "client" | "secret", given: unknown, check: OptionChecker): string {
  const variable = `CAPTCHAS_NET_${option.toUpperCase()}`;
  const key = check.text(option, given ?? readEnv(variable) ?? check.fail(option, `is required: or set ${variable}`));
  if (key === CAPTCHAS_NET_TEST_KEYS[option] && isProduction()) {
    check.fail(option, "is the public demo key, which is refused in production");
  }
  return key;
}

/** Leaves out what is at its default, as the service's own clients do. */
function address(base: string, parameters: Record<string, string | number>): string {
  const url = new URL(base);
  for (const [key, value] of Object.entries(parameters)) {
    if (value !== DEFAULTS[key as keyof typeof DEFAULTS]) url.searchParams.set(key, String(value));
  }
  return url.href;
}

/**
 * A picture and a sound that the visitor's browser loads from captchas.net. The server never calls the service: both
 * work out the password from the secret. Throws a TypeError that names any bad option.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { captchasNet } from "postern/providers";
 *
 * const gate = createGate({ challenge: captchasNet({ client: "your name", secret: process.env.CAPTCHAS_NET_SECRET }) });
 * ```
 */
export function captchasNet(options: CaptchasNetOptions = {}): Challenge {
  const check = optionChecker("captchasNet");
  check.keys(options, KEYS);
  const { name = "captchas-net", alphabet = DEFAULTS.alphabet, language } = options;
  check.name(name);
  const client = readKey("client", options.client, check);
  const secret = readKey("secret", options.secret, check);
  // The service picks bytes out of the alphabet, so a wider character would be cut in two.
  if (!/^[!-~]{2,}$/.test(check.text("alphabet", alphabet)) || new Set(alphabet).size < alphabet.length) {
    check.fail("alphabet", "must be two or more different ASCII characters, without spaces");
  }
  const letters = check.integer("letters", options.letters ?? DEFAULTS.letters, 1, 16);
  const width = check.integer("width", options.width ?? DEFAULTS.width, 1, 4096);
  const height = check.integer("height", options.height ?? DEFAULTS.height, 1, 4096);
  const color = checkColor("color", options.color ?? DEFAULTS.color, check)
    .toString(16)
    .padStart(6, "0");
  if (language !== undefined) check.oneOf("language", language, LANGUAGES);
  const imageUrl = readHttpAddress(check, "imageUrl", options.imageUrl ?? "https://image.captchas.net/");
  const audioUrl = readHttpAddress(check, "audioUrl", options.audioUrl ?? "https://audio.captchas.net/");
  const caseSensitive = new Set(alphabet.toLowerCase()).size < alphabet.length;

  return {
    name,
    ttl: check.number("ttl", options.ttl ?? 3600, 1, 86_400),
    tries: check.integer("tries", options.tries ?? 1, 1, MAX_TRIES),
    create({ random, locale }) {
      const drawn = Array.from({ length: 40 }, () => random.pick(RANDOM_CHARACTERS)).join("");
      const shared = { client, random: drawn, alphabet, letters };
      const spoken = language ?? LANGUAGES.find((tag) => tag === locale.toLowerCase().split("-")[0]) ?? "en";
      return {
        state: passwordFor(secret, drawn, alphabet, letters),
        prompt: SERVER.imagePrompt,
        show: {
          image: address(imageUrl, { ...shared, width, height, color }),
          audio: address(audioUrl, { ...shared, language: spoken }),
        },
      };
    },
    judge: (password, typed) => sameAnswer(password, typed, { caseSensitive }),
    solve: (password) => password,
  } satisfies Challenge<string>;
}
