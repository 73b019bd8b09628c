import { isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import { fileURLToPath } from "node:url";

/** A fault in a text, thrown by code that does not know which file the text came from. */
export class TextProblem extends Error {
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}

/** How `readText` reads. */
interface ReadTextOptions {
  maxBytes: number;
  /** A `TextDecoder` label for a file that is not Unicode. Default: Windows-1252, if the text is plausible in it. */
  encoding?: string | undefined;
  /** Removes the format's comments, so that they may be in any encoding. It gets one character for each byte. */
  withoutComments?: (text: string) => string;
}

/** A path, or the name and the bytes of a file that was uploaded. */
export type TextSource = string | URL | { name: string; bytes: Uint8Array };

/** A fault in a user's file. The message names the file, and can be shown to the user. */
export class FileError extends Error {}

export const nameOfSource = (source: TextSource): string =>
  source instanceof URL ? fileURLToPath(source) : typeof source === "string" ? source : source.name;

/** Names the file and the line of a `TextProblem`. Any other error is given back as it is. */
export const locate = (error: unknown, name: string): unknown =>
  error instanceof TextProblem
    ? new FileError(`${name}${error.line ? `, line ${error.line}` : ""}: ${error.message}`)
    : error;

/** A limit in KB or MB, for people. */
export const sizeText = (bytes: number): string =>
  bytes < 2 ** 20 ? `${bytes / 2 ** 10} KB` : `${bytes / 2 ** 20} MB`;

/**
 * Reads and decodes a user's text file, then hands it to `parse` with LF line ends and no byte-order mark.
 * A `TextProblem` from either step becomes a `FileError`.
 */
export async function readText<T>(
  source: TextSource,
  options: ReadTextOptions,
  parse: (text: string) => T,
): Promise<T> {
  const { maxBytes } = options;
  try {
    const isPath = typeof source === "string" || source instanceof URL;
    const bytes = isPath ? await readBytes(source, maxBytes) : Buffer.from(source.bytes);
    if (bytes.length > maxBytes) throw new TextProblem(`the file is larger than the limit of ${sizeText(maxBytes)}`);
    const text = decode(bytes, options);
    if (text.includes("\0")) throw new TextProblem("this is not a text file");
    // DOS programs end a file with Ctrl-Z, and joined files carry a mark at each seam.
    return parse(
      (text.endsWith("\x1a") ? text.slice(0, -1) : text).replace(/\r\r?\n|\r/g, "\n").replace(/\ufeff/g, ""),
    );
  } catch (error) {
    throw locate(error, nameOfSource(source));
  }
}

/** Stops one byte past `maxBytes`. */
async function readBytes(path: string | URL, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  try {
    // Counting what arrives also bounds a pipe, which has no size to ask for.
    for await (const chunk of createReadStream(path, { end: maxBytes, highWaterMark: 2 ** 20 })) chunks.push(chunk);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EISDIR") throw new TextProblem("this is a folder, not a file");
    throw error;
  }
  return Buffer.concat(chunks);
}

function decode(bytes: Buffer, { encoding, withoutComments }: Omit<ReadTextOptions, "maxBytes">): string {
  const start = bytes.toString("hex", 0, 4);
  if (start === "504b0304" || start === "d0cf11e0") {
    throw new TextProblem('this is a spreadsheet workbook or an archive, not text. Save it as "CSV UTF-8"');
  }
  if (start === "fffe0000" || start === "0000feff") throw new TextProblem("UTF-32 is not read. Save the file as UTF-8");
  const wide = utf16Order(bytes);
  if (wide) return decodeAs(wide, bytes);

  if (isUtf8(bytes)) return bytes.toString();
  if (encoding) return decodeAs(encoding, bytes);
  if (withoutComments) {
    const raw = bytes
      .toString("latin1")
      .replace(/^\xef\xbb\xbf/, "")
      .replace(/\r\r?\n|\r/g, "\n");
    return decode(Buffer.from(withoutComments(raw), "latin1"), {});
  }
  const text = windows1252(bytes);
  const suspect = text.search(NOT_WESTERN);
  if (suspect < 0) return text;
  throw new TextProblem(
    'the text is neither UTF-8 nor Windows-1252 throughout. Save it as UTF-8, or set the "encoding" option',
    text.slice(0, suspect).split(/\r\n?|\n/).length,
  );
}

/** Without a mark, the zero halves of spaces, digits and line ends give the byte order away. */
function utf16Order(bytes: Buffer): string | undefined {
  const mark = bytes.toString("hex", 0, 2);
  if (mark === "fffe") return "utf-16le";
  if (mark === "feff") return "utf-16be";
  let [little, big] = [0, 0];
  const end = Math.min(bytes.length, 4096);
  for (let i = 0; i + 1 < end; i += 2) {
    if (bytes[i + 1] === 0) little++;
    if (bytes[i] === 0) big++;
  }
  if (Math.abs(little - big) <= end / 100) return undefined;
  return little > big ? "utf-16le" : "utf-16be";
}

function decodeAs(label: string, bytes: Buffer): string {
  const decoder = new TextDecoder(label, { fatal: true });
  if (decoder.encoding === "windows-1252") return windows1252(bytes);
  try {
    return decoder.decode(bytes);
  } catch {
    throw new TextProblem(`the file is not valid ${decoder.encoding} text. Save it as UTF-8`);
  }
}

const FROM_0X80 = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";

/** Some Node versions decode this label as Latin-1, which loses the euro sign and curly quotes. */
function windows1252(bytes: Buffer): string {
  return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (char) => FROM_0X80.charAt(char.charCodeAt(0) - 0x80));
}

const NOT_WESTERN = new RegExp(
  [
    "\ufffd", // an unassigned byte
    "ï»¿|[ÂÃ][\xa1-\xbf]|â€", // UTF-8 in part of the file
    "[^\\0-\\x7f\\xa0…–—“”‘’«»¿¡]{4}|[\\xa1-\\xff]{6}|[ƒ‚].[ƒ‚].[ƒ‚]", // words in another script
    "[a-z][ŽŸ]|[a-z][‚ƒ„†‡ˆ‰¹³£¥][a-z]", // Mac, DOS or Central European accents
  ].join("|"),
);
