import type { Challenge } from "../../core/challenge.ts";
import { optionChecker } from "../../core/options.ts";
import { encodePng } from "../../graphics/png.ts";
import { SERVER } from "../../locales/en.ts";
import { audio } from "../audio/index.ts";
import { drawRows, type Theme } from "./draw.ts";
import { picksRarest, RAREST, type Row, randomRow } from "./rows.ts";
import { loadShapes } from "./shapes.ts";

/** Options of {@link icons}. */
export interface IconsOptions {
  /** The `kind` in replies and verdicts. Default: `icons`. */
  name?: string;
  /** Rows to solve, from 2 to 6. A blind guess wins each at most one time in five. Default: 2. */
  rounds?: number;
  /** Fixes the colours. Default: those of the visitor's page. */
  theme?: "light" | "dark";
}

/** What an icons challenge seals into its token. */
interface IconsState {
  theme: Theme;
  rows: readonly Row[];
}

/** A blind guess would win a single round one time in five. */
const MIN_ROUNDS = 2;
const MAX_ROUNDS = 6;
/** Of the widget, in pixels, with a prompt of two lines. */
const HEIGHT_WITHOUT_ROWS = 136;
const HEIGHT_OF_ROW = 65;

/**
 * Rows of icons in one picture: the visitor picks the rarest of each. The answer is the zero-based picks joined by
 * commas, such as `3,0`. Throws a TypeError that names any impossible option.
 *
 * @example
 * ```ts
 * import { createGate, icons } from "postern";
 *
 * const gate = createGate({ challenge: icons({ rounds: 3 }) });
 * ```
 */
export function icons(options: IconsOptions = {}): Challenge {
  const check = optionChecker("icons");
  check.keys(options, ["name", "rounds", "theme"]);
  const { name = "icons", rounds = MIN_ROUNDS, theme } = options;
  check.integer("rounds", rounds, MIN_ROUNDS, MAX_ROUNDS);
  if (theme !== undefined) check.oneOf("theme", theme, ["light", "dark"]);

  return {
    name: check.name(name),
    alternatives: [audio()],
    needsScript: true,
    presentation: { view: "icons", height: HEIGHT_WITHOUT_ROWS + rounds * HEIGHT_OF_ROW },
    strength: rounds,
    create(context) {
      const rows = Array.from({ length: rounds }, () => randomRow(context.random));
      return {
        state: { theme: theme ?? context.theme, rows },
        prompt: SERVER.iconsPrompt,
        show: { icons: rows.map((row) => row.length) },
      };
    },
    async image(state, { random }) {
      return { type: "image/png", bytes: encodePng(drawRows(state.rows, state.theme, await loadShapes(), random)) };
    },
    judge: ({ rows }, answer) => picksRarest(rows, answer),
    solve: ({ rows }) => rows.map((row) => row.indexOf(RAREST)).join(","),
  } satisfies Challenge<IconsState>;
}
