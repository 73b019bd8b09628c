import type { OptionChecker } from "../../core/options.ts";
import type { Random } from "../../core/random.ts";
import type { Raster } from "../../graphics/raster.ts";
import type { ParticleOptions } from "./options.ts";

type Particles = Required<ParticleOptions>;

/** Checks the `particles` option for a picture of so many pixels. */
export function resolveParticles(
  given: boolean | ParticleOptions | undefined,
  pixels: number,
  check: OptionChecker,
): Particles | undefined {
  if (given === undefined || given === false) return undefined;
  const options = given === true ? {} : given;
  check.keys(options, ["density", "dots"], "particles");
  const { density = Math.ceil(pixels / 40), dots = 1 } = options;
  return {
    density: check.integer("particles.density", density, 1, 50_000),
    dots: check.integer("particles.dots", dots, 1, 10),
  };
}

/** Scatters short diagonal runs of one palette index. */
export function drawParticles(raster: Raster, { density, dots }: Particles, color: number, random: Random): void {
  const { width, height, pixels } = raster;
  for (let count = 0; count < density; count++) {
    const x = random.int(0, width - 1);
    const y = random.int(0, height - 1);
    for (let step = Math.min(dots, width - x, height - y) - 1; step >= 0; step--) {
      pixels[(y + step) * width + x + step] = color;
    }
  }
}
