import { dirname } from "node:path";
import type { Question } from "../../../index.ts";
import type { ConfigFile } from "../../../node/config/load-config.ts";
import { pathFrom } from "../../../node/config/paths.ts";
import { readDocument } from "../../../node/questions/document.ts";
import type { Entry, Tree } from "../../../node/questions/tree.ts";
import { locate, TextProblem } from "../../../node/read-text.ts";
import { readHostnames } from "../hostnames.ts";
import { checkQuestions, readSiteQuestions, summaryOf } from "../questions.ts";
import { checkName, type DeclaredSite, hashSecret, type Site } from "../site.ts";
import { readSecrets, readSiteKey, type Secrets, type Sources } from "./keys.ts";
import { SETTING_KEYS, settingsOf } from "./settings.ts";
import { atLine, entriesOf, fromFile, textOf, textsOf } from "./values.ts";

const REQUIRED = ["name", "hostnames", "siteKey", "secret"];
const SITE_KEYS = [...REQUIRED, "questions", ...SETTING_KEYS];
const EXPECTED_SITES = 'a list of sites, each beginning like "- name: Shop"';
const EXPECTED_QUESTIONS = '"questions" to be a path, a list of questions, or { file, encoding, environment }';

/** No secret has an empty hash. */
const NO_SECRETS: Secrets = { secretHash: "", oldSecretHash: null, oldSecretUntil: 0 };

interface ReadOptions {
  env: Sources["env"];
  /** False for the commands that verify nothing, which are often run without access to the secrets. */
  secrets: boolean;
}

async function readQuestions(entry: Entry, folder: string): Promise<Question[]> {
  const { line, value } = entry;
  if (value.kind === "list") return readDocument(value, undefined);
  const entries =
    value.kind === "text"
      ? new Map([["file", entry]])
      : entriesOf(value, ["file", "encoding", "environment"], EXPECTED_QUESTIONS);
  const { file, ...options } = Object.fromEntries([...entries].map(([key, each]) => [key, textOf(each)]));
  if (!file) throw new TextProblem(`expected ${EXPECTED_QUESTIONS}`, line);
  return fromFile(entry, readSiteQuestions(pathFrom(folder, file), options));
}

async function readSite(tree: Tree, sources: Sources, withSecrets: boolean): Promise<DeclaredSite> {
  const entries = entriesOf(tree, SITE_KEYS, EXPECTED_SITES);
  const [name, hostnames, siteKey, secret] = REQUIRED.map((key) => {
    const entry = entries.get(key);
    if (!entry) throw new TextProblem(`this site has no "${key}"`, tree.line);
    return entry;
  });
  const own = entries.get("questions");
  const given = own ? await readQuestions(own, sources.folder) : [];
  const questions = atLine((own ?? tree).line, () => checkQuestions(given));
  const site: Site = {
    key: await readSiteKey(siteKey, sources),
    name: atLine(name.line, () => checkName(textOf(name))),
    hostnames: atLine(hostnames.line, () => readHostnames(textsOf(hostnames))),
    settings: settingsOf(entries.values()),
    declared: true,
    ...summaryOf(questions),
    createdAt: 0,
    ...(withSecrets ? await readSecrets(secret, sources) : NO_SECRETS),
  };
  return { site, questions };
}

/** Makes a check that no two sites share a name, a key or a secret. A secret that is a site key would be public. */
function uniquenessCheck(): (site: Site, line: number) => void {
  const lines = new Map<string, number>();
  return ({ name, key, secretHash, oldSecretHash }, line) => {
    const secrets = [...new Set([secretHash, oldSecretHash])].flatMap((hash) => (hash ? [["secret", hash]] : []));
    for (const [what, value] of [["name", `name ${name}`], ["siteKey", hashSecret(key)], ...secrets]) {
      const first = lines.get(value);
      if (first) throw new TextProblem(`this site's "${what}" is used already by the site on line ${first}`, line);
      lines.set(value, line);
    }
  };
}

/** The sites that a configuration file declares. Rejects with the file and the line, and never with a secret. */
export async function readDeclaredSites(file: ConfigFile, { env, secrets }: ReadOptions): Promise<DeclaredSite[]> {
  const section = file.sections.get("sites");
  if (!section) return [];
  try {
    if (section.kind !== "list") throw new TextProblem(`expected ${EXPECTED_SITES}`, section.line);
    const declared: DeclaredSite[] = [];
    const checkUnique = uniquenessCheck();
    for (const tree of section.items) {
      const read = await readSite(tree, { folder: dirname(file.path), env }, secrets);
      checkUnique(read.site, tree.line);
      declared.push(read);
    }
    return declared;
  } catch (error) {
    throw locate(error, file.path);
  }
}
