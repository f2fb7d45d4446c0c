import { expect, test as base } from '@playwright/test';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bankWithClerks } from '../src/service/testing/bank';
import { changeRole, evaluation, PORTAL, ROLE_CHANGE, type Client } from '../src/service/testing/client';
import { NO_POSTGRES, postgresFolder, startPostgres } from './postgres';
import { startReplica, type Replica } from './replica';

const CLERKS = 300;
const range = (length: number) => Array.from({ length }, (_, index) => index);

const test = base.extend<{ folder: string; serve: (...args: string[]) => Promise<Replica> }>({
  // eslint-disable-next-line no-empty-pattern
  async folder({}, use, { outputDir }) {
    mkdirSync(outputDir, { recursive: true });
    writeFileSync(join(outputDir, 'bank.json'), JSON.stringify(bankWithClerks(CLERKS)));
    await use(outputDir);
  },
  async serve({ folder }, use) {
    const started: Promise<Replica>[] = [];
    await use((...args) => started[started.push(startReplica(args, { cwd: folder })) - 1]);
    await Promise.allSettled(started.map(async (replica) => (await replica).kill()));
  },
});

/** Moves clerks on eight connections, and calls `interrupt` in the midst of it. Returns each task that was acknowledged. */
async function workUntil(api: Client, clerks: number[], interrupt: () => Promise<unknown>) {
  const acknowledged: string[] = [];
  let interrupted: Promise<unknown> | undefined;
  const work = async () => {
    while (clerks.length > 0) {
      const id = await api.start('change-role', {
        employee: `clerk-${clerks.pop()}`,
        from: 'settlements-clerk',
        to: 'trader',
      });
      for (const [user, task] of ROLE_CHANGE) {
        if ((await api.act(id, user, task)).status !== 201) return;
        if (acknowledged.push(`${id} ${task}`) === 85) interrupted = interrupt();
      }
    }
  };
  await Promise.allSettled(range(8).map(work));
  expect(interrupted).toBeDefined();
  await interrupted;
  return acknowledged;
}

/** Nothing acknowledged is lost, and instances, execution list and organisation tell one story. */
async function expectWhole(api: Client, acknowledged: string[]) {
  const done = (await api.all('/v1/executions?outcome=done&limit=1000')).map(
    ({ instance, task }) => `${instance} ${task}`,
  );
  expect(acknowledged.filter((each) => !done.includes(each))).toEqual([]);
  const instances = await api.all('/v1/instances');
  const due = instances.flatMap(({ id, steps }) =>
    ROLE_CHANGE.slice(0, steps).map(([, task]) => `${id} ${task}`),
  );
  expect(done.toSorted()).toEqual(due.toSorted());

  const evaluations = instances.flatMap(({ data }) =>
    ['settle-trade', 'book-trade'].map((name) => evaluation(data.employee, name)),
  );
  expect((await api.post('/access/v1/evaluations', { evaluations })).body.evaluations).toEqual(
    instances.flatMap(({ steps }) => [{ decision: steps < 3 }, { decision: steps === 4 }]),
  );
  const { id, steps } = instances.find(({ status }) => status === 'open');
  expect((await api.act(id, ...(ROLE_CHANGE[steps] as [string, string]))).status).toBe(201);
}

async function survivesKills(start: () => Promise<Replica>) {
  const [clerks, acknowledged] = [range(CLERKS), [] as string[]];
  let replica = await start();
  for (let round = 0; round < 2; round++) {
    acknowledged.push(...(await workUntil(replica, clerks, replica.kill)));
    await expectWhole((replica = await start()), acknowledged);
  }
}

test('with no set-up, the service makes a token and a database, listens on loopback and stops cleanly', async ({
  folder,
}) => {
  const replica = await startReplica(['example:bank'], { cwd: folder, env: { FOURFOLD_TOKEN: undefined } });
  try {
    const { url, token } = replica.announced;
    expect(`${url} ${token}`).toMatch(/^http:\/\/127\.0\.0\.1:\d+ [0-9a-f]{64}$/);
    expect((await fetch(`${url}/healthz`)).status).toBe(200);
    expect((await replica.send('/v1/instances')).status).toBe(401);
    expect(
      (await replica.send('/v1/instances', { headers: { authorization: `Bearer ${token}` } })).status,
    ).toBe(200);
  } finally {
    expect(await replica.kill('SIGTERM')).toBe(0);
  }
  expect(existsSync(join(folder, 'bank.fourfold.db'))).toBe(true);
});

test('the embedded database loses nothing to kill -9', ({ serve }) =>
  survivesKills(() => serve('bank.json')));

