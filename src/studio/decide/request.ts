import { useEffect } from 'react';
import type { Request } from '../../engine/decision/request';
import { outsiderIn } from '../../model/ids';
import { byId } from '../../model/lookup';
import type { Credentials, Expectation, Field, Model } from '../../model/model';
import { parseTime } from '../../model/time';
import { fieldsFor } from '../../model/values';
import { draftOf, followData, resolveData, type DataDraft } from '../state/case-data';
import { setClock, useClock } from '../state/clock';
import { currentModel, useModel } from '../state/document';
import { go, idIn, setDepth, useLocation, useSelection } from '../state/location';
import { perDocument } from '../state/per-document';
import { onRename } from '../state/renames';

interface RequestDraft {
  user?: string;
  operation?: string;
  credentials: Credentials;
  data: DataDraft;
}

export const useRequestDraft = perDocument<RequestDraft>({ credentials: { kind: 'valid' }, data: {} });

onRename((follow) =>
  useRequestDraft.setState(({ user, operation, data }) => {
    const now = operation && follow('operation', operation);
    return {
      user: user && follow('user', user),
      operation: now,
      data: followData(data, fieldsFor(currentModel(), now ?? ''), follow),
    };
  }),
);

/** A request that has been changed is no longer the expectation it was loaded from. */
export function changeRequest(change: Partial<RequestDraft>): void {
  useRequestDraft.setState(change);
  if (useLocation.getState().view === 'decide') go({ selection: [] }, 'replace');
}

function load({ user, operation, at, attributes, credentials, depth }: Expectation): void {
  useRequestDraft.setState({
    user,
    operation,
    credentials,
    data: draftOf(fieldsFor(currentModel(), operation), attributes),
  });
  setClock(parseTime(at));
  setDepth(depth);
}

interface Composed {
  request: Request;
  fields: Field[];
  data: DataDraft;
}

/** The request being composed. Selecting an expectation fills it in. */
export function useRequest(): Composed | undefined {
  const [model, draft, at, [key]] = [useModel(), useRequestDraft(), useClock(), useSelection()];
  const selected = byId(model.expectations, idIn(key, 'expectation') ?? '');
  useEffect(() => selected && load(selected), [selected]);
  return requestOf(model, draft, at);
}

/** Absent while the model has no operation. */
export function requestOf(model: Model, draft: RequestDraft, at: number): Composed | undefined {
  // The first saved expectation makes a better opening than the first user and the first operation.
  const opening = model.expectations[0];
  const operation = draft.operation ?? opening?.operation ?? model.operations[0]?.id;
  if (operation === undefined) return undefined;
  const user = draft.user ?? opening?.user ?? model.users[0]?.id ?? outsiderIn(model);
  const fields = fieldsFor(model, operation);
  const request = {
    user,
    operation,
    at,
    credentials: draft.credentials,
    attributes: resolveData(fields, draft.data),
  };
  return { request, fields, data: draft.data };
}
