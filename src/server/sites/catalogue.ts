import type * as Library from "../../index.ts";

/** What a site's settings say about how hard its kind is. */
interface Level {
  difficulty: Library.Difficulty;
  /** The difficulty as -1, 0 or 1. */
  step: number;
  /** Further options for `auto()`. */
  autoOptions: Library.AutoOptions;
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
    create: ({ auto, image, audio, question }, { difficulty, step, autoOptions }) =>
      auto({ minBits: 17 + step, ...autoOptions, minTime: 0, puzzles: [image({ difficulty }), audio(), question()] }),
  },
  work: {
    title: "Proof of work",
    about: "The browser spends a moment on hashes that a flood cannot afford.",
    create: ({ work }, { step }) => work({ bits: 18 + 2 * step }),
  },
  image: {
    title: "Text in a picture",
    about: "A short code, drawn afresh for every visitor.",
    create: ({ image }, { difficulty }) => image({ difficulty }),
  },
  math: {
    title: "Arithmetic",
    about: "A small sum in a picture. Digits in any script are accepted.",
    create: ({ math }, { difficulty }) => math({ difficulty }),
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
    create: ({ question }) => question(),
  },
  hidden: {
    title: "Hidden checks only",
    about: "No interaction at all. It stops only simple bots.",
    create: ({ hidden }, { step }) => hidden({ minTime: step > 0 ? 3 : 0 }),
  },
} satisfies Record<string, CatalogueRow>;

export type SiteKind = keyof typeof CATALOGUE;

export const SITE_KINDS = Object.keys(CATALOGUE) as [SiteKind, ...SiteKind[]];
