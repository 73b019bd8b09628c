import { deadline } from "../core/deadline.ts";
import { pendingSteps, READ_VERSION, type Sql, type SqlValue, VERSIONS_TABLE, WRITE_VERSION } from "./sql.ts";

interface Emitter {
  on(event: "error", listener: () => void): unknown;
  off(event: "error", listener: () => void): unknown;
}

interface PostgresClient extends Emitter {
  query(config: { text: string }): Promise<{ rows: unknown[] }>;
  release(destroy?: boolean): void;
}

/** What Postern needs of a `Pool` from the `pg` package. */
export interface PostgresPool extends Emitter {
  readonly totalCount: number;
  connect(): Promise<PostgresClient>;
}

// "postern" in ASCII. One lock serves all components, because they share the table of versions.
const MIGRATION_LOCK = "31647739056321134";

// int8, int2, int4, float4, float8, and numeric, which is what SUM gives.
const NUMBERS = new Set([20, 21, 23, 700, 701, 1700]);
const types = { getTypeParser: (oid: number) => (NUMBERS.has(oid) ? Number : String) };

const ignore = (): void => {};

async function run<Row>(client: PostgresClient, text: string, values: readonly SqlValue[] = []): Promise<Row[]> {
  const config = { text, values, types };
  return (await client.query(config)).rows as Row[];
}

/** `Sql` over a pool that the caller owns and ends. `timeout` is in seconds, the wait for a connection included. */
export function postgresSql(pool: PostgresPool, timeout = 2): Sql {
  // Unheard, the error of an idle connection would end the process. The pool replaces that connection by itself.
  pool.off("error", ignore);
  pool.on("error", ignore);
  const within = deadline("PostgreSQL", timeout);

  function withClient<T>(work: (client: PostgresClient) => Promise<T>): Promise<T> {
    return within(async (late) => {
      const endsAt = performance.now() + timeout * 1000;
      const client = await pool.connect();
      if (late()) {
        client.release();
        throw new Error("PostgreSQL gave a connection too late");
      }
      client.on("error", ignore);
      let timer: ReturnType<typeof setTimeout> | undefined;
      const silence = new Promise<never>((_, reject) => {
        const fail = (): void => reject(new Error(`PostgreSQL did not answer within ${timeout} s`));
        timer = setTimeout(fail, Math.max(0, endsAt - performance.now()));
      });
      try {
        const result = await Promise.race([work(client), silence]);
        client.off("error", ignore);
        client.release();
        return result;
      } catch (error) {
        // The connection may be dead or inside a transaction. Closing it rolls back and frees its place.
        client.release(true);
        throw error;
      } finally {
        clearTimeout(timer);
      }
    });
  }

  return {
    dialect: "postgres",
    query: (text, values) => withClient((client) => run(client, text, values)),
    migrate: (component, steps) =>
      withClient(async (client) => {
        const limit = Math.ceil(timeout * 1000);
        // The server's own limits keep a replica that freezes here from holding up the others.
        await client.query({
          text: `BEGIN ISOLATION LEVEL READ COMMITTED;
            SET LOCAL lock_timeout = ${limit};
            SET LOCAL idle_in_transaction_session_timeout = ${limit};
            SELECT pg_advisory_xact_lock(${MIGRATION_LOCK});
            ${VERSIONS_TABLE}`,
        });
        const [row] = await run<{ version: number }>(client, READ_VERSION, [component]);
        const pending = pendingSteps(component, steps, row?.version);
        for (const text of pending) await client.query({ text });
        if (pending.length > 0) await run(client, WRITE_VERSION, [component, steps.length]);
        await client.query({ text: "COMMIT" });
      }),
  };
}
