import { InputError } from '../../model/input-error';
import type { Dialect, Sql } from './sql';

export type Migration = (dialect: Dialect) => string[];

/** Migration n takes the schema from version n - 1 to n. One that has been released is never edited: add another. */
export const MIGRATIONS: readonly Migration[] = [
  ({ serial }) => [
    `CREATE TABLE fourfold_state (
      id INTEGER PRIMARY KEY CHECK (id = 1),
      generation BIGINT NOT NULL,
      revision BIGINT NOT NULL,
      clock BIGINT NOT NULL
    )`,
    'INSERT INTO fourfold_state VALUES (1, 0, 0, 0)',
    `CREATE TABLE fourfold_models (
      generation BIGINT PRIMARY KEY,
      hash TEXT NOT NULL,
      name TEXT NOT NULL,
      depth INTEGER NOT NULL,
      since BIGINT NOT NULL
    )`,
    `CREATE TABLE fourfold_instances (
      seq ${serial},
      id TEXT NOT NULL UNIQUE,
      workflow TEXT NOT NULL,
      started BIGINT NOT NULL,
      steps INTEGER NOT NULL,
      finished INTEGER NOT NULL,
      data TEXT NOT NULL,
      marking TEXT NOT NULL,
      history TEXT NOT NULL
    )`,
    'CREATE INDEX fourfold_instances_open ON fourfold_instances (finished, seq)',
    `CREATE TABLE fourfold_executions (
      seq ${serial},
      generation BIGINT NOT NULL,
      instance TEXT NOT NULL,
      actor TEXT NOT NULL,
      role TEXT NOT NULL,
      task TEXT NOT NULL,
      resource TEXT NOT NULL,
      action TEXT NOT NULL,
      time TEXT NOT NULL,
      outcome TEXT NOT NULL,
      reason TEXT NOT NULL
    )`,
    'CREATE INDEX fourfold_executions_instance ON fourfold_executions (instance, seq)',
    `CREATE TABLE fourfold_changes (
      seq BIGINT PRIMARY KEY,
      instance TEXT NOT NULL,
      task TEXT NOT NULL,
      actor TEXT NOT NULL,
      time TEXT NOT NULL,
      change TEXT NOT NULL,
      slot TEXT NOT NULL,
      settled_in BIGINT
    )`,
    'CREATE INDEX fourfold_changes_slot ON fourfold_changes (slot) WHERE settled_in IS NULL',
  ],
];

/** Brings the schema up to date, within the caller's transaction. @throws InputError */
export async function migrate(sql: Sql, dialect: Dialect, migrations = MIGRATIONS): Promise<void> {
  if (dialect.lockSchema) await sql.query(dialect.lockSchema);
  await sql.query('CREATE TABLE IF NOT EXISTS fourfold_migrations (version INTEGER PRIMARY KEY)');
  const [applied] = await sql.query<{ version: number }>(
    'SELECT COALESCE(MAX(version), 0) AS version FROM fourfold_migrations',
  );
  if (applied!.version > migrations.length) {
    throw new InputError(
      `its schema is version ${applied!.version}, and this Fourfold knows versions up to ${migrations.length}. Use a newer Fourfold`,
    );
  }
  for (let version = applied!.version + 1; version <= migrations.length; version++) {
    for (const statement of migrations[version - 1]!(dialect)) await sql.query(statement);
    await sql.query('INSERT INTO fourfold_migrations VALUES ($1)', version);
  }
}
