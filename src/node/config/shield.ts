import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type { AutoOptions } from "../../challenges/auto/options.ts";
import type { ShieldOptions } from "../../shield/types.ts";
import { locate, readText } from "../read-text.ts";
import { type Config, DEFAULTS } from "./config.ts";
import { type ConfigFile, loadConfigAndFile } from "./load-config.ts";
import { pathFrom } from "./paths.ts";
import { readShieldSection, type ShieldSection } from "./shield-section.ts";

/** Not the server's 3000, which is where an app to be guarded most often is. */
const DEFAULT_PORT = 8080;

/** The settings of `postern shield`. docs/shield.md describes each. */
export interface ShieldConfig {
  /** What it shares with `postern serve`. */
  config: Config;
  /** The app's origin. Without it, the shield is the checker for another proxy. */
  upstream: string | undefined;
  /** Seconds. */
  timeout: number;
  uriHeader: string;
  /** The operator's own page. */
  template: string | undefined;
  options: ShieldOptions;
  ladder: AutoOptions;
  /** Puts the file and the line into an error that names an option. */
  locate(error: Error): Error;
}

function originOf(text: string, source: string): string {
  const address = /^[\w.-]+:\d+\/?$/.test(text) ? `http://${text}` : text;
  if (/^https?:\/\/[^/?#@\\]+\/?$/i.test(address) && URL.canParse(address)) return new URL(address).origin;
  throw new Error(`${source} must be an address without a path or a password, such as http://127.0.0.1:3000`);
}

async function readTemplate(path: string): Promise<string> {
  if (!existsSync(path)) throw new Error(`${path}: there is no such page. Check "page" in the shield's settings`);
  const template = await readText(path, { maxBytes: 2 ** 20 }, (text) => text);
  if (/\{\{\s*content\s*\}\}/.test(template)) return template;
  throw new Error(`${path}: the page needs {{content}} where the challenge goes`);
}

function sectionOf({ path, sections }: ConfigFile): ShieldSection {
  try {
    return readShieldSection(sections.get("shield"));
  } catch (error) {
    throw locate(error, path);
  }
}

/** Reads the settings as `loadConfig` does, with the file's `shield` section. `flags` may name the `upstream`. */
export async function loadShieldConfig(
  path: string | undefined,
  { upstream: upstreamFlag, ...flags }: Record<string, string | undefined>,
  env = process.env,
): Promise<ShieldConfig> {
  const { config, file: read } = await loadConfigAndFile(path, { flags, env }, { ...DEFAULTS, port: DEFAULT_PORT });
  const file = read.path;
  const section = sectionOf(read);
  const { upstream, timeout = 30, uriHeader = "x-forwarded-uri", page, auto: ladder = {}, ...options } = section.values;
  const at = (key: string): string => `${file}, line ${section.lineOf(key)}: "shield.${key}"`;

  const sources: [string | undefined, string][] = [
    [upstreamFlag, "--upstream"],
    [env.POSTERN_UPSTREAM || undefined, "POSTERN_UPSTREAM"],
    [upstream, at("upstream")],
  ];
  const [given, source = ""] = sources.find(([text]) => text !== undefined) ?? [];
  return {
    config,
    upstream: given === undefined ? undefined : originOf(given.trim(), source),
    timeout,
    uriHeader: uriHeader.toLowerCase(),
    template: page === undefined ? undefined : await readTemplate(pathFrom(dirname(file), page)),
    options,
    ladder,
    locate(error) {
      const [, owner, option, problem] = /^(shield|auto)\(\): "([^"]+)" (.*)$/s.exec(error.message) ?? [];
      return option ? new Error(`${at(owner === "auto" ? `auto.${option}` : option)} ${problem}`) : error;
    },
  };
}
