import type { Sql, SqlRow, Statement } from "../../sql/sql.ts";

export interface Table {
  name: string;
  columns: string[];
  primaryKey: string[];
  rows: SqlRow[];
}

/** Tables that are only right while they are current. An old copy would bring back spent tokens and ended sessions. */
const NEVER_COPIED = ["postern_spent", "postern_counters", "postern_sessions"];

const COLUMNS: Record<Sql["dialect"], string> = {
  sqlite: `SELECT t.name AS owner, c.name, c.pk AS keyed FROM sqlite_master AS t, pragma_table_info(t.name) AS c
    WHERE t.type = 'table' ORDER BY t.rowid, c.cid`,
  postgres: `SELECT t.relname AS owner, c.attname AS name,
      (SELECT COUNT(*) FROM pg_index WHERE indrelid = t.oid AND indisprimary AND c.attnum = ANY (indkey)) AS keyed
    FROM pg_class t JOIN pg_attribute c ON c.attrelid = t.oid
    WHERE t.relkind = 'r' AND pg_table_is_visible(t.oid) AND c.attnum > 0 AND NOT c.attisdropped ORDER BY t.oid, c.attnum`,
};

/** Both databases take at least 32,766 values in one statement. */
const VALUES_PER_INSERT = 2000;

export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** Postern's lasting tables, in the order in which they were made, with their rows as of one moment. */
export async function readTables(sql: Sql): Promise<Table[]> {
  const columns = await sql.query<{ owner: string; name: string; keyed: number }>(COLUMNS[sql.dialect]);
  const names = [...new Set(columns.map(({ owner }) => owner))].filter(
    (name) => name.startsWith("postern_") && !NEVER_COPIED.includes(name),
  );
  const contents = await sql.transaction(names.map((name) => ({ text: `SELECT * FROM ${quoted(name)}` })));
  return names.map((table, index) => {
    const own = columns.filter(({ owner }) => owner === table);
    const primaryKey = own.filter(({ keyed }) => keyed > 0).map(({ name }) => name);
    return { name: table, columns: own.map(({ name }) => name), primaryKey, rows: contents[index] };
  });
}

/** The statements that add a table's rows. */
export function insertsFor({ name, columns, rows }: Table): Statement[] {
  const perInsert = Math.floor(VALUES_PER_INSERT / columns.length);
  return Array.from({ length: Math.ceil(rows.length / perInsert) }, (_, index) => {
    const some = rows.slice(index * perInsert, (index + 1) * perInsert);
    const tuples = some.map(
      (_row, row) => `(${columns.map((_name, column) => `$${row * columns.length + column + 1}`)})`,
    );
    return {
      text: `INSERT INTO ${quoted(name)} (${columns.map(quoted)}) VALUES ${tuples}`,
      values: some.flatMap((row) => columns.map((column) => row[column])),
    };
  });
}

export const siteCount = (tables: readonly Table[]): number =>
  tables.find(({ name }) => name === "postern_sites")?.rows.length ?? 0;
