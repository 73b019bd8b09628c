export type SqlValue = string | number | null;

export type SqlRow = Record<string, SqlValue>;

/** One statement, with `$1`, `$2`, … for its values. */
export interface Statement {
  text: string;
  values?: readonly SqlValue[];
}

/** SQLite or PostgreSQL, through the SQL that both understand. Every call rejects within a deadline. */
export interface Sql {
  readonly dialect: "sqlite" | "postgres";
  /** Runs one statement, with `$1`, `$2`, … for its values. Whole numbers come back as numbers, BIGINT included. */
  query<Row = SqlRow>(text: string, values?: readonly SqlValue[]): Promise<Row[]>;
  /** Runs the statements all or none, on one snapshot of the database, and gives the rows of each. */
  transaction(statements: readonly Statement[]): Promise<SqlRow[][]>;
  /**
   * Runs those of a component's `steps` that this database has not had, all or none, however many processes try at
   * once. A step is a script of statements; a released one is never changed. Rejects if the database is newer.
   */
  migrate(component: string, steps: readonly string[]): Promise<void>;
}

export const VERSIONS_TABLE =
  "CREATE TABLE IF NOT EXISTS postern_versions (component TEXT PRIMARY KEY, version INTEGER NOT NULL)";
export const READ_VERSION = "SELECT version FROM postern_versions WHERE component = $1";
export const WRITE_VERSION = `INSERT INTO postern_versions VALUES ($1, $2)
  ON CONFLICT (component) DO UPDATE SET version = excluded.version`;

/** The steps that are still to run. */
export function pendingSteps(component: string, steps: readonly string[], version = 0): readonly string[] {
  if (version > steps.length) {
    throw new Error(`The database's "${component}" tables are of version ${version}. Upgrade Postern to use them`);
  }
  return steps.slice(version);
}
