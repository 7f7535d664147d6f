import type { Store } from "@aftershock/store";

export interface Snapshot {
  /** The tables that no longer hold what they did. */
  changed(): Promise<string[]>;
  restore(): Promise<void>;
}

/** Keeps a copy of every table, so that each of many mutations can start from the same state. */
export async function takeSnapshot({ pool }: Store): Promise<Snapshot> {
  const { rows } = await pool.query<{ name: string }>(
    // Panels are worked out in the background, after any reader has asked for their dashboard.
    "SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public' AND tablename <> 'PanelResult'",
  );
  const each = (statement: (table: string) => string): string[] => rows.map(({ name }) => statement(`"${name}"`));
  await pool.query(
    ["CREATE SCHEMA kept", ...each((table) => `CREATE TABLE kept.${table} AS TABLE ${table}`)].join(";"),
  );
  // Using a credential is noted even when the request is refused.
  const digest = (table: string): string =>
    `(SELECT sum(hashtext(${table.endsWith('"Credential"') ? `(to_jsonb(t) - 'lastUsedAt')` : "t"}::text)) FROM ${table} t)`;
  const text = each(
    (table) => `SELECT '${table}' AS name WHERE ${digest(table)} IS DISTINCT FROM ${digest(`kept.${table}`)}`,
  );
  const changed = async (): Promise<string[]> =>
    (await pool.query<{ name: string }>({ name: "changed", text: text.join(" UNION ALL ") })).rows.map(
      ({ name }) => name,
    );
  return {
    changed,
    restore: async () => {
      const refills = (await changed()).map(
        (table) => `DELETE FROM ${table}; INSERT INTO ${table} TABLE kept.${table}`,
      );
      if (refills.length > 0) await pool.query(["SET LOCAL session_replication_role = replica", ...refills].join(";"));
    },
  };
}
