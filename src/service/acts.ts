import { randomUUID } from 'node:crypto';
import { startInstance } from '../engine/workflow/instance';
import type { AttemptReport } from '../engine/workflow/report';
import { Simulation, type ExecutionEntry } from '../engine/workflow/simulation';
import { byId, find, own } from '../model/lookup';
import type { Model, Workflow } from '../model/model';
import { isoTime } from '../model/time';
import { suggestion } from '../model/words';
import { readCaseData } from './case-data';
import { Fault } from './faults';
import { CREDENTIALS, progressIn, resume } from './instances';
import type { Turn } from './store/ledger';
import type { Sql } from './store/sql';
import { readInstance, saveInstance, type StoredInstance } from './store/tables';

export function workflowNamed(model: Model, id: string): Workflow {
  const workflow = find(model, 'workflow', id);
  if (workflow) return workflow;
  const hint = suggestion(
    id,
    model.workflows.map((each) => each.id),
  );
  throw new Fault(400, `There is no workflow “${id}”.${hint}`);
}

export async function instanceNamed(sql: Sql, id: string, status: 400 | 404 = 404): Promise<StoredInstance> {
  const stored = await readInstance(sql, id);
  if (!stored) throw new Fault(status, `There is no instance “${id}”.`);
  return stored;
}

/** An instance that is not stored yet. */
export function newInstance(
  { world, now }: Turn,
  workflow: Workflow,
  given: Record<string, unknown>,
  id: string = randomUUID(),
): StoredInstance {
  const data = readCaseData(world.document, workflow, given);
  const progress = progressIn(startInstance(workflow, data));
  return { id, workflow: workflow.id, started: now, steps: 0, data, ...progress };
}

/** An act has no time of its own: it takes place when its turn comes. */
export interface Act {
  user: string;
  transition: string;
  /** A reason to refuse it that lies outside the engine. */
  objection?: string;
}

export interface Acted {
  report: AttemptReport;
  instance: StoredInstance;
  entry?: ExecutionEntry;
}

/** Checks an act as the studio's simulation does, and stores what comes of it. A refused task is logged too. */
export async function act(turn: Turn, stored: StoredInstance, wanted: Act): Promise<Acted> {
  const { world, depth, now } = turn;
  const { user, transition } = wanted;
  const instance = resume(world.document, stored);
  if ('misfit' in instance) return refuse(turn, stored, wanted, instance.misfit);
  const { transitions } = instance.workflow;
  if (!byId(transitions, transition)) {
    const hint = suggestion(
      transition,
      transitions.map(({ id }) => id),
    );
    throw new Fault(400, `The workflow “${stored.workflow}” has no transition “${transition}”.${hint}`);
  }
  if (wanted.objection !== undefined) return refuse(turn, stored, wanted, wanted.objection);

  const before = Simulation.resume(world, new Map([[stored.id, instance]]), depth, now);
  const move = { user, transition, credentials: CREDENTIALS, at: now };
  const { report, entry, after } = before.act({ kind: 'fire', instance: stored.id, ...move });
  if (entry) await turn.log(entry);
  if (report.outcome !== 'fired') return { report, entry, instance: stored };

  const next = { ...stored, ...progressIn(after.instances.get(stored.id)!), steps: stored.steps + 1 };
  await saveInstance(turn.sql, next);
  const cause = { instance: stored.id, task: transition, user, time: isoTime(now) };
  await turn.change(after.world, report.changes?.map((change) => ({ ...cause, change })) ?? []);
  return { report, entry, instance: next };
}

async function refuse(turn: Turn, stored: StoredInstance, wanted: Act, reason: string): Promise<Acted> {
  const workflow = find(turn.world.document, 'workflow', stored.workflow);
  const transition = workflow && byId(workflow.transitions, wanted.transition);
  const entry: ExecutionEntry = {
    instance: stored.id,
    user: wanted.user,
    role: '',
    task: wanted.transition,
    resource: String(own(stored.data, workflow?.resource ?? '') ?? ''),
    action: transition?.action ?? transition?.operation ?? '',
    time: isoTime(turn.now),
    outcome: 'refused',
    reason,
  };
  await turn.log(entry);
  return { report: { outcome: 'not-enabled', text: reason }, entry, instance: stored };
}
