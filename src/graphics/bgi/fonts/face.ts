/** Text space: x runs along the text and y down from its top, whichever way the text is turned. */
export interface TextSurface {
  /** Fills a rectangle, all edges included. */
  bar(left: number, top: number, right: number, bottom: number): void;
  line(x1: number, y1: number, x2: number, y2: number): void;
}

/** A font at one size. Lengths are in pixels. */
export interface Face {
  readonly height: number;
  /** How far a character may be drawn outside its own cell, in any direction. */
  readonly overhang: number;
  advance(code: number): number;
  /** Draws the code point whose cell starts at `x`. */
  draw(surface: TextSurface, code: number, x: number): void;
}

/** Stands in for a character that a built-in font lacks. */
export const QUESTION_MARK = 63;
