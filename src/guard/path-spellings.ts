const MORE = "%[89ab][\\da-f]";
/** The escapes of one character in UTF-8, by its first byte. */
const CHARACTERS = [
  "%[0-7][\\da-f]",
  `%(?:c[2-9a-f]|d[\\da-f])${MORE}`,
  `%(?:e0%[ab][\\da-f]|ed%[89][\\da-f]|e[1-9abcef]${MORE})${MORE}`,
  `%(?:f0%[9ab][\\da-f]|f4%8[\\da-f]|f[1-3]${MORE})${MORE}${MORE}`,
];
const DECODABLE = new RegExp(`(?:${CHARACTERS.join("|")})+`, "gi");

/**
 * Decodes the escapes that can be decoded, and leaves the others. They are told apart by a pattern, because an
 * exception for each bad one would make a long path slow.
 */
export function decodeLeniently(text: string, decode: (text: string) => string): string {
  return text.replace(DECODABLE, (escapes) => decode(escapes));
}

/** What routers do to a path before they match it. Each router takes some of these steps and not others. */
const STEPS: ((path: string) => string[])[] = [
  (path) => [path.replace(/;[^/]*/g, ""), path.split(";", 1)[0]],
  // decodeURI leaves an encoded slash inside its segment.
  (path) => [decodeURI, decodeURIComponent].map((decode) => decodeLeniently(path, decode).toLowerCase()),
  (path) => [path.replace(/\/{2,}/g, "/")],
  (path) => [path.replace(/\/$/, "")],
];

const PLAIN = /^(?:\/[\w.~-]+)+$/;

/** Every way in which a router might read one of these paths, themselves included. */
export function lenientSpellings(paths: readonly string[]): string[] {
  let spellings = [...new Set(paths)];
  if (spellings.every((path) => PLAIN.test(path))) return spellings;
  for (const step of STEPS) spellings = [...new Set([...spellings, ...spellings.flatMap(step)])];
  return spellings;
}
