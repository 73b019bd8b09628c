import { createHash } from "node:crypto";
import { parseRange } from "../../core/address.ts";
import type { Question } from "../../index.ts";
import { readHostnames } from "./hostnames.ts";
import { type ActionPolicy, readSettings, SiteError, type SiteSettings } from "./settings.ts";

export interface Site {
  /** Public: pages name it. */
  key: string;
  name: string;
  hostnames: string[];
  settings: SiteSettings;
  /** Set for a site of the configuration file, which is not in the database. */
  declared: boolean;
  /** The site's own questions are read apart, and only when this hash of them has changed. */
  questionsHash: string;
  questionCount: number;
  /** 0 for a declared site. */
  createdAt: number;
  secretHash: string;
  /** The secret before the last rotation, and when it stops working. */
  oldSecretHash: string | null;
  oldSecretUntil: number;
}

/** A site of the configuration file, with its questions. */
export interface DeclaredSite {
  site: Site;
  questions: Question[];
}

export interface SiteInput {
  name: string;
  hostnames: readonly string[];
  /** What is left out gets its default. */
  settings?: Partial<Record<keyof SiteSettings, unknown>>;
  /** The site's own questions. Left out, they stay as they are. */
  questions?: readonly Question[];
}

/** A secret is random and long, so a fast hash protects it as well as a slow one. */
export const hashSecret = (secret: string): string => createHash("sha256").update(secret).digest("hex");

function checkKinds({ challenge, alternatives }: Pick<ActionPolicy, "challenge" | "alternatives">): void {
  if (!challenge && alternatives.length > 0) throw new SiteError("alternatives need a first kind to go with");
  const kinds = [challenge, ...alternatives];
  const twice = kinds.find((kind, index) => kinds.indexOf(kind) !== index);
  if (twice) throw new SiteError(`alternatives must not repeat a kind, and "${twice}" is there twice`);
  if (challenge === "auto" && alternatives.includes("work")) {
    throw new SiteError('alternatives of "auto" are its puzzles, so they cannot include "work"');
  }
}

/** As `readSettings`, with the checks that span settings or that cost too much to repeat at each read. */
export function checkSettings(given: unknown): SiteSettings {
  const settings = readSettings(given);
  for (const policy of [settings, ...settings.actions]) checkKinds(policy);
  const names = settings.actions.map(({ name }) => name);
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice) throw new SiteError(`The action "${twice}" has a policy already`);
  for (const list of ["trusted", "costly"] as const) {
    const bad = settings[list].find((range) => !parseRange(range));
    if (bad === undefined) continue;
    throw new SiteError(
      `${list} must list addresses or ranges such as 192.0.2.0/24, and "${bad.slice(0, 60)}" is neither`,
    );
  }
  return settings;
}

export function checkName(name: string): string {
  const clean = name.trim().normalize();
  if (!/^\P{Cc}{1,80}$/u.test(clean)) throw new SiteError("A site's name must be one line of 1 to 80 characters");
  return clean;
}

/** What an operator gave, but for the questions, as it is kept. Throws a SiteError. */
export const checkSite = ({ name, hostnames, settings }: SiteInput): Pick<Site, "name" | "hostnames" | "settings"> => ({
  name: checkName(name),
  hostnames: readHostnames(hostnames),
  settings: checkSettings(settings ?? {}),
});
