import pg from 'pg';
import { DatabaseFault } from '../faults';
import { storable, type Database, type Parameter, type Sql } from './sql';

const PATIENCE = 15_000;

/**
 * The server's own defaults are not relied on. Each statement must see all that was committed before it, a commit must
 * be on disk, and a replica that freezes must lose its lock before the others give up on it.
 */
const BEGIN = `BEGIN ISOLATION LEVEL READ COMMITTED;
  SET LOCAL idle_in_transaction_session_timeout = 10000;
  SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'`;

function failed(error: unknown): never {
  throw new DatabaseFault(error);
}

function sqlOn(client: pg.Pool | pg.PoolClient): Sql {
  return {
    query: <Row>(text: string, ...parameters: Parameter[]) =>
      client.query(text, parameters.map(storable)).then(({ rows }) => rows as Row[], failed),
  };
}

export function openPostgres(connectionString: string): Database {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString,
    types,
    fallback_application_name: 'fourfold',
    connectionTimeoutMillis: 5000,
    query_timeout: PATIENCE,
    keepAlive: true,
  });
  // A lost connection fails the query that needs it. Unheard, the event would end the process.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));

  return {
    ...sqlOn(pool),
    dialect: {
      serial: 'BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY',
      now: 'CAST(floor(extract(epoch FROM clock_timestamp()) * 1000) AS BIGINT)',
      lockSchema: "SELECT pg_advisory_xact_lock(hashtext('fourfold'))",
    },
    async transaction(work) {
      const client = await pool.connect().catch(failed);
      try {
        await client.query(BEGIN).catch(failed);
        const result = await work(sqlOn(client));
        await client.query('COMMIT').catch(failed);
        client.release();
        return result;
      } catch (error) {
        // Dropping the connection rolls back, even when it no longer answers.
        client.release(true);
        throw error;
      }
    },
    close: () => pool.end(),
  };
}
