import { normalizeAnswer, sameAnswer } from "../core/answers.ts";
import type { Awaitable, Challenge, CreateContext, Draft } from "../core/challenge.ts";
import { type OptionChecker, optionChecker } from "../core/options.ts";
import { challengeName, createPicture, PICTURE_KEYS, type Picture, type PictureOptions } from "./picture/picture.ts";

/** Options of {@link image}. */
export interface ImageOptions extends PictureOptions {
  /** Characters in a code, 1 to 64. Default: 6. */
  length?: number;
  /** The characters that codes are made of. Default: capitals and digits without look-alikes. */
  alphabet?: string;
  /** Makes the text, from a word list for instance, in place of `length` and `alphabet`. */
  text?: (context: CreateContext) => Awaitable<string>;
  /** Keep upper and lower case apart. Default: false. */
  caseSensitive?: boolean;
}

/** Both halves of each look-alike pair are left out, since a visitor cannot know which half is in use. */
export const DEFAULT_ALPHABET = "ACEHJKMNPRTWXY3479";

const PROMPT = "Type the characters in the picture";
const MAX_LENGTH = 64;

type Create = Challenge<string>["create"];

/** A code to copy from a distorted picture. Throws a TypeError that names any impossible option. */
export function image(options: ImageOptions = {}): Challenge<string> {
  const check = optionChecker("image");
  check.keys(options, ["length", "alphabet", "text", "caseSensitive", ...PICTURE_KEYS]);
  const { name = "image", caseSensitive = false } = options;
  check.boolean("caseSensitive", caseSensitive);
  const picture = createPicture(options, check);
  const text = check.callback("text", options.text);
  if (text && (options.length !== undefined || options.alphabet !== undefined)) {
    check.fail("text", 'replaces "length" and "alphabet". Give one or the other');
  }

  return {
    name: challengeName(name, check),
    create: text ? generatedText(text, picture, check) : randomCode(options, picture, check),
    image: (code, { random }) => picture.render({ text: code }, random),
    judge: (code, answer) => sameAnswer(code, answer, { caseSensitive }),
    solve: (code) => code,
  };
}

function randomCode(options: ImageOptions, picture: Picture, check: OptionChecker): Create {
  const { length = 6, alphabet = DEFAULT_ALPHABET } = options;
  check.integer("length", length, 1, MAX_LENGTH);
  // A repeated character would come up more often than the others.
  const characters = [...new Set(check.text("alphabet", alphabet).normalize())];
  if (characters.some((character) => normalizeAnswer(character) === "")) {
    check.fail("alphabet", "must not hold spaces or invisible characters");
  }
  picture.requireGlyphs("alphabet", characters.join(""));
  const widest = characters.reduce((best, each) => (picture.measure(each) > picture.measure(best) ? each : best));
  picture.requireRoom("length", { text: widest.repeat(length) });

  return ({ random }) => {
    let code = "";
    for (let i = 0; i < length; i++) code += random.pick(characters);
    return { state: code, prompt: PROMPT };
  };
}

function generatedText(generate: NonNullable<ImageOptions["text"]>, picture: Picture, check: OptionChecker): Create {
  return async (context): Promise<Draft<string>> => {
    const made: unknown = await generate(context);
    const text = typeof made === "string" ? made.normalize().trim() : "";
    if (normalizeAnswer(text) === "" || [...text].length > MAX_LENGTH) {
      check.fail("text", `must return from 1 to ${MAX_LENGTH} visible characters`);
    }
    picture.requireGlyphs("text", text);
    picture.requireRoom("text", { text });
    return { state: text, prompt: PROMPT };
  };
}
