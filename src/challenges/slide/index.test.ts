import { expect, test } from "vitest";
import { photo, pictureOf, testPuzzle } from "../../../tests/support/puzzles.ts";
import { slide } from "./index.ts";

testPuzzle(slide, [15, 75]);

const RED = [photo(560, 320, () => [255, 0, 0])];

/** Which pixels are bright in a strip as wide as the piece, as ones and zeros. */
function outlineAt(picture, left) {
  const isBright = (x, y) => picture.isBright(left + x, y);
  return Array.from({ length: 100 * 320 }, (_, at) => Number(isBright(at % 100, Math.floor(at / 100)))).join("");
}

test.each([0, 1, 2])("with %d decoys, the piece's outline fits the gap at the answer and no other", (decoys) => {
  const kind = slide({ decoys, pictures: RED });
  for (const answer of [15, 44, 75]) {
    const picture = pictureOf(kind, answer, answer);
    const piece = outlineAt(picture, 560);
    expect(piece).toContain("1");
    expect(outlineAt(picture, answer * 6)).toBe(piece);

    // Along the piece's middle row, the centre of each gap is dark.
    const middle = Math.floor((piece.indexOf("1") + piece.lastIndexOf("1")) / 200);
    const row = Array.from({ length: 560 }, (_, x) => (picture.at(x, middle)[0] < 128 ? "#" : " ")).join("");
    const gaps = [...row.matchAll(/#{20,}/g)];
    expect(gaps).toHaveLength(1 + decoys);
    const near = ({ index }) => Array.from({ length: 8 }, (_, back) => Math.floor(index / 6) - back);
    const fitting = gaps.flatMap(near).filter((step) => outlineAt(picture, step * 6) === piece);
    expect(fitting).toEqual([answer]);
  }
});

test("the piece lies on a transparent strip beside an opaque background", () => {
  const picture = pictureOf(slide(), 20);
  expect([picture.width, picture.height, picture.at(559, 0)[3], picture.at(560, 0)[3]]).toEqual([660, 320, 255, 0]);
});

test("more decoys are stronger, and three are refused", () => {
  expect(slide({ decoys: 2 }).strength).toBeGreaterThan(slide().strength);
  expect(() => slide({ decoys: 3 })).toThrow('slide(): "decoys"');
});
