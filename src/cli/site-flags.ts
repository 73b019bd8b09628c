import { SITE_KINDS, STYLE_NAMES } from "../server/sites/catalogue.ts";
import type { Flag } from "./command.ts";

const [DEFAULT_KIND, ...OTHER_KINDS] = SITE_KINDS;
const [DEFAULT_STYLE, ...OTHER_STYLES] = STYLE_NAMES;

/** What `site add` and `site edit` can both set. */
export const SITE_FLAGS: Record<string, Flag> = {
  hostname: { value: "H", repeats: true, help: "Where its pages are, such as example.com or *.example.com; repeats" },
  challenge: {
    value: "KINDS",
    help: `${DEFAULT_KIND} (default), ${OTHER_KINDS.join(", ")}. Alternatives follow after commas`,
  },
  difficulty: { value: "LEVEL", help: "easy, normal (default) or hard" },
  mode: { value: "MODE", help: "on (default), observe or off" },
  "picture-style": { value: "STYLE", help: `${DEFAULT_STYLE} (default), ${OTHER_STYLES.join(", ")}` },
  action: {
    value: "POLICY",
    repeats: true,
    help: "One action's policy, such as login=image,audio,difficulty=hard,ttl=120; repeats",
  },
  question: {
    value: "TEXT",
    repeats: true,
    help: 'One of its own questions, as "Question? | answer | answer"; repeats',
  },
  questions: { value: "FILE", help: "Its own questions, from a CSV, TSV, YAML or JSON file" },
  encoding: { value: "NAME", help: "That file's code page, if it is neither Unicode nor Windows-1252" },
  environment: { value: "NAME", help: "The section to read, if that file is a textcaptcha.yml" },
  "question-language": { value: "TAG", help: "The language of its own questions (default: en)" },
  traffic: { value: "N", help: "For auto: the budget of cheap passes a minute, or 0 to learn it (default)" },
  trusted: { value: "RANGE", repeats: true, help: "For auto: addresses that get the lightest work, or none; repeats" },
  costly: { value: "RANGE", repeats: true, help: "For auto: addresses that get memory-hard work, or none; repeats" },
  "under-attack": { value: "yes|no", help: "For auto: memory-hard work for everybody" },
};

/** What only `site edit` can change. */
export const EDIT_FLAGS: Record<string, Flag> = {
  name: { value: "NAME", help: "A new name" },
  "remove-action": { value: "NAME", repeats: true, help: "Gives an action the site's own policy again; repeats" },
  "no-questions": { help: "Removes its own questions, so that generated ones are asked" },
};
