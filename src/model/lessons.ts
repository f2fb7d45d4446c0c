import { isOutsider } from './ids';
import { LAYERS, type Depth } from './layers';
import { visitStep } from './lesson-references';
import { byId, find, own } from './lookup';
import { MATRICES, type MatrixName } from './matrices';
import { COLLECTIONS, PARTS, type Kind, type LessonStep, type Model, type Scene } from './model';
import { parseTime } from './time';
import { counted, listed } from './words';

type Has<Key extends keyof Scene> = { [Each in Key]-?: NonNullable<Scene[Each]> };

/** What a scene puts to the engine, and so what a learner can be asked to predict. */
export type Subject =
  | ({ kind: 'decision' } & Has<'request'>)
  | ({ kind: 'move'; cursor: number } & Has<'run'>)
  | { kind: 'threat'; threat: string }
  | { kind: 'paths'; matrix: MatrixName; row: string; column: string }
  | { kind: 'access'; row: string; column: string }
  | ({ kind: 'view' } & Has<'viewAs'>)
  | ({ kind: 'action' } & Has<'viewAs'>)
  | ({ kind: 'evidence' } & Has<'request' | 'evidence'>);

export function cursorOf({ actions, cursor = Infinity }: NonNullable<Scene['run']>): number {
  return Math.min(cursor, actions.length);
}

function cellIn(key: string): { row: string; column: string } | undefined {
  try {
    const [row, column] = JSON.parse(key.replace(/^cell:/, '')) as unknown[];
    return typeof row === 'string' && typeof column === 'string' ? { row, column } : undefined;
  } catch {
    return undefined;
  }
}

export function subjectOf(scene: Scene): Subject | undefined {
  const { view, tab, request, run, viewAs, evidence } = scene;
  const [key = ''] = scene.selection;
  if (view === 'decide') return request && { kind: 'decision', request };
  if (view === 'audit') return request && evidence && { kind: 'evidence', request, evidence };
  if (view === 'policy') return viewAs && { kind: viewAs.tried ? 'action' : 'view', viewAs };
  if (view === 'workflows' && run && cursorOf(run) > 0) return { kind: 'move', run, cursor: cursorOf(run) };
  if (view === 'attacks' && key.startsWith('threat:')) return { kind: 'threat', threat: key.slice(7) };
  const cell = view === 'matrices' ? cellIn(key) : undefined;
  if (!cell) return undefined;
  if (tab === 'effective') return { kind: 'access', ...cell };
  return { kind: 'paths', matrix: Object.hasOwn(MATRICES, tab) ? (tab as MatrixName) : 'T', ...cell };
}

/** A sentence on what a step names and the model lacks, or nothing if it is all there. */
export function stepFault(model: Model, step: LessonStep): string | undefined {
  const missing = new Set<string>();
  const lacks = (kind: string, id: string, owner = ''): boolean => {
    if (Object.hasOwn(COLLECTIONS, kind))
      return !find(model, kind as Kind, id) && !(kind === 'user' && isOutsider(model, id));
    if (kind === 'column') return find(model, 'resource', owner)?.columns.includes(id) === false;
    const [list, workflow] = [own(PARTS, kind), find(model, 'workflow', owner)];
    return !!list && !!workflow && !byId<{ id: string }>(workflow[list], id);
  };
  visitStep(model, step, (kind, id, owner) => {
    if (lacks(kind, id, owner)) missing.add(`the ${kind === 'entry' ? 'access-list entry' : kind} “${id}”`);
    return id;
  });
  if (missing.size === 0) return undefined;
  return `This step is about ${listed([...missing])}, which ${missing.size > 1 ? 'are' : 'is'} no longer in the model.`;
}

export function timeOf(model: Model, scene: Scene): number | undefined {
  return parseTime(scene.at ?? model.asOf ?? '');
}

type Run = NonNullable<Scene['run']>;
type Timed<Action> = Action extends unknown ? Omit<Action, 'at'> & { at: number } : never;

/** A run's actions, each with its time. `at` is the time of the scene. */
export function actionsOf({ actions }: Run, at: number): Timed<Run['actions'][number]>[] {
  return actions.map((action) => ({ ...action, at: parseTime(action.at ?? '') ?? at }));
}

export type Choice = readonly [id: string, text: string];

/** What a learner may predict. It depends on the kind of question and the depth alone, and so gives nothing away. */
export function choicesFor({ kind }: Subject, depth: Depth): Choice[] {
  const denials = LAYERS.slice(0, depth).map((layer): Choice => [
    `layer-${layer}`,
    `Denied at layer ${layer}`,
  ]);
  const choices: Record<Subject['kind'], Choice[] | Record<string, string>> = {
    decision: [['permitted', 'Permitted'], ...denials],
    move: [['fired', 'Goes through'], ...denials, ['impossible', 'Not possible']],
    threat: { reachable: 'Reachable', unreachable: 'Stopped' },
    paths: [
      ...[0, 1, 2, 3, 4, 5].map((count): Choice => [
        String(count),
        count > 0 ? counted(count, 'path') : 'No path',
      ]),
      ['more', '6 or more'],
    ],
    access: { permitted: 'Permitted', conditional: 'It depends on the case', denied: 'Denied' },
    view: { all: 'All of it', part: 'Part of it', nothing: 'Nothing' },
    action: { accepted: 'Permitted', refused: 'Denied' },
    evidence: { valid: 'Valid', invalid: 'Not valid', unsigned: 'No record is issued' },
  };
  const offered = choices[kind];
  return Array.isArray(offered) ? offered : Object.entries(offered);
}
