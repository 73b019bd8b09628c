import { decodeLeniently, lenientSpellings } from "../guard/path-spellings.ts";

const UNUSUAL = new RegExp(
  [
    "^[^/]|//", // not a path, or an empty segment
    "[^!-~]|[\\\\;#]", // a character that is not printable ASCII, or at which some servers end a segment
    "(?:\\.|%20)(?:/|$)", // a dot segment, or a name whose end Windows ignores
    "%(?:[01][\\da-f]|7f|2[35ef]|3[bf]|5c)", // an escaped control character, or one of # % . / ; ? \
  ].join("|"),
  "i",
);

/** Whether every server takes this path for the one that it appears to be. */
export function isUnambiguous(path: string): boolean {
  if (UNUSUAL.test(path)) return false;
  try {
    // Some servers fold full-width dots and slashes into ASCII.
    return !path.includes("%") || !UNUSUAL.test(encodeURI(decodeURIComponent(path).normalize("NFKC")));
  } catch {
    return false;
  }
}

function withoutDotSegments(path: string): string {
  const kept: string[] = [];
  for (const segment of path.split("/").slice(1)) {
    if (segment === "..") kept.pop();
    else if (segment !== ".") kept.push(segment);
  }
  return `/${kept.join("/")}`;
}

/** Working out the readings of a path beyond these limits would let one request hold up all others. */
const MAX_AMBIGUOUS_LENGTH = 2000;
const MAX_SPELLINGS = 64;

const decode = (path: string): string => decodeLeniently(path, decodeURIComponent);

/** The paths that some server might take an ambiguous one for. Undefined if they are too many to work out. */
export function readingsOf(path: string): string[] | undefined {
  if (path.length > MAX_AMBIGUOUS_LENGTH) return undefined;
  const decoded = [path, decode(path), decode(decode(path)).normalize("NFKC")];
  const cut = decoded.flatMap((each) => [each, each.split(/[#?\0]/, 1)[0]]);
  const spellings = lenientSpellings(cut.flatMap((each) => [each, each.replaceAll("\\", "/")]));
  if (spellings.length > MAX_SPELLINGS) return undefined;
  const resolved = spellings.map(withoutDotSegments);
  // Lookbehind, so that a long run of dots is tried once and not from each of them.
  const trimmed = resolved.map((each) => each.replace(/(?<![. ])[. ]+(?=\/|$)/g, ""));
  return lenientSpellings([...spellings, ...resolved, ...trimmed]);
}

const MAX_ADDRESS = 1500;

/** A target as an address that a browser can only take for one on this site. */
export function localAddress(target = "/"): string {
  // Browsers drop tabs and line ends from an address, and read two slashes or a backslash as the start of a host.
  const isLocal = (address: string): boolean =>
    JSON.stringify(address).length <= MAX_ADDRESS && /^\/(?![/\\])[!-~]*$/.test(address);
  return [target, target.split("?", 1)[0]].find(isLocal) ?? "/";
}
