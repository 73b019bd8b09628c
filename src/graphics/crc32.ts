let tables: Int32Array | undefined;

/** Four tables of 256: the effect of a byte that is followed by none, one, two or three more. */
function buildTables(): Int32Array {
  return Int32Array.from({ length: 1024 }, (_, index) => {
    let value = index & 255;
    for (let bits = 8 + 8 * (index >> 8); bits > 0; bits--)
      value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
    return value;
  });
}

/** The CRC-32 of the bytes from `start` up to `end`, as a signed number. */
export function crc32(view: DataView, start: number, end: number): number {
  tables ??= buildTables();
  const table = tables;
  let crc = -1;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    crc ^= view.getInt32(at, true);
    crc =
      table[768 | (crc & 255)] ^ table[512 | ((crc >> 8) & 255)] ^ table[256 | ((crc >> 16) & 255)] ^ table[crc >>> 24];
  }
  for (; at < end; at++) crc = table[(crc ^ view.getUint8(at)) & 255] ^ (crc >>> 8);
  return ~crc;
}
