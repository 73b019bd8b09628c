import { isRecord, type OptionChecker } from "../../core/options.ts";
import { STYLE_KEYS, unusedOptions } from "./options.ts";
import { createPicture, type Picture, type PictureOptions } from "./picture.ts";

type Overrides = Readonly<Record<string, unknown>>;

/** What a picture challenge seals: its bare content, or with overrides a version, the content and the overrides. */
export type PictureState<Content> = Content | { v: 1; content: Content; options: Overrides };

/** The options of one challenge, and the picture that they give. */
export interface Setup<Options> {
  options: Options;
  picture: Picture;
}

/** Lays the options of one issued challenge over those of the construction. */
interface OptionMerger<Options> {
  /** Checks what server code gave, and returns it without `text` and without what is undefined. */
  accept(given: Overrides): Overrides;
  merge(overrides: Overrides): Options;
  setup(overrides?: Overrides): Setup<Options>;
}

/** Keeps a token within what forms, headers and URLs carry. */
const MAX_OVERRIDES_LENGTH = 700;
/** Giving an option drops the inherited ones that it replaces. */
const REPLACES: Readonly<Record<string, readonly string[]>> = {
  fontSize: ["pointSize"],
  pointSize: ["fontSize"],
  text: ["length", "alphabet"],
  length: ["text"],
  alphabet: ["text"],
};
/** The overrides that drawing and judging need. The others only affect the content, so the token need not hold them. */
const STATE_KEYS: readonly string[] = [...STYLE_KEYS, "variant", "caseSensitive"];

function defined(fields: object): Overrides {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

function overlay(base: Overrides, top: Overrides): Overrides {
  const merged = { ...base, ...top };
  const replaced = Object.keys(top).flatMap((key) => REPLACES[key] ?? []);
  // Inherited options that the new style does not use are dropped. One that was given with it stays, and is reported.
  for (const key of [...replaced, ...unusedOptions(merged).keys()]) if (!(key in top)) delete merged[key];
  return merged;
}

/** Checks the options and each variant, with `validate` for the `ownKeys` that only this kind of challenge has. */
export function createOptionMerger<Options extends PictureOptions & { variants?: unknown }>(
  options: Options,
  ownKeys: readonly string[],
  check: OptionChecker,
  validate: (setup: Setup<Options>, check: OptionChecker) => unknown,
): OptionMerger<Options> {
  const keys = [...ownKeys, ...STYLE_KEYS];
  check.keys(options, ["name", ...keys, "draw", "variants"]);
  const base = defined(options);
  const prepare = (fields: Overrides): Setup<Options> => ({
    options: fields as Options,
    picture: createPicture(fields, check),
  });
  const plain = prepare(base);
  validate(plain, check);

  const { variants: named = {} } = options;
  if (!isRecord(named)) return check.fail("variants", "must be an object");
  const variants = new Map<unknown, Overrides>();
  for (const [name, variant] of Object.entries(named)) {
    check.keys(variant, [...keys, "draw"], `variants.${name}`);
    const fields = overlay(base, defined(variant as Overrides));
    try {
      validate(prepare(fields), check);
    } catch (cause) {
      throw new TypeError(`${(cause as Error).message} (in the variant "${name}")`, { cause });
    }
    variants.set(name, fields);
  }

  const merge = ({ variant, ...rest }: Overrides): Options => overlay(variants.get(variant) ?? base, rest) as Options;
  return {
    merge,
    setup: (overrides) => (overrides ? prepare(merge(overrides) as Overrides) : plain),
    accept(given) {
      for (const key of ["font", "format", "draw"]) {
        if (given?.[key] === undefined || (key === "format" && given[key] === "png")) continue;
        check.fail(key, 'cannot be sealed into a token. Put it in "variants" at construction, and give "variant" here');
      }
      check.keys(given, [...new Set([...keys, "text", "variant"])]);
      const { text: _text, ...overrides } = defined(given);
      if (overrides.variant !== undefined && !variants.has(overrides.variant)) {
        check.fail("variant", `must be a name in "variants": ${[...variants.keys()].join(", ") || "there are none"}`);
      }
      return overrides;
    },
  };
}

/** The state for some content and the checked overrides that it was made with. */
export function packState<Content>(
  content: Content,
  overrides: Overrides,
  check: OptionChecker,
): PictureState<Content> {
  const kept = Object.entries(overrides).filter(([key]) => STATE_KEYS.includes(key));
  if (kept.length === 0) return content;
  const json = JSON.stringify(Object.fromEntries(kept));
  if (json.length > MAX_OVERRIDES_LENGTH) check.fail("options", 'are too long for a token. Put them in "variants"');
  return { v: 1, content, options: JSON.parse(json) };
}

/** The content of a state, and its overrides if it has any. */
export function unpackState<Content>(state: PictureState<Content>): { content: Content; options?: Overrides } {
  return isRecord(state) ? (state as { content: Content; options: Overrides }) : { content: state as Content };
}
