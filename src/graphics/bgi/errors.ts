const MESSAGES: Readonly<Record<number, string>> = {
  0: "No error",
  1: "(BGI) graphics not installed (use initgraph)",
  2: "Graphics hardware not detected",
  3: "Device driver file not found",
  4: "Invalid device driver file",
  5: "Not enough memory to load driver",
  6: "Out of memory in scan fill",
  7: "Out of memory in flood fill",
  8: "Font file not found",
  9: "Not enough memory to load font",
  10: "Invalid graphics mode for selected driver",
  11: "Graphics error",
  12: "Graphics I/O error",
  13: "Invalid font file",
  14: "Invalid font number",
  15: "Invalid device number",
  18: "Invalid version number",
};

/** BGI's message for a code from `graphresult`; empty for an unassigned code. */
export function grapherrormsg(code: number): string {
  return MESSAGES[-code] ?? "";
}
