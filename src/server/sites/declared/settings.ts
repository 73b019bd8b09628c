import { SETTINGS } from "../../../node/config/settings.ts";
import type { Entry } from "../../../node/questions/tree.ts";
import { TextProblem } from "../../../node/read-text.ts";
import { kindSettings, readSettings, SiteSettings, splitList, typedNumber } from "../settings.ts";
import { checkSettings } from "../site.ts";
import { atLine, entriesOf, textOf, textsOf } from "./values.ts";

/** In the file, `challenge` lists the alternatives too, as it does for a gate. */
export const SETTING_KEYS = Object.keys(SiteSettings.entries).filter((key) => key !== "alternatives");

const ACTION_KEYS = ["challenge", "difficulty", "ttl"];
const NUMBERS = ["traffic", "match", "ttl"];
/** Every other setting is a word from a fixed list, in which letter case means nothing. */
const FREE_TEXTS = ["questionLanguage", "language", "formSelector", "submitSelector", "containerClass", "css"];

function actionsOf({ line, value }: Entry): object[] {
  if (value.kind !== "map") throw new TextProblem('expected actions such as "login: { challenge: image }"', line);
  return value.entries.map(({ key: name, line, value: policy }) => {
    const entries = entriesOf(policy, ACTION_KEYS, "a policy such as { challenge: image, difficulty: hard }");
    const action = Object.assign({ name }, ...[...entries.values()].map(settingOf));
    atLine(line, () => checkSettings({ actions: [action] }));
    return action;
  });
}

/** The unchecked settings that one entry stands for. */
function settingOf(entry: Entry): object {
  const { key } = entry;
  if (key === "challenge") return kindSettings(textsOf(entry));
  if (key === "actions") return { actions: actionsOf(entry) };
  if (key === "trusted" || key === "costly") return { [key]: splitList(textsOf(entry)) };
  const text = textOf(entry);
  if (key === "underAttack" || key === "mode") {
    // Tools that rewrite YAML turn yes and on into true.
    const switched = SETTINGS.demo.read([text]);
    const [yes, no] = key === "mode" ? ["on", "off"] : ["yes", "no"];
    if (switched !== undefined) return { [key]: switched ? yes : no };
  }
  return { [key]: NUMBERS.includes(key) ? typedNumber(text) : FREE_TEXTS.includes(key) ? text : text.toLowerCase() };
}

/** The settings among a site's entries. Each is checked alone, so that a mistake is reported with its line. */
export function settingsOf(entries: Iterable<Entry>): SiteSettings {
  const settings = {};
  for (const entry of entries) {
    if (!SETTING_KEYS.includes(entry.key)) continue;
    const setting = settingOf(entry);
    atLine(entry.line, () => checkSettings(setting));
    Object.assign(settings, setting);
  }
  return readSettings(settings);
}
