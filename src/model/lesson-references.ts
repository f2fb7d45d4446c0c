import { equal } from './changes';
import { byId, find } from './lookup';
import { MATRICES, type MatrixName } from './matrices';
import type { Attributes, Field, LessonStep, Model, Scene, StepEdit } from './model';
import { mapList, patched } from './references';
import type { Rename } from './renames';
import { kindNamedBy } from './values';

/**
 * Given an id that a step names, returns the id to store. `owner` is the workflow of a part, or the resource of a column.
 *
 * Lessons are kept out of `rewriteReferences`: being named by one is no problem for the model, keeps nobody from
 * being deleted, and must not tell users apart in a search.
 */
export type Visit = (kind: string, id: string, owner?: string) => string;

const PART_KEY = /^(place|transition|arc|constraint|field)$/;

function visitKey(key: string, { view, tab }: Scene, visit: Visit): string {
  const [, kind, id] = /^(\w+):(.*)$/s.exec(key) ?? [];
  if (!kind || !id) return key;
  if (kind !== 'cell' && kind !== 'link')
    return `${kind}:${visit(kind, id, PART_KEY.test(kind) ? tab : undefined)}`;
  const shape = Object.hasOwn(MATRICES, tab) ? MATRICES[tab as MatrixName] : MATRICES.T;
  try {
    const pair = (JSON.parse(id) as string[]).map((each, index) =>
      kind === 'cell'
        ? visit(index === 0 ? shape.rows : shape.columns, each)
        : visitKey(each, { view, tab } as Scene, visit),
    );
    return `${kind}:${JSON.stringify(pair)}`;
  } catch {
    return key;
  }
}

export function visitEdit(edit: StepEdit, visit: Visit): StepEdit {
  if (edit.kind === 'status') return { ...edit, user: visit('user', edit.user) };
  if (edit.kind === 'condition') return { ...edit, regulation: visit('regulation', edit.regulation) };
  const end = ({ kind, id }: typeof edit.from): typeof edit.from => ({ kind, id: visit(kind, id) });
  return { ...edit, from: end(edit.from), to: end(edit.to) };
}

/** In a request or an action, the kind of thing that each key names. */
const NAMED = {
  user: 'user',
  target: 'user',
  operation: 'operation',
  passOff: 'operation',
  role: 'role',
  rule: 'rule',
  delegation: 'delegation',
  resource: 'resource',
};

/** Visits every id in a step. The kinds of case data are read from `model`, which has the ids that `visit` returns. */
export function visitStep(model: Model, step: LessonStep, visit: Visit): LessonStep {
  const ids = <Item extends object>(item: Item): Item => {
    const copy = { ...item } as Record<string, string>;
    for (const [key, kind] of Object.entries(NAMED)) if (copy[key]) copy[key] = visit(kind, copy[key]);
    return copy as Item;
  };
  const data = (values: Attributes, workflows: Model['workflows']): Attributes =>
    Object.fromEntries(
      Object.entries(values).map(([name, value]) => {
        let field: Field | undefined;
        for (const { id, fields } of workflows) field ??= byId(fields, visit('data', name, id));
        const kind = field && kindNamedBy(field);
        return [field?.id ?? name, kind && typeof value === 'string' ? visit(kind, value) : value];
      }),
    );
  const doing = (operation: string): Model['workflows'] =>
    model.workflows.filter(({ transitions }) => transitions.some((each) => each.operation === operation));

  const inCase = <Case extends { workflow: string; data: Attributes }>(each: Case): Case => {
    const workflow = visit('workflow', each.workflow);
    const found = find(model, 'workflow', workflow);
    return { ...each, workflow, data: data(each.data, found ? [found] : []) };
  };

  const { scene } = step;
  const [request, run, viewAs] = [
    scene.request && ids(scene.request),
    scene.run && ids(scene.run),
    scene.viewAs && ids(scene.viewAs),
  ];
  if (request) request.attributes = data(request.attributes, doing(request.operation));
  if (run) {
    run.cases = run.cases.map(inCase);
    run.actions = run.actions.map(ids).map((action) => {
      if (action.kind === 'perform') return { ...action, data: data(action.data, doing(action.operation)) };
      if (action.kind !== 'fire') return action;
      const { workflow } = byId(run.cases, action.instance) ?? {};
      return { ...action, transition: visit('transition', action.transition, workflow) };
    });
  }
  if (viewAs) {
    const { principal, outsider, subject, column, resource } = viewAs;
    if (!outsider) viewAs.principal = visit('user', principal);
    if (subject)
      viewAs.subject = subject.startsWith('grant:')
        ? visitKey(subject, scene, visit)
        : visit('role', subject);
    if (column) viewAs.column = visit('column', column, resource);
  }
  const next = {
    ...step,
    edits: step.edits.map((edit) => visitEdit(edit, visit)),
    scene: patched(scene, {
      tab: scene.view === 'workflows' && scene.tab ? visit('workflow', scene.tab) : scene.tab,
      selection: scene.selection.map((key) => visitKey(key, scene, visit)),
      request,
      run,
      staffing: scene.staffing && inCase(scene.staffing),
      viewAs,
      evidence: scene.evidence && ids(scene.evidence),
    }),
  };
  return equal(next, step) ? step : next;
}

export function rewriteLessons(model: Model, visit: Visit): Model {
  return patched(model, {
    lessons: mapList(model.lessons, (lesson) =>
      patched(lesson, { steps: mapList(lesson.steps, (step) => visitStep(model, step, visit)) }),
    ),
  });
}

/** Makes the lessons follow a change of id that the rest of the model has been through. */
export function renameInLessons(
  renamed: Rename['kind'] | 'column',
  from: string,
  to: string,
  within?: string,
): (model: Model) => Model {
  return (model) =>
    rewriteLessons(model, (kind, id, owner) =>
      (kind === 'data' ? 'field' : kind) === renamed && id === from && owner === within ? to : id,
    );
}
