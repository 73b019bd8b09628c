import { hasPlaceholder } from "../../../node/config/file.ts";
import { pathFrom } from "../../../node/config/paths.ts";
import type { Entry, Tree } from "../../../node/questions/tree.ts";
import { readText, TextProblem } from "../../../node/read-text.ts";
import { hashSecret, type Site } from "../site.ts";
import { entriesOf, fromFile, itemsOf, textOf } from "./values.ts";

/** Where the values that the file does not hold itself are found. */
export interface Sources {
  /** That of the configuration file. */
  folder: string;
  env: Readonly<Record<string, string | undefined>>;
}

export type Secrets = Pick<Site, "secretHash" | "oldSecretHash" | "oldSecretUntil">;

const MAX_FILE_BYTES = 4096;
const ADVICE = "Make one with: openssl rand -hex 20";

/** The text that a value stands for: itself, the content of a file, or a variable. */
async function resolve(entry: Entry, value: Tree, { folder, env }: Sources): Promise<string> {
  const expected = `"${entry.key}" to be text, { file: PATH } or { env: NAME }`;
  if (value.kind === "text") {
    if (!hasPlaceholder(value.text)) return value.text.trim();
    throw new TextProblem(
      `"${entry.key}" names a variable, which the file does not expand. Write { env: NAME }`,
      value.line,
    );
  }
  const [source, other] = entriesOf(value, ["file", "env"], expected).values();
  if (!source || other) throw new TextProblem(`expected ${expected}`, value.line);
  const name = textOf(source);
  if (source.key === "file") {
    const reading = readText(pathFrom(folder, name), { maxBytes: MAX_FILE_BYTES }, (text) => text.trim());
    return fromFile(entry, reading);
  }
  const text = Object.hasOwn(env, name) && env[name]?.trim();
  if (text) return text;
  // What does not look like a variable's name may be the secret itself.
  const variable = /^[A-Z_][A-Z\d_]*$/.test(name) && !/^[A-F\d]{32}/.test(name) ? ` ${name}` : "";
  throw new TextProblem(`the variable${variable} for "${entry.key}" is not set`, source.line);
}

export async function readSiteKey(entry: Entry, sources: Sources): Promise<string> {
  const key = await resolve(entry, entry.value, sources);
  // A site key is its gate's prefix. The server's own gates have prefixes shorter than any key.
  if (/^[\w-]{16,64}$/.test(key)) return key;
  throw new TextProblem(`"siteKey" must be 16 to 64 letters, digits, _ or -. ${ADVICE}`, entry.line);
}

/** Reads one secret, or a new and an old one. The old one works for as long as it is listed. */
export async function readSecrets(entry: Entry, sources: Sources): Promise<Secrets> {
  const secrets: string[] = [];
  for (const item of itemsOf(entry.value)) secrets.push(...(await resolve(entry, item, sources)).split(/\s*[,\n]\s*/));
  if (secrets.length === 0 || secrets.length > 2) {
    throw new TextProblem('"secret" must be one secret, or a new and an old one', entry.line);
  }
  if (!secrets.every((secret) => /^[!-~]{32,200}$/.test(secret))) {
    throw new TextProblem(
      `"secret" must be 32 to 200 ASCII characters without spaces or commas. ${ADVICE}`,
      entry.line,
    );
  }
  const [secretHash, oldSecretHash = null] = secrets.map(hashSecret);
  return { secretHash, oldSecretHash, oldSecretUntil: oldSecretHash ? Number.MAX_SAFE_INTEGER : 0 };
}
