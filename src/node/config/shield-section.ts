import type { AutoOptions } from "../../challenges/auto/options.ts";
import type { ShieldOptions } from "../../shield/types.ts";
import type { Tree } from "../questions/tree.ts";
import { flag, headerName, headers, list, map, number, pattern, seconds, text, word, words } from "./shield-values.ts";

interface OwnValues {
  upstream?: string;
  timeout?: number;
  uriHeader?: string;
  /** The path of a file. */
  page?: string;
  auto?: AutoOptions;
}

/** The `shield` section of a configuration file, with its values in their types. `createShield` checks their sense. */
export interface ShieldSection {
  values: OwnValues & Omit<ShieldOptions, "page" | "onVerdict">;
  /** The line of an option such as `rules[2].path`, or else of the nearest one around it. */
  lineOf(option: string): number;
}

const userAgent = list(pattern("i"));
const rule = map({
  name: text,
  action: word,
  strength: word,
  path: list(pattern("")),
  method: words,
  header: headers,
  userAgent,
  network: words,
});

const section = map(
  {
    upstream: text,
    timeout: seconds,
    uriHeader: headerName,
    rules: list(rule),
    presets: words,
    defaults: flag,
    crawlers: list(map({ name: text, userAgent, network: words, list: text, domain: words })),
    dns: words,
    strength: word,
    ttl: number,
    requests: number,
    observe: flag,
    preview: map({ title: text, description: text, image: text }),
    page: text,
    auto: map({ traffic: number, trusted: words, costly: words, underAttack: flag, minBits: number, maxBits: number }),
  },
  true,
);

/** Throws a TextProblem. */
export function readShieldSection(tree: Tree | undefined): ShieldSection {
  const lines = new Map<string, number>();
  return {
    values: tree ? (section(tree, { option: "", lines }) as ShieldSection["values"]) : {},
    lineOf(option) {
      const around = [...lines.keys()].filter((each) => option.startsWith(each)).sort((a, b) => b.length - a.length);
      return lines.get(around[0]) ?? tree?.line ?? 1;
    },
  };
}
