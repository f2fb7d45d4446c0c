import { createContext, useContext } from 'react';
import { create } from 'zustand';
import * as history from '../../model/history';
import type { Depth } from '../../model/layers';
import { emptyModel, type Model } from '../../model/model';
import type { OrgChange } from '../../model/org-changes';
import { setDepth, useLocation } from './location';
import { notify } from './notices';

interface DocumentState {
  /** The model's id in this browser's storage. Empty until one is open. */
  id: string;
  history: history.History;
  /** Goes up whenever the model's meaning changes. Answers are cached by it, so moving a node asks nothing anew. */
  revision: number;
  /** What Diff compares with: the model as it was first opened, or last exported or marked. */
  baseline: Model;
}

export const useDocument = create<DocumentState>(() => ({
  id: '',
  history: history.startHistory(emptyModel()),
  revision: 0,
  baseline: emptyModel(),
}));

export function currentModel(): Model {
  return useDocument.getState().history.model;
}

/** Within it, views show and ask about a run's copy of the organisation, and offer no edits. */
export const RunCopyContext = createContext<{ model: Model; changes: readonly OrgChange[] } | undefined>(
  undefined,
);

export function useModel(): Model {
  const model = useDocument((state) => state.history.model);
  return useContext(RunCopyContext)?.model ?? model;
}

export function useReadOnly(): boolean {
  return useContext(RunCopyContext) !== undefined;
}

function change(step: (before: history.History) => history.History): void {
  useDocument.setState((state) => {
    const next = step(state.history);
    const [before, after] = [state.history.model, next.model];
    const keys = Object.keys({ ...before, ...after }) as (keyof Model)[];
    const meaningChanged = keys.some((key) => key !== 'layout' && before[key] !== after[key]);
    return { history: next, revision: state.revision + Number(meaningChanged) };
  });
}

/** Applies an edit as one undo step. */
export function edit(label: string, apply: history.Edit): void {
  change((before) => history.commit(before, label, apply));
}

/** Applies an edit and moves the depth switch, as one undo step. */
export function editAtDepth(label: string, apply: history.Edit, to: Depth): void {
  const from = useLocation.getState().depth;
  change((before) => history.commit(before, label, apply, from === to ? undefined : { from, to }));
  setDepth(to);
}

export function amend(apply: history.Edit): void {
  change((before) => history.amend(before, apply));
}

export function undo(): void {
  const depth = useDocument.getState().history.past.at(-1)?.depth;
  change(history.undo);
  // What was said of the edit no longer holds.
  notify('');
  if (depth) setDepth(depth.from);
}

export function redo(): void {
  const depth = useDocument.getState().history.future.at(-1)?.depth;
  change(history.redo);
  if (depth) setDepth(depth.to);
}

export function showDocument(id: string, model: Model, baseline: Model): void {
  useDocument.setState(({ revision }) => ({
    id,
    history: history.startHistory(model),
    revision: revision + 1,
    baseline,
  }));
}
