import { randomBytes } from "node:crypto";
import type { Sql } from "../../sql/sql.ts";
import { hashPassword } from "./passwords.ts";

export const ADMIN = "admin";

/** What to log in with. Only the password's hash is kept. */
interface Credential {
  user: string;
  password: string;
}

// A session belongs to one generation of the password, so a login that races a reset cannot outlive it.
const STEPS = [
  `CREATE TABLE postern_admins (name TEXT PRIMARY KEY, password_hash TEXT NOT NULL, generation INTEGER NOT NULL);
  CREATE TABLE postern_sessions (id_hash TEXT PRIMARY KEY, generation INTEGER NOT NULL, expires_at BIGINT NOT NULL)`,
];

/** Creates the console's tables if need be. */
export const migrateConsole = (sql: Sql): Promise<void> => sql.migrate("console", STEPS);

// No symbols, so that a double click in a terminal selects all of it.
const randomPassword = (): string => randomBytes(12).toString("hex");

/** The admin's row, if there is an admin. */
export async function readAdmin(sql: Sql): Promise<{ hash: string; generation: number } | undefined> {
  const text = "SELECT password_hash AS hash, generation FROM postern_admins WHERE name = $1";
  return (await sql.query<{ hash: string; generation: number }>(text, [ADMIN]))[0];
}

/** Ends all sessions, and gives the generation that new ones belong to. */
export async function setPassword(sql: Sql, password: string): Promise<number> {
  const [{ generation }] = await sql.query<{ generation: number }>(
    `INSERT INTO postern_admins VALUES ($1, $2, 1) ON CONFLICT (name) DO UPDATE
      SET password_hash = excluded.password_hash, generation = postern_admins.generation + 1 RETURNING generation`,
    [ADMIN, await hashPassword(password)],
  );
  return generation;
}

/** Creates the admin if there is none. Of any number of callers, only the one that did so gets the credential. */
export async function ensureAdmin(sql: Sql): Promise<Credential | undefined> {
  await migrateConsole(sql);
  if (await readAdmin(sql)) return undefined;
  const password = randomPassword();
  const created = await sql.query(
    "INSERT INTO postern_admins VALUES ($1, $2, 1) ON CONFLICT (name) DO NOTHING RETURNING name",
    [ADMIN, await hashPassword(password)],
  );
  return created.length > 0 ? { user: ADMIN, password } : undefined;
}

/** Gives the admin a new random password and ends all sessions. */
export async function resetAdmin(sql: Sql): Promise<Credential> {
  await migrateConsole(sql);
  const password = randomPassword();
  await setPassword(sql, password);
  return { user: ADMIN, password };
}
