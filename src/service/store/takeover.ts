import { canonicalJson, sha256 } from '../../engine/evidence/crypto';
import { World } from '../../engine/workflow/world';
import type { SourceText } from '../../formats/source';
import { InputError } from '../../model/input-error';
import type { Depth } from '../../model/layers';
import { find } from '../../model/lookup';
import type { Model } from '../../model/model';
import { expiryOf, type OrgChange } from '../../model/org-changes';
import { isoTime } from '../../model/time';
import type { Sql } from './sql';
import { liveChanges, type State } from './tables';

/** What a replica enforces. Replicas that differ in any of it would disagree, so a database has one at a time. */
export interface Enforced {
  model: Model;
  depth: Depth;
  hash: string;
}

export async function enforced(model: Model, depth: Depth, xacml: readonly SourceText[]): Promise<Enforced> {
  // Naming what is left out, and not what is kept, makes a new part of the model count by itself.
  const unread = { layout: undefined, expectations: undefined, threats: undefined, lessons: undefined };
  const rules = { ...model, ...unread, description: undefined, asOf: undefined };
  return { model, depth, hash: await sha256(canonicalJson([rules, xacml.map(({ text }) => text)])) };
}

interface ModelRow {
  generation: number;
  hash: string;
  name: string;
  depth: number;
  since: number;
}

/**
 * Makes this the database's model, and returns its generation. A new edition of the same model takes over by itself.
 * Anything else is more likely a slip, or an old replica that was restarted, and needs `replace`.
 * @throws InputError
 */
export async function takeOver(sql: Sql, state: State, wanted: Enforced, replace: boolean): Promise<number> {
  const { model, depth, hash } = wanted;
  const earlier = await sql.query<ModelRow>('SELECT * FROM fourfold_models ORDER BY generation');
  const current = earlier.at(-1);
  if (current?.hash === hash && current.depth === depth) return current.generation;
  const doubt = current && !replace && doubtAbout(wanted, current, earlier);
  if (doubt) throw new InputError(`${doubt}. Give --replace-model if you mean it, or use another --database`);

  const generation = state.generation + 1;
  await settleChanges(sql, state, model, generation);
  await sql.query(
    'INSERT INTO fourfold_models VALUES ($1, $2, $3, $4, $5)',
    ...[generation, hash, model.name, depth, state.clock],
  );
  await sql.query('UPDATE fourfold_state SET generation = $1', generation);
  return generation;
}

function doubtAbout(
  { model, depth, hash }: Enforced,
  current: ModelRow,
  all: ModelRow[],
): string | undefined {
  if (current.name !== model.name) return `it holds the model “${current.name}”, not “${model.name}”`;
  if (current.depth !== depth) return `it is served at depth ${current.depth}, not ${depth}`;
  const last = all.findLastIndex((row) => row.hash === hash);
  return last < 0 ? undefined : `this edition of the model was replaced at ${isoTime(all[last + 1]!.since)}`;
}

/**
 * A stored change stops applying once a model says the same. From then on the file decides, and can enable a user
 * again. If the model lacks what a change names, a gift is settled, so that an id that is used again brings no rights
 * with it. A loss is kept, so that going back to an older file does not undo it.
 */
async function settleChanges(sql: Sql, state: State, model: Model, generation: number): Promise<void> {
  const isOrphan = (change: OrgChange): boolean =>
    ('user' in change && !find(model, 'user', change.user)) ||
    ('what' in change && !find(model, change.what, change.target));
  const rows = await liveChanges(sql, { ...state, generation }, 0);
  const current = rows.map(({ change }) => change).filter((change) => state.clock < expiryOf(change));
  const telling = World.of(model)
    .with(current.filter((change) => !isOrphan(change)))
    .changes.filter(
      (change) => change.kind !== 'disable' || find(model, 'user', change.user)!.status === 'active',
    );
  const kept = new Set([
    ...telling,
    ...current.filter((change) => isOrphan(change) && change.kind !== 'give'),
  ]);
  const settled = rows.filter(({ change }) => !kept.has(change)).map(({ seq }) => seq);
  for (let start = 0; start < settled.length; start += 5000) {
    const numbers = settled.slice(start, start + 5000).join();
    await sql.query(`UPDATE fourfold_changes SET settled_in = $1 WHERE seq IN (${numbers})`, generation);
  }
}
