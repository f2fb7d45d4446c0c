import type { Execution } from '../../engine/decision/request';
import type { ExecutionEntry } from '../../engine/workflow/simulation';
import { slotOf } from '../../engine/workflow/world';
import type { Attributes } from '../../model/model';
import type { OrgChange } from '../../model/org-changes';
import type { Dialect, Parameter, Sql } from './sql';

export interface State {
  /** Counts the models that the database has had. */
  generation: number;
  /** Counts the changes to the organisation. */
  revision: number;
  /** The database's time, or that of the latest act if the clock has since been set back. */
  clock: number;
}

const clockOf = ({ now }: Dialect): string => `CASE WHEN ${now} > clock THEN ${now} ELSE clock END`;

export async function readState(sql: Sql, dialect: Dialect): Promise<State> {
  const statement = `SELECT generation, revision, ${clockOf(dialect)} AS clock FROM fourfold_state`;
  return (await sql.query<State>(statement))[0]!;
}

/** Every writer starts here. It waits for the one before it, and holds off the next until its transaction ends. */
export async function lockState(sql: Sql, dialect: Dialect): Promise<State> {
  const statement = `UPDATE fourfold_state SET clock = ${clockOf(dialect)} RETURNING generation, revision, clock`;
  return (await sql.query<State>(statement))[0]!;
}

/** A row's place in its table. Writers take turns, so no row ever appears before one that was already read. */
export type Numbered<Row> = Row & { seq: number };

export interface Page {
  after: number;
  limit: number;
}

/** The rows of a page, among those whose columns have the values given. */
function select<Row>(
  sql: Sql,
  source: string,
  wanted: Record<string, Parameter | undefined>,
  { after, limit }: Page,
): Promise<Numbered<Row>[]> {
  const given = Object.entries(wanted).filter(([, value]) => value !== undefined);
  const tests = given.map(([column], index) => ` AND ${column} = $${index + 3}`).join('');
  const values = given.map(([, value]) => value!);
  return sql.query(`SELECT ${source} WHERE seq > $1${tests} ORDER BY seq LIMIT $2`, after, limit, ...values);
}

/** An instance by ids alone, so that it outlives an edit to its workflow. */
export interface StoredInstance {
  id: string;
  workflow: string;
  started: number;
  /** How many transitions have fired. */
  steps: number;
  /** The net enabled nothing after its last step. */
  finished: boolean;
  data: Attributes;
  /** Each place that holds tokens, or held some at the start. */
  marking: [place: string, tokens: number][];
  history: readonly Execution[];
}

type InstanceRow = Omit<StoredInstance, 'finished' | 'data' | 'marking' | 'history'> &
  Record<'data' | 'marking' | 'history', string> & { finished: number };

export async function listInstances(
  sql: Sql,
  { id, workflow, finished }: Partial<Pick<StoredInstance, 'id' | 'workflow' | 'finished'>>,
  page: Page,
): Promise<Numbered<StoredInstance>[]> {
  const wanted = { id, workflow, finished: finished === undefined ? undefined : Number(finished) };
  const rows = await select<InstanceRow>(sql, '* FROM fourfold_instances', wanted, page);
  return rows.map((row) => ({
    ...row,
    finished: row.finished === 1,
    data: JSON.parse(row.data),
    marking: JSON.parse(row.marking),
    history: JSON.parse(row.history),
  }));
}

export async function readInstance(sql: Sql, id: string): Promise<StoredInstance | undefined> {
  return (await listInstances(sql, { id }, { after: 0, limit: 1 }))[0];
}

/** The unfinished instances, oldest first, read a few at a time. */
export async function* unfinishedInstances(sql: Sql, after = 0): AsyncGenerator<Numbered<StoredInstance>> {
  for (;;) {
    const rows = await listInstances(sql, { finished: false }, { after, limit: 200 });
    if (rows.length === 0) return;
    yield* rows;
    after = rows.at(-1)!.seq;
  }
}

export async function saveInstance(sql: Sql, instance: StoredInstance): Promise<void> {
  const { id, workflow, started, steps, finished, data, marking, history } = instance;
  await sql.query(
    `INSERT INTO fourfold_instances (id, workflow, started, steps, finished, data, marking, history)
    VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
    ON CONFLICT (id) DO UPDATE SET steps = $4, finished = $5, marking = $7, history = $8`,
    ...[id, workflow, started, steps, Number(finished)],
    ...[data, marking, history].map((part) => JSON.stringify(part)),
  );
}

export function listExecutions(
  sql: Sql,
  { instance, user, outcome }: Partial<Pick<ExecutionEntry, 'instance' | 'user' | 'outcome'>>,
  page: Page,
): Promise<Numbered<ExecutionEntry>[]> {
  const columns = 'seq, instance, actor AS "user", role, task, resource, action, time, outcome, reason';
  return select(sql, `${columns} FROM fourfold_executions`, { instance, actor: user, outcome }, page);
}

export async function addExecution(sql: Sql, generation: number, entry: ExecutionEntry): Promise<void> {
  const { instance, user, role, task, resource, action, time, outcome, reason } = entry;
  await sql.query(
    `INSERT INTO fourfold_executions (generation, instance, actor, role, task, resource, action, time, outcome, reason)
    VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)`,
    ...[generation, instance, user, role, task, resource, action, time, outcome, reason],
  );
}

/** A change to the organisation, and the act that made it. */
export interface StoredChange {
  instance: string;
  task: string;
  user: string;
  time: string;
  change: OrgChange;
}

export async function addChange(sql: Sql, stored: Numbered<StoredChange>): Promise<void> {
  const { seq, instance, task, user, time, change } = stored;
  await sql.query(
    'INSERT INTO fourfold_changes (seq, instance, task, actor, time, change, slot) VALUES ($1, $2, $3, $4, $5, $6, $7)',
    ...[seq, instance, task, user, time, JSON.stringify(change), slotOf(change)],
  );
  await sql.query('UPDATE fourfold_state SET revision = $1', seq);
}

/** The changes to one thing so far do not apply from that generation on. */
export async function settleSlot(sql: Sql, slot: string, generation: number): Promise<void> {
  await sql.query(
    'UPDATE fourfold_changes SET settled_in = $1 WHERE slot = $2 AND settled_in IS NULL',
    generation,
    slot,
  );
}

export async function listChanges(
  sql: Sql,
  page: Page,
): Promise<Numbered<StoredChange & { settled: boolean }>[]> {
  type Row = Omit<StoredChange, 'change'> & { change: string; settled: number | null };
  const columns = 'seq, instance, task, actor AS "user", time, change, settled_in AS settled';
  const rows = await select<Row>(sql, `${columns} FROM fourfold_changes`, {}, page);
  return rows.map((row) => ({ ...row, change: JSON.parse(row.change), settled: row.settled !== null }));
}

/** The changes after `after`, up to the state's revision, that still apply on top of the state's model. */
export async function liveChanges(
  sql: Sql,
  { generation, revision }: State,
  after: number,
): Promise<Numbered<{ change: OrgChange }>[]> {
  const rows = await sql.query<Numbered<{ change: string }>>(
    `SELECT seq, change FROM fourfold_changes
    WHERE seq > $1 AND seq <= $2 AND (settled_in IS NULL OR settled_in > $3) ORDER BY seq`,
    ...[after, revision, generation],
  );
  return rows.map(({ seq, change }) => ({ seq, change: JSON.parse(change) }));
}
