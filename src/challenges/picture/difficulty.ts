/** How strongly a picture is distorted. */
export type Difficulty = "easy" | "normal" | "hard";

/** Lengths are in ems and angles in radians. Each is the most that a picture gets. */
export interface Distortion {
  turn: number;
  /** The share by which a glyph grows or shrinks. */
  resize: number;
  /** How far a glyph leaves the baseline. */
  lift: number;
  /** How far a glyph reaches into its neighbour. */
  overlap: number;
  /** The height of the wave that bends the whole text. */
  warp: number;
  /** The crossing curve's thickness, as a share of the font's strokes. */
  curve: number;
  noiseLines: number;
  noiseDots: number;
}

export const DISTORTIONS: Readonly<Record<Difficulty, Distortion>> = {
  easy: { turn: 0.18, resize: 0.06, lift: 0.06, overlap: -0.04, warp: 0.05, curve: 0.7, noiseLines: 1, noiseDots: 12 },
  normal: { turn: 0.3, resize: 0.12, lift: 0.1, overlap: 0, warp: 0.08, curve: 0.9, noiseLines: 2, noiseDots: 24 },
  hard: { turn: 0.38, resize: 0.16, lift: 0.13, overlap: 0.03, warp: 0.11, curve: 1.05, noiseLines: 4, noiseDots: 44 },
};
