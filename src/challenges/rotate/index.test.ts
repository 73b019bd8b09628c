import { expect, test } from "vitest";
import { pictureOf, redOverBlue, testPuzzle } from "../../../tests/support/puzzles.ts";
import { rotate } from "./index.ts";

testPuzzle(rotate, [4, 68]);

test.each([4, 18, 36, 50, 68])(
  "at answer %d, the disc's top points five times as many degrees anticlockwise",
  (answer) => {
    const picture = pictureOf(rotate({ pictures: [redOverBlue()] }), answer);
    const degrees = Array.from({ length: 360 }, (_, degree) => (degree * Math.PI) / 180);
    const red = degrees.filter((angle) => {
      const [x, y] = [280 - 120 * Math.sin(angle), 160 - 120 * Math.cos(angle)];
      return picture.at(Math.floor(x), Math.floor(y))[0] > 128;
    });
    const sum = (part) => red.reduce((total, angle) => total + part(angle), 0);
    const pointsAt = ((Math.atan2(sum(Math.sin), sum(Math.cos)) * 180) / Math.PI + 360) % 360;
    expect(Math.round(pointsAt / 5)).toBe(answer);
    expect([picture.at(5, 5), picture.at(5, 315)]).toEqual([
      [255, 100, 0, 255],
      [0, 100, 255, 255],
    ]);
  },
);
