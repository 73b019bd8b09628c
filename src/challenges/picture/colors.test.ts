import { expect, test } from "vitest";
import { optionChecker } from "../../core/options.ts";
import { contrast } from "../../graphics/color.ts";
import { resolveColors } from "./colors.ts";

test("contrast follows the WCAG formula", () => {
  expect(contrast(0x000000, 0xffffff)).toBeCloseTo(21);
  expect(contrast(0xffffff, 0x767676)).toBeCloseTo(4.54);
});

test("the default text colours are readable on any background", () => {
  for (let rgb = 0; rgb < 4096; rgb++) {
    const colors = resolveColors({ background: `#${rgb.toString(16).padStart(3, "0")}` }, optionChecker("test"));
    const ratios = colors.text.map((shades) => contrast(shades[shades.length - 1], colors.background));
    expect(Math.min(...ratios)).toBeGreaterThanOrEqual(4.5);
  }
});
