import { readFile } from "node:fs/promises";
import { type AsnResponse, Reader } from "mmdb-lib";

/** MaxMind, DB-IP and ip-location-db give a number. IPinfo gives text such as `AS64496`. */
type AsnRecord = Partial<AsnResponse> & { asn?: string | number };

/**
 * Reads a database of autonomous systems in the MaxMind DB format, and gives the function for `auto({ asn })`.
 * Rejects, naming the file, if it is missing or is not such a database.
 *
 * @example
 * ```ts
 * import { auto, createGate } from "postern";
 * import { loadAsn } from "postern/node";
 *
 * const gate = createGate({ challenge: auto({ asn: await loadAsn("GeoLite2-ASN.mmdb") }) });
 * ```
 */
export async function loadAsn(path: string | URL): Promise<(ip: string) => number | undefined> {
  const bytes = await readFile(path).catch((cause) => {
    throw new Error(`${path}: cannot be read (${cause.code})`, { cause });
  });
  if (bytes[0] === 0x1f && bytes[1] === 0x8b)
    throw new Error(`${path}: is compressed. Unpack it, and give the .mmdb file`);
  let reader: Reader<AsnResponse>;
  try {
    reader = new Reader(bytes);
  } catch (cause) {
    throw new Error(`${path}: is not a whole MaxMind DB file. Give the .mmdb edition of the database`, { cause });
  }
  const { databaseType, ipVersion } = reader.metadata;
  if (/city|country/i.test(databaseType) && !/asn/i.test(databaseType)) {
    throw new Error(`${path}: is a database of places (${databaseType}). Give the ASN edition`);
  }
  return (ip) => {
    // The reader would take the first 32 bits of an IPv6 address for IPv4.
    const record: AsnRecord | null = ipVersion === 4 && ip.includes(":") ? null : reader.get(ip);
    return record?.autonomous_system_number ?? (Number(String(record?.asn).replace(/^AS/i, "")) || undefined);
  };
}
