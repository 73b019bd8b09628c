import type { Sql } from "../sql/sql.ts";

// The row of postern_spent with the empty id holds the epoch, and in `expires_at` the horizon. Living among the
// ids, it is lost whenever they are.
const tables = (kind: string, suffix: string): string => `
  CREATE ${kind} postern_spent (id TEXT PRIMARY KEY, expires_at DOUBLE PRECISION NOT NULL, epoch TEXT, boot TEXT) ${suffix};
  CREATE INDEX postern_spent_expiry ON postern_spent (expires_at);
  CREATE ${kind} postern_counters (name TEXT PRIMARY KEY, count BIGINT NOT NULL, reset_at DOUBLE PRECISION NOT NULL) ${suffix};
  CREATE INDEX postern_counters_expiry ON postern_counters (reset_at);`;

/** Finds a row if a token has the present stamp, $3, and an expiry, $2, that is later than the horizon. */
export const WITHIN_HORIZON = "FROM postern_spent WHERE id = '' AND expires_at < $2 AND epoch = $3";

// A sweep raises the horizon before it deletes. So if the insert found room only because of a sweep, a look at the
// horizon after the insert shows it. Stricter isolation levels give no fresh look, and lock the row instead.
const CLAIM_FUNCTION = `
  CREATE OR REPLACE FUNCTION postern_claim(TEXT, DOUBLE PRECISION, TEXT) RETURNS TEXT LANGUAGE plpgsql AS $$
  DECLARE inserted BOOLEAN;
  BEGIN
    IF current_setting('transaction_isolation') <> 'read committed' THEN
      PERFORM FROM postern_spent WHERE id = '' FOR SHARE;
    END IF;
    INSERT INTO postern_spent (id, expires_at) SELECT $1, $2 ${WITHIN_HORIZON} ON CONFLICT DO NOTHING;
    inserted := FOUND;
    PERFORM ${WITHIN_HORIZON};
    RETURN CASE WHEN NOT FOUND THEN 'expired' WHEN inserted THEN 'claimed' ELSE 'spent' END;
  END $$;`;

/** The store's migrations. */
export const STEPS: Record<Sql["dialect"], readonly string[]> = {
  sqlite: [tables("TABLE", "WITHOUT ROWID")],
  // After a crash or a failover an unlogged table is empty, where a logged one could lack just its newest rows.
  postgres: [tables("UNLOGGED TABLE", "") + CLAIM_FUNCTION],
};

/** A function for `PostgresSql.call`, which gives it `wait`. */
const callable = (name: string, parameters: string[], columns: string, body: string): string => `
  CREATE OR REPLACE FUNCTION ${name}(${[...parameters, "wait INTEGER"].join(", ")}) RETURNS TABLE (${columns})
  LANGUAGE plpgsql AS $$
  #variable_conflict use_column
  BEGIN
    PERFORM set_config('lock_timeout', wait::TEXT, true);
    ${body};
  END $$;`;

const TIME = "DOUBLE PRECISION";
const COUNTER = `count BIGINT, "resetAt" ${TIME}`;
const CLOCK = "extract(epoch FROM clock_timestamp()) * 1000";

/**
 * The migrations of the functions that requests call in PostgreSQL. They are a component of their own, so that during
 * an upgrade the replicas that do not know them still accept the tables.
 */
export const FUNCTION_STEPS: readonly string[] = [
  [
    callable("postern_epoch", [], "epoch TEXT", "RETURN QUERY SELECT epoch FROM postern_spent WHERE id = ''"),
    callable(
      "postern_claim_until",
      ["TEXT", TIME, "TEXT", `not_after ${TIME}`],
      `outcome TEXT, clock ${TIME}`,
      `outcome := CASE WHEN ${CLOCK} > not_after THEN 'late' ELSE postern_claim($1, $2, $3) END;
      clock := ${CLOCK};
      IF outcome = 'claimed' AND clock > not_after THEN
        RAISE query_canceled USING MESSAGE = 'the claim took too long and was undone';
      END IF;
      RETURN NEXT`,
    ),
    callable(
      "postern_status",
      ["TEXT", TIME, "TEXT"],
      "spent BIGINT",
      `RETURN QUERY SELECT (SELECT COUNT(*) FROM postern_spent WHERE id = $1) ${WITHIN_HORIZON}`,
    ),
    callable(
      "postern_increment",
      ["TEXT", TIME, TIME],
      COUNTER,
      `RETURN QUERY INSERT INTO postern_counters AS c VALUES ($1, 1, $2) ON CONFLICT (name) DO UPDATE SET
        count = CASE WHEN c.reset_at > $3 THEN c.count + 1 ELSE 1 END,
        reset_at = CASE WHEN c.reset_at > $3 THEN c.reset_at ELSE $2 END
        RETURNING count, reset_at`,
    ),
    callable(
      "postern_count",
      ["TEXT", TIME],
      COUNTER,
      "RETURN QUERY SELECT count, reset_at FROM postern_counters WHERE name = $1 AND reset_at > $2",
    ),
  ].join(""),
];
