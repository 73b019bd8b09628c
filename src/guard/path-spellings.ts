/** Decodes each run of escapes that can be decoded, and leaves the others. */
export function decodeLeniently(text: string, decode: (text: string) => string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decode(escapes);
    } catch {
      return escapes;
    }
  });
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
