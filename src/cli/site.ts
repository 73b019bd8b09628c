import type { SiteRepository } from "../server/sites/repository.ts";
import type { Site } from "../server/sites/site.ts";
import { type Command, type Input, table, UsageError } from "./command.ts";
import { configWithSites, DATA_FLAGS, JSON_FLAG, report } from "./data.ts";
import { EDIT_FLAGS, SITE_FLAGS } from "./site-flags.ts";
import { siteJson, siteTable, siteText } from "./site-report.ts";

const FLAGS = { ...DATA_FLAGS, json: JSON_FLAG };
const YEAR = 365 * 86_400;

async function withSites(
  input: Input,
  task: (sites: SiteRepository, place: string) => Promise<void>,
  create = false,
): Promise<void> {
  const { SiteRepository } = await import("../server/sites/repository.ts");
  const { openDatabase } = await import("../server/database.ts");
  const config = await configWithSites(input, { secrets: false });
  const { sql, place, close } = await openDatabase(config, () => {}, { create });
  await SiteRepository.open(sql, config.declared)
    .then((sites) => task(sites, place))
    .finally(close);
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
  flags: { ...SITE_FLAGS, ...FLAGS },
  async run(input) {
    if (!input.has("hostname")) throw new UsageError("--hostname is required");
    const { readHostnames } = await import("../server/sites/hostnames.ts");
    const { siteInput } = await import("./site-input.ts");
    const given = await siteInput(input, { name: input.operands[0], hostnames: readHostnames(input.list("hostname")) });
    async function task(sites: SiteRepository, place: string): Promise<void> {
      const { site, secret } = await sites.add(given);
      report(input, { siteKey: site.key, secret }, `Added "${site.name}" to ${place}.\n\n${keys(site, secret)}`);
    }
    await withSites(input, task, true);
  },
};

const edit: Command = {
  name: "site edit",
  operands: ["SITE"],
  summary: "Change a site, by name or key; what is not named stays",
  flags: { ...SITE_FLAGS, ...EDIT_FLAGS, ...FLAGS },
  async run(input) {
    const changes = Object.keys({ ...SITE_FLAGS, ...EDIT_FLAGS }).filter((flag) => input.has(flag));
    if (changes.length === 0)
      throw new UsageError('Name something to change. "postern site edit --help" lists the flags');
    const { siteInput } = await import("./site-input.ts");
    await withSites(input, async (sites) => {
      const found = await sites.get(input.operands[0]);
      const site =
        changes.join() === "under-attack"
          ? await sites.setUnderAttack(found.key, input.choice("under-attack", ["yes", "no"]) === "yes")
          : await sites.update(found.key, await siteInput(input, found));
      report(input, siteJson(site), `Changed "${site.name}".\n\n${siteText(site)}`);
    });
  },
};

const show: Command = {
  name: "site show",
  operands: ["SITE"],
  summary: "Print a site's policy, by name or key",
  flags: FLAGS,
  run: (input) =>
    withSites(input, async (sites) => {
      const site = await sites.get(input.operands[0]);
      report(input, siteJson(site), siteText(site));
    }),
};

const list: Command = {
  name: "site list",
  operands: [],
  summary: "List the sites",
  flags: FLAGS,
  run: (input) =>
    withSites(input, async (sites) => {
      const found = await sites.list();
      const text =
        found.length > 0 ? siteTable(found) : "There are no sites. Add one: postern site add NAME --hostname H";
      report(input, found.map(siteJson), text);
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
      const stays = (await sites.list()).some((site) => site.key === key)
        ? " The declared site with its key stays."
        : "";
      report(input, { siteKey: key, name, removed: true }, `Removed "${name}".${stays}`);
    }),
};

export const siteCommands: readonly Command[] = [add, edit, show, list, rotate, remove];
