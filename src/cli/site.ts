import { SITE_KINDS } from "../server/sites/catalogue.ts";
import type { Site, SiteRepository } from "../server/sites/repository.ts";
import { type Command, type Input, table, UsageError } from "./command.ts";
import { DATA_FLAGS, JSON_FLAG, report, withDatabase } from "./data.ts";

const FLAGS = { ...DATA_FLAGS, json: JSON_FLAG };
const [DEFAULT_KIND, ...OTHER_KINDS] = SITE_KINDS;
const YEAR = 365 * 86_400;

async function withSites(
  input: Input,
  task: (sites: SiteRepository, place: string) => Promise<void>,
  create = false,
): Promise<void> {
  const { SiteRepository } = await import("../server/sites/repository.ts");
  await withDatabase(input, { create }, async ({ sql, place }) => task(await SiteRepository.open(sql), place));
}

function keys(site: Site, secret: string): string {
  const rows = table([
    ["Site key:", site.key],
    ["Secret:", secret],
  ]);
  return `${rows}\n\nThe site key goes into pages. The secret stays on your back end, and is not shown again.`;
}

const add: Command = {
  name: "site add",
  operands: ["NAME"],
  summary: "Add a site and print its keys",
  flags: {
    hostname: { value: "H", repeats: true, help: "Where its pages are, such as example.com or *.example.com; repeats" },
    challenge: { value: "KIND", help: `${DEFAULT_KIND} (default), ${OTHER_KINDS.join(", ")}` },
    difficulty: { value: "LEVEL", help: "easy, normal (default) or hard" },
    mode: { value: "MODE", help: "on (default), observe or off" },
    ...FLAGS,
  },
  async run(input) {
    if (!input.has("hostname")) throw new UsageError("--hostname is required");
    const { readHostnames } = await import("../server/sites/hostnames.ts");
    const hostnames = readHostnames(input.list("hostname"));
    const settings = {
      challenge: input.choice("challenge", SITE_KINDS),
      difficulty: input.choice("difficulty", ["easy", "normal", "hard"]),
      mode: input.choice("mode", ["on", "observe", "off"]),
    };
    async function task(sites: SiteRepository, place: string): Promise<void> {
      const { site, secret } = await sites.add({ name: input.operands[0], hostnames, settings });
      report(input, { siteKey: site.key, secret }, `Added "${site.name}" to ${place}.\n\n${keys(site, secret)}`);
    }
    await withSites(input, task, true);
  },
};

const list: Command = {
  name: "site list",
  operands: [],
  summary: "List the sites",
  flags: FLAGS,
  run: (input) =>
    withSites(input, async (sites) => {
      const found = (await sites.list()).map(({ key, name, hostnames, settings, createdAt }) => ({
        siteKey: key,
        name,
        hostnames,
        challenge: settings.challenge,
        difficulty: settings.difficulty,
        mode: settings.mode,
        createdAt: new Date(createdAt).toISOString(),
      }));
      const rows = found.map((site) => [site.name, site.siteKey, site.mode, site.challenge, site.hostnames.join(", ")]);
      const text = table([["NAME", "SITE KEY", "MODE", "CHALLENGE", "HOST NAMES"], ...rows]);
      report(input, found, found.length > 0 ? text : "There are no sites. Add one: postern site add NAME --hostname H");
    }),
};

const rotate: Command = {
  name: "site rotate",
  operands: ["SITE"],
  summary: "Give a site, by name or key, a new secret",
  flags: { overlap: { value: "SECONDS", help: "How long the old secret still works (default: 86400)" }, ...FLAGS },
  run: (input) =>
    withSites(input, async (sites) => {
      const { site, secret } = await sites.rotate(input.operands[0], input.integer("overlap", 0, YEAR));
      const oldSecretUntil = site.oldSecretUntil ? new Date(site.oldSecretUntil).toISOString() : null;
      const fate = oldSecretUntil ? `works until ${oldSecretUntil}` : "no longer works";
      const text = `The old secret of "${site.name}" ${fate}.\n\n${keys(site, secret)}`;
      report(input, { siteKey: site.key, secret, oldSecretUntil }, text);
    }),
};

const remove: Command = {
  name: "site remove",
  operands: ["SITE"],
  summary: "Remove a site, by name or key",
  flags: FLAGS,
  run: (input) =>
    withSites(input, async (sites) => {
      const { key, name } = await sites.remove(input.operands[0]);
      report(input, { siteKey: key, name, removed: true }, `Removed "${name}".`);
    }),
};

export const siteCommands: readonly Command[] = [add, list, rotate, remove];
