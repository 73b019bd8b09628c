import type { HttpBindings } from "@hono/node-server";
import { optionChecker } from "../core/options.ts";
import type { Store } from "../core/store.ts";
import type { GateEvent } from "../gate/events.ts";
import { assembleGate } from "../http/gate.ts";
import { type AutoOptions, createGate, type Gate, type GateOptions } from "../index.ts";
import type { Sql } from "../sql/sql.ts";
import { policyFor } from "./sites/challenges.ts";
import { SiteDirectory } from "./sites/directory.ts";
import { SiteRepository } from "./sites/repository.ts";
import type { DeclaredSite, Site } from "./sites/site.ts";
import { outcomesOf, Stats } from "./stats.ts";
import { storedSecret } from "./stored-secret.ts";

/** The type parameter of the server's Hono apps. */
export interface Env {
  Bindings: HttpBindings;
}

export type Log = (
  level: "debug" | "info" | "warn" | "error",
  message: string,
  fields?: Record<string, unknown>,
) => void;

interface ServiceOptions {
  /** Holds sites, counts and the admin. */
  sql: Sql;
  /** Holds spent tokens and rate counters. */
  store: Store;
  /** What every site's gate gets. Without a `secret`, one is made and kept in the database, for all replicas. */
  gate?: Pick<GateOptions, "secret" | "ttl" | "rateLimit" | "trustProxy" | "proxyHeader">;
  /** The sites of the configuration file. */
  declared?: readonly DeclaredSite[];
  /** For the sites that use `auto()`. */
  asn?: AutoOptions["asn"];
  /** The address at which browsers reach the server, without a final slash. Default: what each request says. */
  publicUrl?: string;
  log: Log;
  /** Hears every gate. `site` is absent for the gates that belong to none. */
  onEvent?: (event: GateEvent, site?: Site) => void;
}

/** What the server's routes work with. */
export interface Services extends Pick<ServiceOptions, "sql" | "store" | "log" | "publicUrl"> {
  repository: SiteRepository;
  /** Each entry's `built` is the site's gate. */
  sites: SiteDirectory<Gate>;
  stats: Stats;
  /** Options for a further gate with this server's secret, store and limits. Give it a `prefix` of its own. */
  gateOptions: GateOptions;
  /** A gate of no site. It serves the widget's files, and knows how to find a client's address. */
  common: Gate;
}

/** Migrates the database and loads the sites. The caller flushes `stats` from time to time, and closes what it opened. */
export async function openServices(options: ServiceOptions): Promise<Services> {
  const { sql, store, log, publicUrl, onEvent } = options;
  const secret = options.gate?.secret ?? (await storedSecret(sql));
  const gateOptions: GateOptions = { ...options.gate, secret, store, onEvent: (event) => onEvent?.(event) };
  const repository = await SiteRepository.open(sql, options.declared);
  const stats = await Stats.open(sql);

  async function gateFor(site: Site): Promise<Gate> {
    const setup: Parameters<typeof assembleGate>[0] = {
      ...gateOptions,
      store,
      prefix: site.key,
      mediaQuery: `?sitekey=${site.key}`,
      ...policyFor(site.settings, await repository.questions(site), options.asn),
      // The routes have checked the origin against the site's host names by the time that a gate is asked.
      origins: () => true,
      ...(site.settings.mode === "off" && { rateLimit: false }),
      onEvent(event) {
        for (const outcome of outcomesOf(event)) stats.record(site.key, outcome);
        onEvent?.(event, site);
      },
    };
    return assembleGate(setup, optionChecker("createGate"));
  }

  const onError = (error: unknown): void => log("error", "sites could not be read", { error });
  const sites = new SiteDirectory(repository, gateFor, onError);
  await sites.refresh();
  const common = createGate({ ...gateOptions, prefix: "common", origins: () => true });
  return { sql, store, log, publicUrl, repository, sites, stats, gateOptions, common };
}
