import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { example } from '../../examples/examples';
import { modelFromJson } from '../../formats/model-file/read';
import { remove, replace, update } from '../../model/edits/entities';
import { changeRole, evaluation, ROLE_CHANGE } from '../testing/client';
import { databaseFile, serve } from '../testing/serve';
import { migrate, MIGRATIONS } from './migrations';
import { describeDatabase, openDatabase } from './open';

const bank = example('bank');
const edited = update('user', 'bob', { name: 'Robert' })(bank);

async function run(file: string, ...statements: string[]) {
  const database = await openDatabase(file);
  for (const statement of statements) await database.query(statement);
  await database.close();
}

test('a migration is applied once and whole, and a newer schema is refused', async () => {
  const file = databaseFile();
  const api = await serve(bank, { database: file });
  const id = await api.start('security-request');
  await api.close();

  const database = await openDatabase(file);
  const adding = 'ALTER TABLE fourfold_instances ADD COLUMN extra TEXT';
  const upgrade = (...statements: string[]) =>
    database.transaction((sql) => migrate(sql, database.dialect, [...MIGRATIONS, () => statements]));
  await expect(upgrade(adding, 'NONSENSE')).rejects.toThrow('syntax error');
  await upgrade(adding);
  await upgrade(adding);
  expect(await database.query('SELECT id, extra FROM fourfold_instances')).toEqual([{ id, extra: null }]);
  await database.close();
  await expect(serve(bank, { database: file })).rejects.toThrow(
    `${file}: its schema is version ${MIGRATIONS.length + 1}`,
  );
});

test('an act that cannot be stored whole is not stored at all', async () => {
  const database = databaseFile();
  const api = await serve(bank, { database });
  await run(
    database,
    "CREATE TRIGGER full BEFORE INSERT ON fourfold_changes BEGIN SELECT RAISE(ABORT, 'disk full'); END",
  );
  await expect(changeRole([api])).rejects.toThrow('change-role-new-approve: 503');
  expect(api.logged).toEqual(['the database failed: disk full']);
  expect(await api.all('/v1/instances')).toMatchObject([{ steps: 2 }]);
  expect(await api.all('/v1/executions')).toHaveLength(2);
  expect(await api.may('sam', 'settle-trade')).toBe(true);

  await run(database, 'DROP TRIGGER full');
  await changeRole([api]);
  expect(await api.may('sam', 'book-trade')).toBe(true);
});

test('a temporary right ends on time, and a clock that is set back does not restore it', async () => {
  const database = databaseFile();
  const api = await serve(bank, { database });
  const id = await api.start('emergency-password', { employee: 'sam' });
  await api.act(id, 'sam', 'emergency-request');
  const { until } = (await api.act(id, 'mat', 'emergency-approve')).body.changes[0];
  expect(await api.get('/v1/model')).toMatchObject({
    users: expect.not.arrayContaining([expect.objectContaining({ roles: ['emergency-admin'] })]),
  });

  // The time of the latest act, which the machine's clock is now behind.
  await run(database, `UPDATE fourfold_state SET clock = ${until - 1}`);
  expect(await api.may('sam', 'use-privileged-account')).toBe(true);
  await run(database, `UPDATE fourfold_state SET clock = ${until}`);
  expect(await api.may('sam', 'use-privileged-account')).toBe(false);
  const { status, body } = await api.act(id, 'sam', 'use-privileged-account');
  expect([status, Date.parse(body.execution.time)]).toEqual([403, until]);
});

test('a replica follows a database that is restored from a backup', async () => {
  const database = databaseFile();
  const api = await serve(bank, { database });
  await changeRole([api]);
  await run(database, 'DELETE FROM fourfold_changes', 'UPDATE fourfold_state SET revision = 0');
  expect(await api.may('sam', 'book-trade')).toBe(false);
});

test('a new edition takes over with the stored changes, and the old replica stops deciding', async () => {
  const database = databaseFile();
  const old = await serve(bank, { database });
  await changeRole([old]);
  const redrawn = await serve(
    {
      ...bank,
      layout: { organisation: {}, workflows: {} },
      threats: [],
      lessons: example('purchase').lessons,
    },
    { database },
  );
  await expect(serve(edited, { database, port: Number(new URL(old.url).port) })).rejects.toThrow('is in use');
  expect([await old.may('sam', 'book-trade'), await redrawn.may('sam', 'book-trade')]).toEqual([true, true]);

  const current = await serve(edited, { database });
  expect(await current.may('sam', 'book-trade')).toBe(true);
  expect(current.logged).toEqual([expect.stringContaining('overruled by 2 stored changes')]);
  expect((await old.post('/access/v1/evaluation', evaluation('sam', 'book-trade'))).status).toBe(503);
  expect((await old.post('/v1/instances', { workflow: 'security-request' })).status).toBe(503);
  await expect.poll(async () => (await old.send('/healthz')).status, { timeout: 10_000 }).toBe(503);
});

test('an earlier edition, another model or another depth takes over only when told to', async () => {
  const database = databaseFile();
  await serve(bank, { database });
  const current = await serve(edited, { database });
  await expect(serve(bank, { database })).rejects.toThrow('this edition of the model was replaced at');
  await expect(serve(example('positions'), { database })).rejects.toThrow(
    'it holds the model “Investment bank”',
  );
  await expect(serve(edited, { database, depth: 1 })).rejects.toThrow('it is served at depth 4, not 1');
  expect(await current.may('bob', 'terminate')).toBe(true);
  expect(await (await serve(bank, { database, replaceModel: true })).may('bob', 'terminate')).toBe(true);
});

