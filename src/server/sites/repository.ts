import { createHash, randomBytes } from "node:crypto";
import type { Sql } from "../../sql/sql.ts";
import { readHostnames } from "./hostnames.ts";
import { readSettings, SiteError, type SiteSettings } from "./settings.ts";

export interface Site {
  /** Public: pages name it. */
  key: string;
  name: string;
  hostnames: string[];
  settings: SiteSettings;
  createdAt: number;
  secretHash: string;
  /** The secret before the last rotation, and when it stops working. */
  oldSecretHash: string | null;
  oldSecretUntil: number;
}

export interface SiteInput {
  name: string;
  hostnames: readonly string[];
  /** What is left out gets its default. */
  settings?: Partial<Record<keyof SiteSettings, unknown>>;
}

interface Row {
  site_key: string;
  name: string;
  hostnames: string;
  settings: string;
  created_at: number;
  secret_hash: string;
  old_secret_hash: string | null;
  old_secret_until: number;
}

const STEPS = [
  `CREATE TABLE postern_sites (
    site_key TEXT PRIMARY KEY, name TEXT NOT NULL UNIQUE, hostnames TEXT NOT NULL, settings TEXT NOT NULL,
    created_at BIGINT NOT NULL, secret_hash TEXT NOT NULL, old_secret_hash TEXT, old_secret_until BIGINT NOT NULL
  )`,
];

/** Seconds for which the old secret works after a rotation, unless the operator says otherwise. */
export const DEFAULT_OVERLAP = 86_400;

/** A secret is random and long, so a fast hash protects it as well as a slow one. */
export const hashSecret = (secret: string): string => createHash("sha256").update(secret).digest("hex");

// 40 characters, like reCAPTCHA's, since some plugins check the length.
const randomKey = (prefix: string): string => `${prefix}_${randomBytes(28).toString("base64url").slice(0, 37)}`;

const siteOf = (row: Row): Site => ({
  key: row.site_key,
  name: row.name,
  hostnames: JSON.parse(row.hostnames),
  settings: readSettings(JSON.parse(row.settings)),
  createdAt: row.created_at,
  secretHash: row.secret_hash,
  oldSecretHash: row.old_secret_hash,
  oldSecretUntil: row.old_secret_until,
});

function columnsOf({ name, hostnames, settings }: SiteInput): [string, string, string] {
  const clean = name.trim().normalize();
  if (!/^\P{Cc}{1,80}$/u.test(clean)) throw new SiteError("A site's name must be one line of 1 to 80 characters");
  return [clean, JSON.stringify(readHostnames(hostnames)), JSON.stringify(readSettings(settings ?? {}))];
}

/** The sites in the database. Mistakes in the input throw a SiteError. */
export class SiteRepository {
  readonly #sql: Sql;

  private constructor(sql: Sql) {
    this.#sql = sql;
  }

  static async open(sql: Sql): Promise<SiteRepository> {
    await sql.migrate("sites", STEPS);
    return new SiteRepository(sql);
  }

  async list(): Promise<Site[]> {
    return (await this.#sql.query<Row>("SELECT * FROM postern_sites ORDER BY created_at, name")).map(siteOf);
  }

  /** By key or by name. */
  async get(which: string): Promise<Site> {
    const sites = await this.list();
    const site = sites.find(({ key }) => key === which) ?? sites.find(({ name }) => name === which.trim().normalize());
    if (!site) throw new SiteError("There is no site with that name or key");
    return site;
  }

  /** The secret is given this once, and only its hash is kept. */
  async add(input: SiteInput): Promise<{ site: Site; secret: string }> {
    const secret = randomKey("sk");
    const [row] = await this.#sql.query<Row>(
      "INSERT INTO postern_sites VALUES ($1, $2, $3, $4, $5, $6, NULL, 0) ON CONFLICT (name) DO NOTHING RETURNING *",
      [randomKey("pk"), ...columnsOf(input), Date.now(), hashSecret(secret)],
    );
    if (!row) throw new SiteError("There is a site with that name already");
    return { site: siteOf(row), secret };
  }

  /** Replaces the name, the host names and all settings. */
  async update(key: string, input: SiteInput): Promise<Site> {
    const [row] = await this.#sql.query<Row>(
      `UPDATE postern_sites SET name = $2, hostnames = $3, settings = $4 WHERE site_key = $1
        AND NOT EXISTS (SELECT 1 FROM postern_sites WHERE name = $2 AND site_key <> $1) RETURNING *`,
      [(await this.get(key)).key, ...columnsOf(input)],
    );
    if (!row) throw new SiteError("There is a site with that name already");
    return siteOf(row);
  }

  /** Makes a new secret. The one before it works for `overlap` more seconds, and any earlier one stops at once. */
  async rotate(which: string, overlap = DEFAULT_OVERLAP): Promise<{ site: Site; secret: string }> {
    const { key } = await this.get(which);
    const secret = randomKey("sk");
    await this.#sql.query(
      "UPDATE postern_sites SET old_secret_hash = secret_hash, old_secret_until = $2, secret_hash = $3 WHERE site_key = $1",
      [key, overlap > 0 ? Date.now() + overlap * 1000 : 0, hashSecret(secret)],
    );
    return { site: await this.get(key), secret };
  }

  async remove(which: string): Promise<Site> {
    const site = await this.get(which);
    await this.#sql.query("DELETE FROM postern_sites WHERE site_key = $1", [site.key]);
    return site;
  }
}
