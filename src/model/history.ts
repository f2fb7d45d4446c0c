import { applyChanges, diff, invert, type Change } from './changes';
import type { Depth } from './layers';
import type { Model } from './model';

export type Edit = (model: Model) => Model;

export interface UndoStep {
  label: string;
  changes: Change[];
  /** The enforced depth is no part of the model, but a step may move it. */
  depth?: { from: Depth; to: Depth };
}

export interface History {
  model: Model;
  past: UndoStep[];
  future: UndoStep[];
}

const MOST_STEPS = 1000;

export function startHistory(model: Model): History {
  return { model, past: [], future: [] };
}

/** Makes one undo step, however much the edit touches. An edit that changes nothing makes none. */
export function commit(history: History, label: string, edit: Edit, depth?: UndoStep['depth']): History {
  const model = edit(history.model);
  const changes = diff(history.model, model);
  if (changes.length === 0 && depth?.from === depth?.to) return history;
  return {
    model,
    past: [...history.past.slice(1 - MOST_STEPS), { label, changes, ...(depth && { depth }) }],
    future: [],
  };
}

/** Adds an edit to the latest step, as when a node is named right after it is drawn. */
export function amend(history: History, edit: Edit): History {
  const step = history.past.at(-1);
  const next = commit(history, step?.label ?? 'Edit', edit);
  if (!step || next === history) return next;
  const changes = [...step.changes, ...next.past.at(-1)!.changes];
  return { ...next, past: [...history.past.slice(0, -1), { ...step, changes }] };
}

export function undo(history: History): History {
  const step = history.past.at(-1);
  if (!step) return history;
  const model = applyChanges(history.model, invert(step.changes));
  return { model, past: history.past.slice(0, -1), future: [...history.future, step] };
}

export function redo(history: History): History {
  const step = history.future.at(-1);
  if (!step) return history;
  const model = applyChanges(history.model, step.changes);
  return { model, past: [...history.past, step], future: history.future.slice(0, -1) };
}
