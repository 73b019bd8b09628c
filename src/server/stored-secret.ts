import { randomBytes } from "node:crypto";
import type { Sql } from "../sql/sql.ts";

const STEPS = ["CREATE TABLE postern_settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)"];

/** The secret that all replicas share. The first to ask makes it. */
export async function storedSecret(sql: Sql): Promise<string> {
  await sql.migrate("settings", STEPS);
  const fresh = randomBytes(32).toString("base64url");
  await sql.query("INSERT INTO postern_settings VALUES ('secret', $1) ON CONFLICT (name) DO NOTHING", [fresh]);
  const [{ value }] = await sql.query<{ value: string }>("SELECT value FROM postern_settings WHERE name = 'secret'");
  return value;
}
