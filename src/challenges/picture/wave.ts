/** A wave from -1 to 1 with a period of 1, shaped like a sine. Two parabolas cost a fraction of `Math.sin`. */
export function wave(phase: number): number {
  const t = 1 - 2 * (phase - Math.floor(phase));
  return 4 * t * (1 - Math.abs(t));
}
