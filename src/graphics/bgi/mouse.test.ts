import { expect, test } from "vitest";
import { createMouse } from "./mouse.ts";

const vga = () => ({ width: 640, height: 480 });

test("two hides need two shows, and spare shows are not saved up", () => {
  const { mouse } = createMouse(vga);
  const seen = ["show", "show", "hide", "hide", "show", "show", "reset"].map((service) => {
    mouse[service]();
    return mouse.visible;
  });
  expect(seen).toEqual([true, true, false, false, false, true, false]);
});

test("limits are inclusive, take either order and pull the pointer in, until a reset", () => {
  const { mouse, report } = createMouse(vga);
  mouse.setHorizontalLimits(100, 20);
  mouse.setVerticalLimits(300, 400);
  expect(mouse.read()).toEqual({ x: 100, y: 300, buttons: 0 });
  report({ x: 0, y: 999, buttons: 5 });
  expect(mouse.read()).toEqual({ x: 20, y: 400, buttons: 5 });
  expect(mouse.reset()).toBe(3);
  expect(mouse.read()).toMatchObject({ x: 320, y: 240 });
  mouse.setPosition(9999, -5);
  expect(mouse.read()).toMatchObject({ x: 639, y: 0 });
});

test("a coordinate that is not finite is refused", () => {
  const { mouse } = createMouse(vga);
  expect(() => mouse.setPosition(Number.NaN, 0)).toThrow(RangeError);
  expect(() => mouse.setVerticalLimits(0, Infinity)).toThrow(RangeError);
});
