import type { ReactElement } from 'react';
import type { Impact, OperationImpact } from '../../analysis/diff/impact';
import { nameOf } from '../../model/lookup';
import type { Model } from '../../model/model';
import { counted, formatNumber, listed } from '../../model/words';
import { useModel } from '../state/document';
import { Note } from './layout';

const MOST_LISTED = 50;
const WORDS = { gained: 'gained by', lost: 'lost by', changed: 'on other terms for' };

function whoIn(model: Model, { users, count }: OperationImpact): string {
  const names = users.map((id) => nameOf(model, 'user', id));
  return listed(
    count > users.length ? [...names, `${formatNumber(count - users.length)} more`] : names,
    'and',
    Infinity,
  );
}

/** Who gains and loses what by an edit. With `others`, it is about everyone but the user at hand. */
export function ImpactList({
  impact: { users, operations },
  others,
}: {
  impact: Impact;
  others?: boolean;
}): ReactElement {
  const model = useModel();
  if (users === 0) return <Note tone="good">{others ? 'Nobody else’s' : 'Nobody’s'} access changes.</Note>;
  return (
    <Note tone="warning">
      <b>The access of {counted(users, others ? 'other user' : 'user')} changes.</b>
      <ul className="impact" tabIndex={0} aria-label="Changes to access">
        {operations.slice(0, MOST_LISTED).map((row) => (
          <li key={row.way + row.operation}>
            <b>{nameOf(model, 'operation', row.operation)}</b>: {WORDS[row.way]} {whoIn(model, row)}
          </li>
        ))}
        {operations.length > MOST_LISTED && (
          <li>And {counted(operations.length - MOST_LISTED, 'more operation')}.</li>
        )}
      </ul>
    </Note>
  );
}
