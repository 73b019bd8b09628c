/** The colour that lies `share` (0 to 1) of the way from one colour to another. */
export function mix(from: number, to: number, share: number): number {
  let color = 0;
  for (let shift = 0; shift <= 16; shift += 8) {
    const start = (from >> shift) & 255;
    color |= Math.round(start + (((to >> shift) & 255) - start) * share) << shift;
  }
  return color;
}

function luminance(color: number): number {
  const linear = (shift: number): number => {
    const value = ((color >> shift) & 255) / 255;
    return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  };
  return 0.2126 * linear(16) + 0.7152 * linear(8) + 0.0722 * linear(0);
}

/** The WCAG contrast ratio of two colours, from 1 to 21. */
export function contrast(first: number, second: number): number {
  const ratio = (luminance(first) + 0.05) / (luminance(second) + 0.05);
  return Math.max(ratio, 1 / ratio);
}
