import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { optionChecker } from "../../core/options.ts";
import type { Tree } from "../questions/tree.ts";
import { type Config, DEFAULT_FILE, DEFAULTS } from "./config.ts";
import { checkVisible, pathFrom } from "./paths.ts";
import { KEYS, type Key, type Layer, SETTINGS, variableOf } from "./settings.ts";

type Texts = Readonly<Record<string, string | undefined>>;

/** Where `loadConfig` looks, besides the file. */
export interface LoadConfigOptions {
  /** Default: `process.env`. */
  env?: Texts;
  /** Values from a command line by their setting's key, such as `{ port: "8080" }`. */
  flags?: Texts;
}

/** The configuration file that was read, with its sections that are not settings, such as `sites`. */
export interface ConfigFile {
  path: string;
  sections: Map<string, Tree>;
}

function readValue(key: Key, text: string, source: string): unknown {
  const { expected, list, read } = SETTINGS[key];
  const value = read((list ? text.split(",") : [text]).map((item) => item.trim()));
  if (value === undefined) throw new Error(`${source} must be ${expected}`);
  return value;
}

function fromEnvironment(env: Texts): Layer {
  const layer: Layer = new Map();
  for (const key of KEYS) {
    const names = key === "port" ? [variableOf(key), "PORT"] : [variableOf(key)];
    // Kubernetes sets POSTERN_PORT to tcp://… in every pod, once there is a service named postern.
    const name = names.find((name) => env[name]?.trim() && !(key === "port" && env[name].startsWith("tcp://")));
    if (name) layer.set(key, readValue(key, env[name] ?? "", name));
  }
  return layer;
}

async function fromFile({ path: file, sections }: ConfigFile): Promise<Layer> {
  checkVisible(file, "The path of the configuration file");
  if (!existsSync(file)) throw new Error(`${file}: there is no such configuration file. "postern init" writes one`);
  const { parseConfig, readSettingsFile } = await import("./file.ts");
  const layer = await readSettingsFile(file, (text) => parseConfig(text, sections));
  for (const key of ["data", "asnDatabase"] as const) {
    if (layer.has(key)) layer.set(key, pathFrom(dirname(file), layer.get(key) as string));
  }
  return layer;
}

function apply(config: Config, layer: Layer): void {
  for (const [key, value] of layer) {
    const [name, limit] = key.split(".");
    if (!limit) Object.assign(config, { [name]: value });
    else if (layer.get("rateLimit") !== false) {
      config.rateLimit = { ...(typeof config.rateLimit === "object" && config.rateLimit), [limit]: value };
    }
  }
}

function checkStore({ store, redis, workers = 1 }: Config): void {
  if (store !== "memory") return;
  if (redis) throw new Error('"store" is memory, but "redis" is set. Use one of the two');
  if (workers === 1) return;
  throw new Error(
    `The memory store cannot serve ${workers} workers: a token would pass once in each. Leave "store" out, so that they share the database or Redis`,
  );
}

/**
 * Reads the standalone server's settings: flags over the environment, over the YAML file, over the defaults.
 * The file is `path`, else POSTERN_CONFIG, else ./postern.yaml if there is one. A mistake rejects with the file,
 * line and key, or with the name of the variable or flag, and never with the value.
 *
 * @example
 * ```ts
 * import { loadConfig } from "postern/node";
 *
 * const { host, port } = await loadConfig("postern.yaml", { flags: { port: "8080" } });
 * ```
 */
export async function loadConfig(path?: string, options: LoadConfigOptions = {}): Promise<Config> {
  return (await loadConfigAndFile(path, options)).config;
}

/** As `loadConfig`. It also gives the file, which can be read only once if it is a pipe. */
export async function loadConfigAndFile(
  path: string | undefined,
  options: LoadConfigOptions,
  defaults = DEFAULTS,
): Promise<{ config: Config; file: ConfigFile }> {
  const check = optionChecker("loadConfig");
  check.keys(options, ["env", "flags"]);
  const { env = process.env, flags = {} } = options;
  check.keys(flags, KEYS, "flags");
  const named = path === undefined ? env.POSTERN_CONFIG || undefined : check.text("path", path);

  const config = { ...defaults };
  const file: ConfigFile = { path: named ?? DEFAULT_FILE, sections: new Map() };
  if (named !== undefined || existsSync(DEFAULT_FILE)) apply(config, await fromFile(file));
  apply(config, fromEnvironment(env));
  for (const key of KEYS) {
    const text = flags[key];
    if (text !== undefined) apply(config, new Map([[key, readValue(key, text, `--${key}`)]]));
  }
  if (flags.data !== undefined && config.database) {
    throw new Error('--data names a folder for SQLite, but "database" is set to PostgreSQL. Use one of the two');
  }
  checkStore(config);
  config.data = pathFrom(".", config.data);
  if (!config.database) checkVisible(config.data, 'The path in "data"');
  return { config, file };
}
