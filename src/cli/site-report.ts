import type { Site } from "../server/sites/site.ts";
import { table } from "./command.ts";

/** What `--json` prints of a site. Never a secret, its hash or an answer. */
export function siteJson({ key, name, hostnames, settings, declared, questionCount, createdAt }: Site): object {
  const { challenge, alternatives, difficulty, mode, pictureStyle, questionLanguage, traffic, trusted, costly } =
    settings;
  return {
    ...{ siteKey: key, name, hostnames, challenge, alternatives, difficulty, mode, pictureStyle },
    actions: settings.actions.map((action) => ({
      ...action,
      challenge: action.challenge || null,
      difficulty: action.difficulty || null,
      ttl: action.ttl || null,
    })),
    ...{ questionCount, questionLanguage, traffic: traffic || null, trusted, costly },
    underAttack: settings.underAttack === "yes",
    declared,
    createdAt: declared ? null : new Date(createdAt).toISOString(),
  };
}

export function siteTable(sites: readonly Site[]): string {
  const rows = sites.map(({ name, key, settings, hostnames, declared }) => [
    declared ? `${name} (declared)` : name,
    key,
    settings.mode,
    [settings.challenge, ...settings.alternatives].join(","),
    hostnames.join(", "),
  ]);
  return table([["NAME", "SITE KEY", "MODE", "CHALLENGE", "HOST NAMES"], ...rows]);
}

/** One site, with its lists as the flags take them. */
export function siteText({ key, name, hostnames, settings, declared, questionCount }: Site): string {
  const actions = settings.actions.map(({ name, challenge, alternatives, difficulty, ttl }) => {
    const parts = [challenge, ...alternatives, difficulty && `difficulty=${difficulty}`, ttl && `ttl=${ttl}`];
    return ["Action:", `${name}=${parts.filter(Boolean).join(",")}`];
  });
  return table([
    ["Name:", declared ? `${name} (declared in the configuration file)` : name],
    ["Site key:", key],
    ["Host names:", hostnames.join(", ")],
    ["Mode:", settings.mode],
    ["Challenge:", [settings.challenge, ...settings.alternatives].join(",")],
    ["Difficulty:", settings.difficulty],
    ["Picture style:", settings.pictureStyle],
    ["Questions:", questionCount > 0 ? `${questionCount} of its own (${settings.questionLanguage})` : "generated"],
    ...actions,
    ["Budget:", settings.traffic > 0 ? `${settings.traffic} cheap passes a minute` : "learnt"],
    ["Trusted:", settings.trusted.join(", ") || "none"],
    ["Costly:", settings.costly.join(", ") || "none"],
    ["Under attack:", settings.underAttack],
  ]);
}
