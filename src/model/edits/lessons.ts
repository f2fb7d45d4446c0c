import type { Edit } from '../history';
import { IdSource, slug } from '../ids';
import {
  describeLink,
  hasLink,
  linkRefusal,
  linksFrom,
  NODE_KINDS,
  relationBetween,
  targetsOf,
} from '../links';
import { byId, find, indexOfId, listOf, nameOf } from '../lookup';
import type { Lesson, LessonStep, Model, StepEdit } from '../model';
import { patched } from '../references';
import { replace, replaceIn, update } from './entities';
import { disconnect } from './organisation';

export function newLesson({ lessons }: Model, name: string): Lesson {
  return { id: new IdSource(lessons).like(slug(name) || 'lesson'), name, steps: [] };
}

export function addLesson(lesson: Lesson): Edit {
  return (model) => ({ ...model, lessons: [...model.lessons, lesson] });
}

export function removeLesson(id: string): Edit {
  return (model) => ({ ...model, lessons: model.lessons.filter((each) => each.id !== id) });
}

export function changeLesson(id: string, change: (lesson: Lesson) => Partial<Lesson>): Edit {
  return (model) =>
    patched(model, { lessons: replaceIn(model.lessons, id, (each) => patched(each, change(each))) });
}

export function addStep(lesson: string, step: Omit<LessonStep, 'id'>): Edit {
  return changeLesson(lesson, ({ steps }) => ({
    steps: [...steps, { id: new IdSource(steps).numbered('step'), ...step }],
  }));
}

export function updateStep(lesson: string, id: string, patch: Partial<LessonStep>): Edit {
  return changeLesson(lesson, ({ steps }) => ({
    steps: replaceIn(steps, id, (step) => patched(step, patch)),
  }));
}

export function removeStep(lesson: string, id: string): Edit {
  return changeLesson(lesson, ({ steps }) => ({ steps: steps.filter((step) => step.id !== id) }));
}

export function moveStep(lesson: string, id: string, by: 1 | -1): Edit {
  return changeLesson(lesson, ({ steps }) => {
    const from = indexOfId(steps, id) ?? NaN;
    const other = steps[from + by];
    return other ? { steps: steps.with(from + by, steps[from]!).with(from, other) } : {};
  });
}

/** The edits that hold while a step is shown: its own, and those of the steps before it. */
export function editsUpTo({ steps }: Lesson, index: number): StepEdit[] {
  return steps.slice(0, index + 1).flatMap(({ edits }) => edits);
}

/** The model after an edit, and the edit that takes it back. Nothing if the edit is so already, or cannot be made. */
function attempt(model: Model, edit: StepEdit): [Model, StepEdit] | undefined {
  if (edit.kind === 'status') {
    const status = find(model, 'user', edit.user)?.status ?? edit.status;
    if (status === edit.status) return undefined;
    return [update('user', edit.user, { status: edit.status })(model), { ...edit, status }];
  }
  if (edit.kind === 'condition') {
    const condition = find(model, 'regulation', edit.regulation)?.condition ?? edit.condition;
    if (condition === edit.condition) return undefined;
    return [
      update('regulation', edit.regulation, { condition: edit.condition })(model),
      { ...edit, condition },
    ];
  }
  const { from, to } = edit;
  if (edit.kind === 'cut' ? !hasLink(model, edit) : linkRefusal(model, edit)) return undefined;
  const relation = relationBetween(from.kind, to.kind)!;
  const targets = targetsOf(find(model, from.kind, from.id)!, relation);
  if (edit.kind === 'cut')
    return [disconnect(edit)(model), { kind: 'link', from, to, index: targets.indexOf(to.id) }];
  const linked = targets.toSpliced(edit.index ?? targets.length, 0, to.id);
  return [
    replace(from.kind, from.id, (entity) => ({ ...entity, [relation.field]: linked }))(model),
    { kind: 'cut', from, to },
  ];
}

/** `back` takes back just those edits that changed something, and leaves alone whatever else was changed since. */
export function applyStepEdits(start: Model, edits: readonly StepEdit[]): { model: Model; back: StepEdit[] } {
  let model = start;
  const back: StepEdit[] = [];
  for (const edit of edits) {
    const made = attempt(model, edit);
    if (!made) continue;
    model = made[0];
    back.unshift(made[1]);
  }
  return { model, back };
}

/** Those differences between two models that a step can make. What only one of them has is left out. */
export function stepEditsBetween(before: Model, after: Model): StepEdit[] {
  const edits: StepEdit[] = [];
  for (const kind of NODE_KINDS) {
    if (listOf(before, kind) === listOf(after, kind)) continue;
    for (const entity of listOf(after, kind)) {
      const old = find(before, kind, entity.id);
      if (!old || old === entity) continue;
      for (const [change, has, lacks] of [
        ['cut', before, after],
        ['link', after, before],
      ] as const) {
        for (const link of linksFrom(has, { kind, id: entity.id }))
          if (!hasLink(lacks, link) && find(lacks, link.to.kind, link.to.id))
            edits.push({ kind: change, ...link });
      }
      if ('status' in entity && 'status' in old && entity.status !== old.status)
        edits.push({ kind: 'status', user: entity.id, status: entity.status });
    }
  }
  for (const { id, condition } of after.regulations) {
    if ((byId(before.regulations, id)?.condition ?? condition) !== condition)
      edits.push({ kind: 'condition', regulation: id, condition });
  }
  return edits;
}

export function describeStepEdit(model: Model, edit: StepEdit): string {
  if (edit.kind === 'status')
    return `${edit.status === 'active' ? 'Enable' : 'Disable'} ${nameOf(model, 'user', edit.user)}`;
  if (edit.kind === 'condition')
    return `Set “${nameOf(model, 'regulation', edit.regulation)}” to ${edit.condition}`;
  return `${edit.kind === 'cut' ? 'Cut' : 'Draw'} the link “${describeLink(model, edit)}”`;
}
