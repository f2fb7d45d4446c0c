export type Parameter = string | number;

/** Statements are written in the SQL that SQLite and PostgreSQL share, with parameters as $1, $2 and so on. */
export interface Sql {
  /** @throws DatabaseFault */
  query<Row = never>(statement: string, ...parameters: Parameter[]): Promise<Row[]>;
}

/** What the two spell differently. */
export interface Dialect {
  /** The type of a primary key that numbers rows as they are added. */
  serial: string;
  /** The database's own time in milliseconds, which gives all replicas one clock. */
  now: string;
  /** Keeps other processes from migrating until the transaction ends, where beginning one does not already. */
  lockSchema?: string;
}

export interface Database extends Sql {
  dialect: Dialect;
  /** Resolves once the commit is on disk. Rolls back if `work` throws. */
  transaction<Result>(work: (sql: Sql) => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

/** PostgreSQL refuses NUL in text, and SQLite cuts text short at it. JSON columns escape it, and lose nothing. */
export function storable(parameter: Parameter): Parameter {
  return typeof parameter === 'string' ? parameter.replaceAll('\0', '\ufffd') : parameter;
}
