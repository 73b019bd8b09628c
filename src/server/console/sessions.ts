import { createHash, randomBytes } from "node:crypto";
import type { Sql } from "../../sql/sql.ts";

/** Seconds from a login to the end of its session. */
export const SESSION_LIFE = 12 * 3600;

const digest = (id: string): string => createHash("sha256").update(id).digest("hex");

/** 256 random bits that fit in a cookie. */
export const randomId = (): string => randomBytes(32).toString("base64url");

/** Gives the id for the cookie. The database holds only its hash. */
export async function startSession(sql: Sql, generation: number): Promise<string> {
  const id = randomId();
  const now = Date.now();
  await sql.query("DELETE FROM postern_sessions WHERE expires_at <= $1 OR generation < $2", [now, generation]);
  await sql.query("INSERT INTO postern_sessions VALUES ($1, $2, $3)", [
    digest(id),
    generation,
    now + SESSION_LIFE * 1000,
  ]);
  return id;
}

/** Whether a session exists, is in time, and began under the present password. */
export async function isLive(sql: Sql, id: string): Promise<boolean> {
  const rows = await sql.query(
    `SELECT 1 FROM postern_sessions JOIN postern_admins USING (generation) WHERE id_hash = $1 AND expires_at > $2`,
    [digest(id), Date.now()],
  );
  return rows.length > 0;
}

/** Logs one browser out. */
export async function endSession(sql: Sql, id: string): Promise<void> {
  await sql.query("DELETE FROM postern_sessions WHERE id_hash = $1", [digest(id)]);
}
