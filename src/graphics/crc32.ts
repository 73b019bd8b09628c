let tables: Int32Array | undefined;

/** Eight tables of 256: the effect of a byte that is followed by none, one, and so on up to seven more. */
function buildTables(): Int32Array {
  return Int32Array.from({ length: 8 * 256 }, (_, index) => {
    let value = index & 255;
    for (let bits = 8 + 8 * (index >> 8); bits > 0; bits--)
      value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
    return value;
  });
}

/** The effect of a word's four bytes, by the four tables that start at `from`. */
const effectOf = (table: Int32Array, word: number, from: number): number =>
  table[from | 768 | (word & 255)] ^
  table[from | 512 | ((word >> 8) & 255)] ^
  table[from | 256 | ((word >> 16) & 255)] ^
  table[from | (word >>> 24)];

/** The CRC-32 of the bytes from `start` up to `end`, as a signed number. */
export function crc32(view: DataView, start: number, end: number): number {
  tables ??= buildTables();
  const table = tables;
  let crc = -1;
  let at = start;
  for (; at + 8 <= end; at += 8) {
    crc = effectOf(table, crc ^ view.getInt32(at, true), 4 * 256) ^ effectOf(table, view.getInt32(at + 4, true), 0);
  }
  for (; at < end; at++) crc = table[(crc ^ view.getUint8(at)) & 255] ^ (crc >>> 8);
  return ~crc;
}
