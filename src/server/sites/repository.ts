import { randomBytes } from "node:crypto";
import type { Question } from "../../index.ts";
import type { Sql } from "../../sql/sql.ts";
import { SiteError } from "./settings.ts";
import { type DeclaredSite, hashSecret, type Site, type SiteInput } from "./site.ts";
import { ADDED_STEPS, COLUMNS, columnsOf, questionColumnsOf, type Row, STEPS, siteOf } from "./table.ts";

/** Seconds for which the old secret works after a rotation, unless the operator says otherwise. */
export const DEFAULT_OVERLAP = 86_400;

const NAME_TAKEN = "There is a site with that name already";

// 40 characters, like reCAPTCHA's, since some plugins check the length.
const randomKey = (prefix: string): string => `${prefix}_${randomBytes(28).toString("base64url").slice(0, 37)}`;

/** Throws a SiteError for a site that only the configuration file can change. */
function requireStored(site: Site): Site {
  if (!site.declared) return site;
  throw new SiteError(`"${site.name}" is declared in the configuration file. Change it there, and restart the server`);
}

/**
 * The sites in the database, and those that this process's configuration file declares. Declared sites are never
 * written to the database, so a replica with an older file cannot undo what a newer one says. Mistakes in the input
 * throw a SiteError.
 */
export class SiteRepository {
  readonly #sql: Sql;
  readonly #declared: ReadonlyMap<string, DeclaredSite>;

  private constructor(sql: Sql, declared: readonly DeclaredSite[]) {
    this.#sql = sql;
    this.#declared = new Map(declared.map((each) => [each.site.key, each]));
  }

  static async open(sql: Sql, declared: readonly DeclaredSite[] = []): Promise<SiteRepository> {
    await sql.migrate("sites", STEPS);
    await sql.migrate("site-additions", ADDED_STEPS);
    return new SiteRepository(sql, declared);
  }

  /** The stored sites, and then the declared ones. */
  async list(): Promise<Site[]> {
    const stored = await this.#stored();
    if (this.#declared.size === 0) return stored;
    const attacked = (await this.#sql.query("SELECT site_key FROM postern_attacks")).map((row) => row.site_key);
    const declared = [...this.#declared.values()].map(
      ({ site }): Site =>
        attacked.includes(site.key) ? { ...site, settings: { ...site.settings, underAttack: "yes" } } : site,
    );
    return [...stored.filter(({ key }) => !this.#declared.has(key)), ...declared];
  }

  /** The stored sites that are not in use, because a declared site has their key. */
  async hidden(): Promise<Site[]> {
    return (await this.#stored()).filter(({ key }) => this.#declared.has(key));
  }

  /** By key or by name. */
  async get(which: string): Promise<Site> {
    const sites = await this.list();
    const named = sites.filter(({ name }) => name === which.trim().normalize());
    const site = sites.find(({ key }) => key === which);
    if (!site && named.length === 0) throw new SiteError("There is no site with that name or key");
    if (!site && named.length > 1)
      throw new SiteError("A stored and a declared site have that name. Give the site key");
    return site ?? named[0];
  }

  /** The site's own questions. */
  async questions({ key, questionCount }: Site): Promise<Question[]> {
    if (questionCount === 0) return [];
    const declared = this.#declared.get(key);
    if (declared) return declared.questions;
    const [row] = await this.#sql.query<{ questions: string }>(
      "SELECT questions FROM postern_sites WHERE site_key = $1",
      [key],
    );
    return row ? JSON.parse(row.questions) : [];
  }

  /** The secret is given this once, and only its hash is kept. */
  async add(input: SiteInput): Promise<{ site: Site; secret: string }> {
    const [secret, columns] = [randomKey("sk"), columnsOf(input)];
    this.#refuseDeclaredName(columns[0]);
    const [row] = await this.#sql.query<Row>(
      `INSERT INTO postern_sites (${COLUMNS}, questions) VALUES ($1, $2, $3, $4, $5, $6, NULL, 0, $7, $8, $9)
        ON CONFLICT (name) DO NOTHING RETURNING ${COLUMNS}`,
      [randomKey("pk"), ...columns, Date.now(), hashSecret(secret), ...questionColumnsOf(input.questions ?? [])],
    );
    if (!row) throw new SiteError(NAME_TAKEN);
    return { site: siteOf(row), secret };
  }

  /** Replaces the name, the host names and all settings, and the questions if any are given. */
  async update(which: string, input: SiteInput): Promise<Site> {
    const [{ key, name }, columns] = [requireStored(await this.get(which)), columnsOf(input)];
    if (columns[0] !== name) this.#refuseDeclaredName(columns[0]);
    const questions = input.questions ? ", question_count = $5, questions_hash = $6, questions = $7" : "";
    const [row] = await this.#sql.query<Row>(
      `UPDATE postern_sites SET name = $2, hostnames = $3, settings = $4 ${questions} WHERE site_key = $1
        AND NOT EXISTS (SELECT 1 FROM postern_sites WHERE name = $2 AND site_key <> $1) RETURNING ${COLUMNS}`,
      [key, ...columns, ...(input.questions ? questionColumnsOf(input.questions) : [])],
    );
    if (!row) throw new SiteError(NAME_TAKEN);
    return siteOf(row);
  }

  /** The one change that a declared site allows too, because an attack does not wait for a deployment. */
  async setUnderAttack(which: string, on: boolean): Promise<Site> {
    const site = await this.get(which);
    const inFile = this.#declared.get(site.key)?.site;
    if (!inFile)
      return this.update(site.key, { ...site, settings: { ...site.settings, underAttack: on ? "yes" : "no" } });
    if (!on && inFile.settings.underAttack === "yes") requireStored(site);
    await this.#sql.query(
      on
        ? "INSERT INTO postern_attacks VALUES ($1) ON CONFLICT DO NOTHING"
        : "DELETE FROM postern_attacks WHERE site_key = $1",
      [site.key],
    );
    return this.get(site.key);
  }

  /** Makes a new secret. The one before it works for `overlap` more seconds, and any earlier one stops at once. */
  async rotate(which: string, overlap = DEFAULT_OVERLAP): Promise<{ site: Site; secret: string }> {
    const { key } = requireStored(await this.get(which));
    const secret = randomKey("sk");
    await this.#sql.query(
      "UPDATE postern_sites SET old_secret_hash = secret_hash, old_secret_until = $2, secret_hash = $3 WHERE site_key = $1",
      [key, overlap > 0 ? Date.now() + overlap * 1000 : 0, hashSecret(secret)],
    );
    return { site: await this.get(key), secret };
  }

  /** Of a declared site, only a stored one with the same key can be removed. */
  async remove(which: string): Promise<Site> {
    const found = await this.get(which);
    const site = requireStored((await this.hidden()).find(({ key }) => key === found.key) ?? found);
    await this.#sql.query("DELETE FROM postern_sites WHERE site_key = $1", [site.key]);
    return site;
  }

  async #stored(): Promise<Site[]> {
    return (await this.#sql.query<Row>(`SELECT ${COLUMNS} FROM postern_sites ORDER BY created_at, name`)).map(siteOf);
  }

  #refuseDeclaredName(name: string): void {
    if ([...this.#declared.values()].some(({ site }) => site.name === name)) throw new SiteError(NAME_TAKEN);
  }
}
