import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import pg from 'pg';

const DEBIAN = '/usr/lib/postgresql';

/** The folder of PostgreSQL's server programs, which Debian keeps off the PATH. */
export function postgresFolder(): string | undefined {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
  const folders = process.env.FOURFOLD_POSTGRES
    ? [process.env.FOURFOLD_POSTGRES]
    : [
        ...versions.map((version) => join(DEBIAN, version, 'bin')),
        ...(process.env.PATH ?? '').split(delimiter),
      ];
  return folders.find((folder) =>
    ['initdb', 'postgres'].every((program) => existsSync(join(folder, program))),
  );
}

export const NO_POSTGRES =
  'PostgreSQL is not installed. Install it (apt-get install postgresql), or set FOURFOLD_POSTGRES to the folder of initdb.';

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** A cluster of its own, in a temporary folder and on a free loopback port. No other cluster is touched. */
export async function startPostgres() {
  const programs = postgresFolder();
  if (!programs) throw new Error(NO_POSTGRES);
  const folder = mkdtempSync(join(tmpdir(), 'fourfold-postgres-'));
  // PostgreSQL refuses to run as root.
  const id = (flag: string) => Number(execFileSync('id', [flag, 'nobody']));
  const account = process.getuid?.() === 0 ? { uid: id('-u'), gid: id('-g') } : undefined;
  if (account) chownSync(folder, account.uid, account.gid);
  const options = { ...account, cwd: folder, env: { LC_ALL: 'C' } };
  execFileSync(
    join(programs, 'initdb'),
    ['-D', folder, '-U', 'test', '-A', 'trust', '-E', 'UTF8', '--no-sync'],
    options,
  );

  const port = await freePort();
  const urlOf = (database: string) => `postgres://test@127.0.0.1:${port}/${database}`;
  async function query(statement: string) {
    const client = new pg.Client(urlOf('postgres'));
    await client.connect();
    await client.query(statement).finally(() => client.end());
  }

  let server: ReturnType<typeof spawn>;
  async function start() {
    const settings = ['listen_addresses=127.0.0.1', `port=${port}`, 'unix_socket_directories='];
    server = spawn(
      join(programs, 'postgres'),
      ['-D', folder, ...settings.flatMap((each) => ['-c', each])],
      options,
    );
    let log = '';
    server.stderr.on('data', (chunk) => (log += chunk));
    while (!log.includes('ready to accept connections')) {
      if (server.exitCode !== null) throw new Error(`PostgreSQL did not start:\n${log}`);
      await setTimeout(20);
    }
  }
  /** An immediate shutdown writes nothing more, so the next start recovers as from a crash. */
  async function crash() {
    if (server.exitCode === null && server.kill('SIGQUIT')) await once(server, 'exit');
  }

  await start();
  let made = 0;
  return {
    start,
    crash,
    /** A new, empty database. `settings` become its defaults. */
    async database(...settings: string[]) {
      const name = `test_${++made}`;
      await query(`CREATE DATABASE ${name}`);
      for (const setting of settings) await query(`ALTER DATABASE ${name} SET ${setting}`);
      return urlOf(name);
    },
    async remove() {
      await crash();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
