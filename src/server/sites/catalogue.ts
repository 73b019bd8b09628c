import type * as Library from "../../index.ts";

/** What a site's settings say about its kinds. */
interface Level {
  /** The difficulty as -1, 0 or 1. */
  step: number;
  /** For the kinds that draw text. */
  picture: Pick<Library.ImageOptions, "style" | "difficulty" | "scramble" | "particles">;
  /** Made from the site's own questions, if it has any. */
  ownQuestion?: Library.Challenge;
  /** Further options for `auto()`. */
  autoOptions?: Library.AutoOptions;
}

interface CatalogueRow {
  title: string;
  about: string;
  /** It is given the library, so that the command line can list the kinds without loading them. */
  create(library: typeof Library, level: Level): Library.Challenge | Library.Ladder;
}

/**
 * The kinds that a site can choose, by the name of the function that makes each. The first is the default.
 * Site settings, the console, the command line's help and the demo all come from here.
 */
export const CATALOGUE = {
  auto: {
    title: "Automatic",
    about: "The default: nothing to do, unless a client looks like a flood.",
    // Score-style scripts fetch their token as the form is sent, so its speed says nothing.
    create: ({ auto, image, audio, question }, { step, picture, ownQuestion = question(), autoOptions }) =>
      auto({ minBits: 17 + step, puzzles: [image(picture), audio(), ownQuestion], ...autoOptions, minTime: 0 }),
  },
  work: {
    title: "Proof of work",
    about: "The browser spends a moment on hashes that a flood cannot afford.",
    create: ({ work }, { step }) => work({ bits: 18 + 2 * step }),
  },
  image: {
    title: "Text in a picture",
    about: "A short code, drawn afresh for every visitor.",
    create: ({ image }, { picture }) => image(picture),
  },
  math: {
    title: "Arithmetic",
    about: "A small sum in a picture. Digits in any script are accepted.",
    create: ({ math }, { picture }) => math(picture),
  },
  icons: {
    title: "Pick an icon",
    about: "Nothing to type: pick the rarest icon in each row.",
    create: ({ icons }, { step }) => icons({ rounds: step > 0 ? 3 : 2 }),
  },
  slide: {
    title: "Slide a piece",
    about: "A jigsaw piece in a new landscape each time. Drag, tap or use the arrow keys.",
    create: ({ slide }, { step }) => slide({ decoys: 1 + step }),
  },
  rotate: {
    title: "Turn a picture",
    about: "A disc to turn until it fits its landscape. Drag, tap or use the arrow keys.",
    create: ({ rotate }, { step }) => rotate({ exact: step > 0 }),
  },
  audio: {
    title: "Spoken code",
    about: "Spoken digits in eight languages. Every picture offers it too.",
    create: ({ audio }, { step }) => audio({ background: 0.5 + 0.3 * step }),
  },
  question: {
    title: "Question",
    about: "Plain text, so it works on a braille display.",
    create: ({ question }, { ownQuestion }) => ownQuestion ?? question(),
  },
  hidden: {
    title: "Hidden checks only",
    about: "No interaction at all. It stops only simple bots.",
    create: ({ hidden }, { step }) => hidden({ minTime: step > 0 ? 3 : 0 }),
  },
} satisfies Record<string, CatalogueRow>;

export type SiteKind = keyof typeof CATALOGUE;

export const SITE_KINDS = Object.keys(CATALOGUE) as [SiteKind, ...SiteKind[]];

/** The kinds that a visitor can switch to. */
export const ALTERNATIVE_KINDS = SITE_KINDS.filter((kind) => kind !== "auto" && kind !== "hidden");

/** The titles of the styles of `image` and `math`. The first is the default. */
export const PICTURE_STYLES = {
  warped: "Warped",
  default: "Lines",
  rect: "Grid",
  box: "Box",
  circle: "Circles",
  ellipse: "Ellipses",
  ec: "Mixed rings",
  blank: "Blank",
} satisfies Record<Library.StyleName, string>;

export const STYLE_NAMES = Object.keys(PICTURE_STYLES) as [Library.StyleName, ...Library.StyleName[]];