test('once the model says what a stored change said, the model decides again', async () => {
  const database = databaseFile();
  const api = await serve(bank, { database });
  await changeRole([api]);
  const id = await api.start('termination', { employee: 'sam' });
  await api.act(id, 'bob', 'terminate');
  expect((await api.act(id, 'duncan', 'terminate-approve')).status).toBe(201);
  const exported = modelFromJson(await api.get('/v1/model'));

  expect(await (await serve(edited, { database })).may('sam', 'emergency-request', { employee: 'sam' })).toBe(
    false,
  );
  await serve(exported, { database });
  const rehired = await serve(
    update('user', 'sam', { status: 'active', positions: ['settlements-clerk'] })({
      ...exported,
      groups: [{ id: 'new' }],
    }),
    { database },
  );
  expect([await rehired.may('sam', 'settle-trade'), await rehired.may('sam', 'book-trade')]).toEqual([
    true,
    false,
  ]);
  expect((await rehired.all('/v1/changes')).map(({ settled }) => settled)).toEqual([true, true, true]);
});

test('a user who leaves the model and returns has lost what was given, and not regained what was taken', async () => {
  const database = databaseFile();
  await changeRole([await serve(bank, { database })]);
  await serve(remove([{ kind: 'user', id: 'sam' }])(bank), { database });
  const api = await serve(edited, { database });
  expect([await api.may('sam', 'book-trade'), await api.may('sam', 'settle-trade')]).toEqual([false, false]);
});

test('a position that was taken and given back can be removed in the file', async () => {
  const database = databaseFile();
  const [api, other] = [await serve(bank, { database }), await serve(bank, { database })];
  await changeRole([api]);
  expect(await other.may('sam', 'book-trade')).toBe(true);
  const id = await api.start('change-role', { employee: 'sam', from: 'trader', to: 'settlements-clerk' });
  for (const [step, user] of ['bob', 'duncan', 'mat', 'bob'].entries())
    await api.act(id, user, ROLE_CHANGE[step][1]);
  expect([await other.may('sam', 'book-trade'), await other.may('sam', 'settle-trade')]).toEqual([
    false,
    true,
  ]);

  const after = await serve(update('user', 'sam', { positions: [] })(bank), { database });
  expect([await after.may('sam', 'settle-trade'), after.logged]).toEqual([false, []]);
});

const swapping = (from: string, to: string) => (workflow) =>
  JSON.parse(JSON.stringify(workflow).replaceAll(`"${from}"`, `"${to}"`));

test.each([
  [swapping('requested', 'asked'), 'no longer has the place “requested”'],
  [
    (workflow) => ({ ...swapping('security-request', 'ask')(workflow), id: workflow.id }),
    'no longer has the task “security-request”',
  ],
  [(workflow) => ({ ...workflow, id: 'other' }), 'no longer has the workflow'],
  [
    (workflow) => ({ ...workflow, places: [...workflow.places, { id: 'p', tokens: 1 }] }),
    'now starts with a token in “p”',
  ],
])('edit %# strands a running instance, until it is undone', async (edit, words) => {
  const database = databaseFile();
  const before = await serve(bank, { database });
  const id = await before.start('security-request');
  await before.act(id, 'pat', 'security-request');

  const after = await serve(replace('workflow', 'security-request', edit)(bank), { database });
  expect(after.logged).toEqual([expect.stringContaining('strands 1 instance')]);
  expect(await after.act(id, 'pat', 'security-request-approve')).toMatchObject({
    status: 409,
    body: { instance: { status: 'stranded', reason: expect.stringContaining(words) } },
  });
  expect((await (await serve(edited, { database })).act(id, 'mat', 'security-request-approve')).status).toBe(
    201,
  );
});

test('a separation that is added binds the instances already running', async () => {
  const database = databaseFile();
  const lax = replace('workflow', 'security-request', (each) => ({
    ...each,
    constraints: [],
    places: each.places.toReversed(),
  }));
  const before = await serve(lax(bank), { database });
  const id = await before.start('security-request');
  await before.act(id, 'pat', 'security-request');
  const after = await serve(bank, { database });
  expect((await after.act(id, 'pat', 'security-request-approve')).status).toBe(403);
  expect((await after.act(id, 'mat', 'security-request-approve')).status).toBe(201);
});

test('a database that cannot be used is named with the cause, and without its password', async () => {
  const file = databaseFile();
  writeFileSync(file, 'This is a letter, and no database. '.repeat(50));
  await expect(serve(bank, { database: file })).rejects.toThrow(
    `${file}: the database cannot be used: file is not a database`,
  );
  await expect(serve(bank, { database: dirname(file) })).rejects.toThrow('this is a folder');
  await expect(serve(bank, { database: `${file}x/deeper.db` })).rejects.toThrow('its folder does not exist');
  await expect(serve(bank, { database: 'mysql://ann:secret@db/x' })).rejects.toThrow('not mysql://');
  expect(describeDatabase('postgres://ann:se@cret@db:5432/x?password=secret')).toBe('postgres://db:5432/x');
  expect(describeDatabase('postgres://db/x?password=se@cret')).not.toContain('cret');
});
