import type { ProfileQuery } from '../../engine/profile/profile';
import { outsiderIn } from '../../model/ids';
import type { Depth } from '../../model/layers';
import { find } from '../../model/lookup';
import type { Model, Resource } from '../../model/model';
import { READ } from '../../model/profiles';
import { useClock } from '../state/clock';
import { useModel } from '../state/document';
import { useDepth } from '../state/location';
import { perDocument } from '../state/per-document';
import { onRename } from '../state/renames';

/** What "View as" shows. The time is the studio's clock. What is left out falls back to the model's first. */
interface ViewAsState {
  principal?: string;
  place?: string;
  /** Without it, the union of all. */
  subject?: string;
  resource?: string;
  permission?: string;
  /** The step of the call sequence, from 0. Without it, the last. */
  step?: number;
  /** The cell that an action is tried on. */
  row?: number;
  column?: string;
  /** The text typed for that cell. */
  value?: string;
  /** Whether the action has been submitted, and so is judged. */
  tried?: boolean;
}

export const useViewAs = perDocument<ViewAsState>({});

/** A new question shows its answer, unless `change` names a step. */
export function viewAs(change: ViewAsState): void {
  useViewAs.setState((state) => ({
    step: undefined,
    ...(!('step' in change) && { tried: false }),
    ...(('principal' in change || 'resource' in change) && { value: undefined }),
    ...('principal' in change && { subject: undefined }),
    ...('resource' in change &&
      change.resource !== state.resource && { permission: undefined, row: undefined, column: undefined }),
    ...change,
  }));
}

export function pickCell(cell: Pick<ViewAsState, 'row' | 'column'>): void {
  useViewAs.setState({ ...cell, value: undefined, tried: false });
}

onRename((follow) =>
  useViewAs.setState(({ principal, resource, subject }) => ({
    principal: principal && follow('user', principal),
    resource: resource && follow('resource', resource),
    subject: subject?.startsWith('grant:')
      ? `grant:${follow('grant', subject.slice(6))}`
      : subject && follow('role', subject),
  })),
);

export interface Asked {
  query: ProfileQuery & { resource: string };
  resource: Resource;
  permission: string;
  /** Those that filters name on the resource. */
  permissions: string[];
}

export function useAsked(): Asked | undefined {
  return askedOf(useModel(), useViewAs(), useClock(), useDepth());
}

/** Absent while the model has no resource. */
export function askedOf(model: Model, state: ViewAsState, at: number, depth: Depth): Asked | undefined {
  const resource = find(model, 'resource', state.resource ?? '') ?? model.resources[0];
  if (!resource) return undefined;
  const named = model.filters.flatMap((filter) => (filter.resource === resource.id ? filter.permission : []));
  const permission = state.permission ?? (named.includes(READ) ? READ : (named[0] ?? READ));
  const { principal = model.users[0]?.id ?? outsiderIn(model), place, subject } = state;
  return {
    query: { principal, at, place, subject, depth, resource: resource.id },
    resource,
    permission,
    permissions: [...new Set([...named, permission])],
  };
}
