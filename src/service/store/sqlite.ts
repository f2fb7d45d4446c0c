import Libsql from 'libsql';
import { obtain } from '../../model/memo';
import { DatabaseFault } from '../faults';
import { storable, type Database, type Parameter, type Sql } from './sql';

/** The operating system drops a dead process's locks, and SQLite replays its log on opening, so a crash needs no repair. */
const SETTINGS = 'PRAGMA busy_timeout = 5000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL';

function guarded<Result>(act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    throw new DatabaseFault(error);
  }
}

export function openSqlite(path: string): Database {
  const connection = guarded(() => new Libsql(path));
  const execute = (text: string): void => void guarded(() => connection.exec(text));
  execute(SETTINGS);

  const prepared = new Map<string, { statement: Libsql.Statement<[Parameter[]]>; givesRows: boolean }>();
  const sql: Sql = {
    query: async <Row>(text: string, ...parameters: Parameter[]) =>
      guarded(() => {
        const { statement, givesRows } = obtain(prepared, text, () => {
          const made = connection.prepare<[Parameter[]]>(text.replace(/\$(\d+)/g, '?$1'));
          return { statement: made, givesRows: made.reader };
        });
        if (givesRows) return statement.all(parameters.map(storable)) as Row[];
        statement.run(parameters.map(storable));
        return [];
      }),
  };

  // There is one connection. A query made during a transaction would see what is not yet committed.
  let last: Promise<unknown> = Promise.resolve();
  const inTurn = <Result>(work: () => Promise<Result>): Promise<Result> => {
    const result = last.then(work);
    last = result.catch(() => {});
    return result;
  };

  return {
    dialect: { serial: 'INTEGER PRIMARY KEY', now: "CAST(unixepoch('subsec') * 1000 AS INTEGER)" },
    query: (text, ...parameters) => inTurn(() => sql.query(text, ...parameters)),
    transaction: (work) =>
      inTurn(async () => {
        execute('BEGIN IMMEDIATE');
        try {
          const result = await work(sql);
          execute('COMMIT');
          return result;
        } finally {
          if (connection.inTransaction) execute('ROLLBACK');
        }
      }),
    close: () =>
      inTurn(async () => {
        // This leaves all the data in the one file, for whoever copies it.
        execute('PRAGMA wal_checkpoint(TRUNCATE)');
        connection.close();
      }),
  };
}
