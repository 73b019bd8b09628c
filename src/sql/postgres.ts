import { type Advice, withAdvice } from "../core/advice.ts";
import { deadline, SERVER_SHARE } from "../core/deadline.ts";
import {
  pendingSteps,
  READ_VERSION,
  type Sql,
  type SqlRow,
  type SqlValue,
  VERSIONS_TABLE,
  WRITE_VERSION,
} from "./sql.ts";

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

export interface PostgresSql extends Sql {
  readonly dialect: "postgres";
  /** Seconds after which a call rejects. */
  readonly timeout: number;
  /**
   * Calls a database function in one round trip, where `query` takes three. After `values` the function gets one more
   * argument, the milliseconds that are left, and must set `lock_timeout` to it before it touches a table.
   */
  call<Row>(name: string, values: readonly SqlValue[]): Promise<Row[]>;
}

// "postern" in ASCII. One lock serves all components, because they share the table of versions.
const MIGRATION_LOCK = "31647739056321134";

// int8, int2, int4, float4, float8, and numeric, which is what SUM gives.
const NUMBERS = new Set([20, 21, 23, 700, 701, 1700]);
const types = { getTypeParser: (oid: number) => (NUMBERS.has(oid) ? Number : String) };

/** The codes of a statement that the server ended at its time limit. Its connection is still good. */
const TIMED_OUT = /^(?:55P03|57014)$/;

const ADVICE: Advice = [
  [TIMED_OUT, "PostgreSQL is overloaded, or another session holds a lock. Look in pg_stat_activity and pg_locks"],
  [/^53100$/, "Free some space on PostgreSQL's disk"],
  [/^53300$/, "Raise max_connections, or put a pooler such as PgBouncer in front of PostgreSQL"],
  [/^25006$|during recovery/, "PostgreSQL is read-only. Connect to the primary, and check that its disk is not full"],
  [/^42501$/, "The role must be able to create and use tables and functions in its schema"],
  [/^28(?:000|P01)$/, "Check the user and the password for PostgreSQL"],
  [
    /unsupported startup parameter/,
    "A pooler refuses this option of the Pool. Leave it out: Postern sets its own limits",
  ],
  [/^E[A-Z_]+$|^57P0|connection terminated|trying to connect/i, "Check that PostgreSQL is running and can be reached"],
];

/** Milliseconds past the deadline for which a connection waits to hear that the server has ended its statement. */
const GRACE = 500;

/** `limit` is the milliseconds that the server may take. `late()` tells whether the deadline has passed. */
type Work<T> = (client: PostgresClient, limit: number, late: () => boolean) => Promise<T>;

const ignore = (): void => {};
const timedOut = (error: unknown): boolean => TIMED_OUT.test((error as { code?: string }).code ?? "");

async function run<Row>(client: PostgresClient, text: string, values: readonly SqlValue[] = []): Promise<Row[]> {
  const config = { text, values, types };
  return (await client.query(config)).rows as Row[];
}

/**
 * `Sql` over a pool that the caller owns and ends. `timeout` is in seconds, the wait for a connection included.
 *
 * Closing a connection does not end its statement, so the server is told each call's time limit. The limit is set for
 * one transaction at a time. That leaves the pool's other users alone, and works through a pooler.
 */
export function postgresSql(pool: PostgresPool, timeout = 2): PostgresSql {
  // Without a listener, an idle connection's error would end the process. The pool replaces that connection itself.
  pool.off("error", ignore);
  pool.on("error", ignore);
  const within = deadline("PostgreSQL", timeout);

  function withClient<T>(work: Work<T>): Promise<T> {
    return within(async (late) => {
      const start = performance.now();
      const client = await pool.connect();
      const waited = performance.now() - start;
      const limit = Math.floor(timeout * 1000 * SERVER_SHARE - waited);
      if (limit < 1) {
        client.release();
        throw new Error("No connection to PostgreSQL became free in time. Look for locks, or enlarge the pool");
      }
      client.on("error", ignore);
      let timer: ReturnType<typeof setTimeout> | undefined;
      const silence = new Promise<never>((_, reject) => {
        timer = setTimeout(() => reject(new Error("PostgreSQL is silent")), timeout * 1000 - waited + GRACE);
      });
      let reusable = true;
      try {
        return await Promise.race([work(client, limit, late), silence]);
      } catch (error) {
        // After any other error the connection may be dead, or lead to a server that is no longer the primary.
        reusable = timedOut(error);
        throw error;
      } finally {
        clearTimeout(timer);
        if (reusable) client.off("error", ignore);
        client.release(!reusable);
      }
    }).catch((error: unknown) => {
      throw withAdvice(error, ADVICE);
    });
  }

  function inTransaction<T>(isolation: string, work: (client: PostgresClient) => Promise<T>): Promise<T> {
    return withClient(async (client, limit, late) => {
      try {
        // The second limit keeps a process that freezes here from holding locks that others need.
        await client.query({
          text: `BEGIN ISOLATION LEVEL ${isolation};
            SET LOCAL statement_timeout = ${limit};
            SET LOCAL idle_in_transaction_session_timeout = ${Math.ceil(timeout * 1000)}`,
        });
        const result = await work(client);
        // A caller that was told of a failure must not find its change made after all.
        await client.query({ text: late() ? "ROLLBACK" : "COMMIT" });
        return result;
      } catch (error) {
        if (timedOut(error)) await client.query({ text: "ROLLBACK" });
        throw error;
      }
    });
  }

  return {
    dialect: "postgres",
    timeout,
    call: (name, values) =>
      withClient((client, limit) => {
        const all = [...values, limit];
        return run(client, `SELECT * FROM ${name}(${all.map((_, index) => `$${index + 1}`)})`, all);
      }),
    query: (text, values) => inTransaction("READ COMMITTED", (client) => run(client, text, values)),
    transaction: (statements) =>
      inTransaction("REPEATABLE READ", async (client) => {
        const results: SqlRow[][] = [];
        for (const { text, values } of statements) results.push(await run(client, text, values));
        return results;
      }),
    migrate: (component, steps) =>
      inTransaction("READ COMMITTED", async (client) => {
        await client.query({ text: `SELECT pg_advisory_xact_lock(${MIGRATION_LOCK}); ${VERSIONS_TABLE}` });
        const [row] = await run<{ version: number }>(client, READ_VERSION, [component]);
        const pending = pendingSteps(component, steps, row?.version);
        for (const text of pending) await client.query({ text });
        if (pending.length > 0) await run(client, WRITE_VERSION, [component, steps.length]);
      }),
  };
}
