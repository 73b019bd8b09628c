import { closeSync, openSync, readSync } from "node:fs";

// A backup is a SQLite file. Its header has this application id, "PSTB" in ASCII, and the format's version.
export const APPLICATION_ID = 0x50535442;
export const FORMAT_VERSION = 1;

const VERSION_AT = 60;
const APPLICATION_ID_AT = 68;

/**
 * The format version of a backup, 0 for any other SQLite file, and undefined for a file that is not SQLite.
 * Call it only on a file that this process does not have open: closing a file releases all of a process's locks on it.
 */
export function backupVersion(file: string): number | undefined {
  const header = Buffer.alloc(100);
  const descriptor = openSync(file, "r");
  try {
    readSync(descriptor, header);
  } finally {
    closeSync(descriptor);
  }
  if (header.toString("latin1", 0, 16) !== "SQLite format 3\0") return undefined;
  return header.readUInt32BE(APPLICATION_ID_AT) === APPLICATION_ID ? header.readUInt32BE(VERSION_AT) : 0;
}
