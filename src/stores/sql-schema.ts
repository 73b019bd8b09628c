import type { Sql } from "../sql/sql.ts";

// The row of postern_spent with the empty id holds the epoch, and in `expires_at` the horizon. Living among the
// ids, it is lost whenever they are.
const tables = (kind: string, suffix: string): string => `
  CREATE ${kind} postern_spent (id TEXT PRIMARY KEY, expires_at DOUBLE PRECISION NOT NULL, epoch TEXT, boot TEXT) ${suffix};
  CREATE INDEX postern_spent_expiry ON postern_spent (expires_at);
  CREATE ${kind} postern_counters (name TEXT PRIMARY KEY, count BIGINT NOT NULL, reset_at DOUBLE PRECISION NOT NULL) ${suffix};
  CREATE INDEX postern_counters_expiry ON postern_counters (reset_at);`;

/** Finds a row if a token that expires at $2, with the stamp $3, lies before the horizon. */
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
