import { normalizeAnswer, sameAnswer } from "../core/answers.ts";
import type { Awaitable, Challenge, CreateContext, Draft } from "../core/challenge.ts";
import { type OptionChecker, optionChecker } from "../core/options.ts";
import { SERVER } from "../locales/en.ts";
import { audio } from "./audio/index.ts";
import { createOptionMerger, type PictureState, packState, type Setup, unpackState } from "./picture/overrides.ts";
import type { Picture, PictureOptions, Variants } from "./picture/picture.ts";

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
  /** Sets of options for `gate.issue({ options: { variant } })`: the way to change font or format per challenge. */
  variants?: Variants<ImageOptions>;
}

/** Both halves of each look-alike pair are left out, since a visitor cannot know which half is in use. */
export const DEFAULT_ALPHABET = "ACEHJKMNPRTWXY3479";

const DEFAULT_LENGTH = 6;
const MAX_LENGTH = 64;

type Create = Challenge<string>["create"];

/**
 * A code to copy from a distorted picture. Throws a TypeError that names any impossible option.
 * `gate.issue({ options })` overrides options for one challenge, and there `text` is the code itself.
 *
 * @example
 * ```ts
 * import { createGate, image } from "postern";
 *
 * const gate = createGate({ challenge: image({ length: 5, difficulty: "easy" }) });
 * ```
 */
export function image(options: ImageOptions = {}): Challenge {
  const check = optionChecker("image");
  const merger = createOptionMerger(options, ["length", "alphabet", "text", "caseSensitive"], check, creator);
  const { name = "image" } = options;
  const create = creator(merger.setup(), check);
  const { presentation, strength } = merger.setup().picture;

  async function createOverridden(
    context: CreateContext,
    given: Record<string, unknown>,
  ): Promise<Draft<PictureState<string>>> {
    const overrides = merger.accept(given);
    const { text } = given;
    const fixed = text === undefined ? {} : { text: () => check.text("text", text) };
    const draft = await creator(merger.setup({ ...overrides, ...fixed }), check)(context);
    return { ...draft, state: packState(draft.state, overrides, check) };
  }

  return {
    name: check.name(name),
    alternatives: [audio()],
    presentation,
    strength: strength + codeStrength(options),
    create: (context) => (context.options === undefined ? create(context) : createOverridden(context, context.options)),
    image(state, { random }) {
      const { content, options } = unpackState(state);
      return merger.setup(options).picture.render({ text: content }, random);
    },
    judge(state, answer) {
      const { content, options } = unpackState(state);
      const { caseSensitive = false } = options ? merger.merge(options) : merger.setup().options;
      return sameAnswer(content, answer, { caseSensitive });
    },
    solve: (state) => unpackState(state).content,
  } satisfies Challenge<PictureState<string>>;
}

/** Roughly the bits of a code. Nothing is known of a site's own text, which counts as none. */
function codeStrength({
  text,
  length = DEFAULT_LENGTH,
  alphabet = DEFAULT_ALPHABET,
  caseSensitive,
}: ImageOptions): number {
  return (text ? 0 : Math.round(length * Math.log2(new Set(alphabet).size))) + (caseSensitive ? 1 : 0);
}

function creator({ options, picture }: Setup<ImageOptions>, check: OptionChecker): Create {
  if (options.caseSensitive !== undefined) check.boolean("caseSensitive", options.caseSensitive);
  const text = check.callback("text", options.text);
  if (text && (options.length !== undefined || options.alphabet !== undefined)) {
    check.fail("text", 'replaces "length" and "alphabet". Give one or the other');
  }
  return text ? generatedText(text, picture, check) : randomCode(options, picture, check);
}

function randomCode(options: ImageOptions, picture: Picture, check: OptionChecker): Create {
  const { length = DEFAULT_LENGTH, alphabet = DEFAULT_ALPHABET } = options;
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
    return { state: code, prompt: SERVER.imagePrompt };
  };
}

function generatedText(generate: NonNullable<ImageOptions["text"]>, picture: Picture, check: OptionChecker): Create {
  return async (context): Promise<Draft<string>> => {
    const made: unknown = await generate(context);
    const text = typeof made === "string" ? made.normalize().trim() : "";
    if (normalizeAnswer(text) === "" || [...text].length > MAX_LENGTH) {
      check.fail("text", `must give from 1 to ${MAX_LENGTH} visible characters`);
    }
    picture.requireGlyphs("text", text);
    picture.requireRoom("text", { text });
    return { state: text, prompt: SERVER.imagePrompt };
  };
}
