const text = (value) => Buffer.concat([Buffer.from([0x40 | value.length]), Buffer.from(value)]);
const uint32 = (value) => Buffer.from([0xc4, value >>> 24, value >>> 16, value >>> 8, value]);
const encode = (value) => (typeof value === "string" ? text(value) : uint32(value));
const map = (record) =>
  Buffer.concat([Buffer.from([0xe0 | Object.keys(record).length]), ...Object.entries(record).flat().map(encode)]);

/** Writes an IPv4 database in the MaxMind DB format. Each entry is `[first address, prefix length, record]`. */
export function writeMmdb(entries, type = "Test-ASN") {
  const nodes = [[]];
  const records = [];
  let size = 0;
  for (const [address, bits, record] of entries) {
    let node = nodes[0];
    for (let depth = 1; depth < bits; depth++) {
      const side = (address >>> (32 - depth)) & 1;
      node[side] ??= nodes.push([]) - 1;
      node = nodes[node[side]];
    }
    node[(address >>> (32 - bits)) & 1] = { offset: size };
    records.push(map(record));
    size += records.at(-1).length;
  }
  const tree = Buffer.alloc(nodes.length * 8);
  for (const [index, [left, right]] of nodes.entries()) {
    for (const [side, link = nodes.length] of [left, right].entries()) {
      tree.writeUInt32BE(typeof link === "number" ? link : nodes.length + 16 + link.offset, index * 8 + side * 4);
    }
  }
  const metadata = { node_count: nodes.length, record_size: 32, ip_version: 4, database_type: type, build_epoch: 1 };
  return Buffer.concat([
    tree,
    Buffer.alloc(16),
    ...records,
    Buffer.from("\xab\xcd\xefMaxMind.com", "latin1"),
    map(metadata),
  ]);
}
