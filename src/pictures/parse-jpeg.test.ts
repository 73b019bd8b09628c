import jpeg from "jpeg-js";
import { expect, test } from "vitest";
import { parseJpeg } from "./index.ts";

/** 32 by 16 pixels, black but for a white top left corner, with an Exif record if one is given. */
function file(exif) {
  const data = new Uint8Array(32 * 16 * 4).map((_, at) => ((at >> 2) % 32 < 8 && at >> 7 < 8 ? 255 : 0));
  const plain = jpeg.encode({ width: 32, height: 16, data }, 95).data;
  if (!exif) return plain;
  const segment = Buffer.from(`ffe1${(exif.length / 2 + 8).toString(16).padStart(4, "0")}457869660000${exif}`, "hex");
  return Buffer.concat([plain.subarray(0, 2), segment, plain.subarray(2)]);
}

const bigEndian = (orientation) => `4d4d002a000000080001011200030000000100${`0${orientation}`}000000000000`;

async function layoutOf(bytes) {
  const { width, height, data } = await parseJpeg(bytes);
  const corners = { "top left": 0, "top right": width - 1, "bottom left": width * (height - 1) };
  return [width, height, Object.keys(corners).find((name) => data[corners[name] * 4] > 128) ?? "bottom right"];
}

test.each([
  [1, 32, 16, "top left"],
  [2, 32, 16, "top right"],
  [3, 32, 16, "bottom right"],
  [4, 32, 16, "bottom left"],
  [5, 16, 32, "top left"],
  [6, 16, 32, "top right"],
  [7, 16, 32, "bottom right"],
  [8, 16, 32, "bottom left"],
])("a photo of orientation %d comes out upright", async (orientation, ...expected) => {
  expect(await layoutOf(file(bigEndian(orientation)))).toEqual(expected);
});

test("a little-endian record is read, and a missing or damaged one is ignored", async () => {
  expect(await layoutOf(file("49492a0008000000010012010300010000000600000000000000"))).toEqual([16, 32, "top right"]);
  expect(await layoutOf(file(undefined))).toEqual([32, 16, "top left"]);
  expect(await layoutOf(file("4d4d002affffff00"))).toEqual([32, 16, "top left"]);
});

test.each([
  ["a PNG", Buffer.from("89504e470d0a1a0a", "hex")],
  ["half a file", file(undefined).subarray(0, 300)],
  ["a file name", "harbour.jpg"],
])("%s is refused by name", (_, bytes) => expect(parseJpeg(bytes)).rejects.toThrow("parseJpeg(): the bytes are not"));
