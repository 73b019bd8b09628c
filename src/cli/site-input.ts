import { STYLE_NAMES } from "../server/sites/catalogue.ts";
import { readSiteQuestions, readTypedQuestions } from "../server/sites/questions.ts";
import {
  type ActionPolicy,
  kindSettings,
  MAX_TRAFFIC,
  readAction,
  SiteError,
  splitList,
  typedNumber,
} from "../server/sites/settings.ts";
import { checkSettings, type Site, type SiteInput } from "../server/sites/site.ts";
import { type Input, UsageError } from "./command.ts";

/** Reports a SiteError from `read` as a mistake in a flag. */
function inFlag<T>(flag: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof SiteError)) throw error;
    const { message } = error;
    throw new UsageError(message.startsWith(`${flag} `) ? `--${message}` : `--${flag}: ${message}`);
  }
}

/** Reads `login=image,audio,difficulty=hard,ttl=120`, in which any part after the name may be left out. */
function actionOf(text: string): ActionPolicy {
  const [name, policy = ""] = text.split(/=(.*)/s);
  const parts = splitList([policy.toLowerCase()]).map((part) => part.split(/=(.*)/s, 2));
  const { difficulty, ttl, ...unknown } = Object.fromEntries(parts.filter(({ length }) => length > 1));
  if (parts.length === 0 || Object.keys(unknown).length > 0) {
    throw new UsageError("--action must be like login=image,audio,difficulty=hard,ttl=120");
  }
  const kinds = kindSettings(parts.filter(({ length }) => length === 1).flat());
  return readAction({ name, ...kinds, difficulty, ttl: typedNumber(ttl) });
}

function actionsOf(input: Input, present: readonly ActionPolicy[]): ActionPolicy[] {
  const actions = new Map(present.map((action) => [action.name, action]));
  for (const name of input.list("remove-action")) {
    if (!actions.delete(name)) throw new SiteError(`The site has no policy for the action "${name}"`);
  }
  for (const text of input.list("action")) {
    const action = inFlag("action", () => checkSettings({ actions: [actionOf(text)] }).actions[0]);
    actions.set(action.name, action);
  }
  return [...actions.values()];
}

async function questionsOf(input: Input): Promise<SiteInput["questions"]> {
  const file = input.text("questions");
  const stray = ["encoding", "environment"].find((flag) => input.has(flag) && file === undefined);
  if (stray) throw new UsageError(`--${stray} needs --questions`);
  if (file === undefined && !input.has("question")) return input.has("no-questions") ? [] : undefined;
  if (input.has("no-questions")) throw new UsageError("Give either questions or --no-questions");
  const typed = inFlag("question", () => readTypedQuestions(input.list("question").join("\n")));
  if (file === undefined && typed.length === 0) throw new UsageError("--question is empty");
  if (file === undefined) return typed;
  const options = { encoding: input.text("encoding"), environment: input.text("environment") };
  const loaded = await readSiteQuestions(file, options).catch((error: NodeJS.ErrnoException) => {
    throw error.code === "ENOENT" ? new Error(`${file}: there is no such file`) : error;
  });
  return [...loaded, ...typed];
}

/** The settings that flags name, but for the actions. */
function settingsOf(input: Input): SiteInput["settings"] {
  const ranges = (flag: string): string[] => splitList(input.list(flag)).filter((range) => range !== "none");
  const { challenge = "", alternatives } = kindSettings([input.text("challenge") ?? ""]);
  const byFlag: Record<string, SiteInput["settings"]> = {
    challenge: { challenge, alternatives },
    difficulty: { difficulty: input.choice("difficulty", ["easy", "normal", "hard"]) },
    mode: { mode: input.choice("mode", ["on", "observe", "off"]) },
    "picture-style": { pictureStyle: input.choice("picture-style", STYLE_NAMES) },
    "question-language": { questionLanguage: input.text("question-language") },
    traffic: { traffic: input.integer("traffic", 0, MAX_TRAFFIC) },
    trusted: { trusted: ranges("trusted") },
    costly: { costly: ranges("costly") },
    "under-attack": { underAttack: input.choice("under-attack", ["yes", "no"]) },
  };
  const given = Object.entries(byFlag).filter(([flag]) => input.has(flag));
  for (const [flag, settings] of given) inFlag(flag, () => checkSettings(settings));
  return Object.assign({}, ...given.map(([, settings]) => settings));
}

/** A site with the changes that the flags ask for. A flag that is left out changes nothing. */
export async function siteInput(
  input: Input,
  site: Pick<Site, "name" | "hostnames"> & Partial<Site>,
): Promise<SiteInput> {
  return {
    name: input.text("name") ?? site.name,
    hostnames: input.has("hostname") ? input.list("hostname") : site.hostnames,
    settings: { ...site.settings, ...settingsOf(input), actions: actionsOf(input, site.settings?.actions ?? []) },
    questions: await questionsOf(input),
  };
}