test.describe('on PostgreSQL', () => {
  const skipped = !postgresFolder() && !process.env.FOURFOLD_REQUIRE_POSTGRES;
  if (skipped && process.env.TEST_WORKER_INDEX === undefined)
    console.warn(`Skipping the tests of replicas. ${NO_POSTGRES}`);
  test.skip(skipped, NO_POSTGRES);
  test.describe.configure({ mode: 'default' });

  let postgres: Awaited<ReturnType<typeof startPostgres>>;
  test.beforeAll(async () => void (postgres = await startPostgres()));
  test.afterAll(() => postgres?.remove());

  test('two replicas never fire a task twice, break a separation or answer from an old organisation', async ({
    serve,
  }) => {
    // A default under which a careless transaction would read stale rows, or fail.
    const database = await postgres.database("default_transaction_isolation = 'repeatable read'");
    const replicas = await Promise.all(range(2).map(() => serve('bank.json', '--database', database)));
    const race = async (send: (api: Client, side: number) => ReturnType<Client['post']>) =>
      (await Promise.all(replicas.map(send))).map(({ status }) => status).sort();

    for (const round of range(25)) {
      const opened = await replicas[0].post(`${PORTAL}/sod/initial-request`, {
        UserId: 'bob',
        TaskId: 'security-request',
      });
      const approve = (api: Client, side: number) =>
        api.post(`${PORTAL}/sod/manager-approval`, {
          ...opened.body.response,
          UserId: ['mat', 'duncan'][side],
        });
      expect(await race(approve), 'two managers approve at once').toEqual([201, 400]);

      const id = await replicas[1].start('four-eyes');
      expect(
        await race((api, side) => api.act(id, 'mat', `sign-${side}`)),
        'one manager signs on both sides',
      ).toEqual([201, 403]);

      // Each is lawful by itself. Together they would give one person two exclusive roles.
      const employee = `newcomer-${round}`;
      const grants = await Promise.all(
        ['front-office', 'back-office'].map((role) => replicas[0].start('grant', { employee, role })),
      );
      expect(
        await race((api, side) => api.act(grants[side], 'mat', 'give')),
        'two instances collide',
      ).toEqual([201, 403]);

      const [writer, reader] = round % 2 ? replicas : replicas.toReversed();
      expect(await reader.may(`clerk-${round}`, 'book-trade')).toBe(false);
      await changeRole([writer], `clerk-${round}`);
      expect(await reader.may(`clerk-${round}`, 'book-trade')).toBe(true);
    }
    expect(await replicas[0].all('/v1/executions?outcome=done')).toHaveLength(25 * 8);
    expect(await replicas[1].all('/v1/executions?outcome=refused')).toHaveLength(25 * 3);
  });

  test('a replica loses nothing to kill -9', async ({ serve }) => {
    const database = await postgres.database();
    await survivesKills(() => serve('bank.json', '--database', database));
  });

  test('while the database is down a replica decides nothing, and it then goes on with nothing lost', async ({
    serve,
  }) => {
    // A default under which a commit would be acknowledged before it is written.
    const database = await postgres.database('synchronous_commit = off');
    const replica = await serve('bank.json', '--database', database);
    const acknowledged = await workUntil(replica, range(CLERKS), postgres.crash);
    expect((await replica.post('/access/v1/evaluation', evaluation('bob', 'terminate'))).status).toBe(503);
    const refused = await serve('bank.json', '--database', database.replace('test@', 'test:secret@')).catch(
      String,
    );
    expect(refused).toMatch(
      /exit 2: fourfold: postgres:\/\/127\.0\.0\.1:\d+\/test_\d: the database cannot be used/,
    );
    await expect.poll(async () => (await replica.send('/healthz')).status).toBe(503);

    await postgres.start();
    await expectWhole(replica, acknowledged);
    await expect.poll(async () => (await replica.send('/healthz')).status).toBe(200);
  });

  test('replicas with different models never both decide', async ({ serve, folder }) => {
    const database = await postgres.database();
    const old = await serve('bank.json', '--database', database);
    await changeRole([old]);
    writeFileSync(join(folder, 'newer.json'), JSON.stringify(bankWithClerks(1)));
    const newer = await serve('newer.json', '--database', database);
    expect((await old.post('/access/v1/evaluation', evaluation('sam', 'book-trade'))).status).toBe(503);
    await expect(serve('bank.json', '--database', database)).rejects.toThrow('--replace-model');
    expect(await newer.may('sam', 'book-trade')).toBe(true);
  });
});
