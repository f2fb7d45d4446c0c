import type { ReactElement } from 'react';
import type { Action } from '../../engine/profile/action';
import type { View } from '../../engine/profile/view';
import { cellText, describeCell, GRANT, parseCell, WRITE } from '../../model/profiles';
import { useAnswer } from '../asking/answers';
import { Button } from '../ui/Button';
import { LiveField, SelectField } from '../ui/fields';
import { Note, Section, ToneIcon } from '../ui/layout';
import { pickCell, useViewAs, viewAs, type Asked } from './view-as-state';

const MOST_ROWS = 100;

/** Hints come before an action and an exception after it, so nothing is judged until the button is pressed. */
export function TryAction({ asked, view }: { asked: Asked; view: View }): ReactElement | null {
  const { query, resource, permission, permissions } = asked;
  const picked = useViewAs();

  const rows = view.rows.slice(0, MOST_ROWS);
  const row = rows.find(({ index }) => index === picked.row) ?? rows[0];
  const editable = view.columns.find((_, at) => row?.cells[at]?.state === 'editable');
  const column = view.columns.find((each) => each === picked.column) ?? editable ?? view.columns[0];
  const changing = permission === WRITE && row && column !== undefined;
  const shown = changing ? row.cells[view.columns.indexOf(column)] : undefined;
  const cell = JSON.stringify([query.principal, resource.id, row?.index, column]);
  const onCell = row?.index === picked.row && (!changing || column === picked.column);
  const text =
    (onCell ? picked.value : undefined) ?? (shown && 'value' in shown ? cellText(shown.value) : '');
  const action: Action = {
    permission,
    row: row?.index,
    ...(changing && { changes: { [column]: parseCell(text) } }),
  };
  const here = { row: row?.index, ...(changing && { column }) };
  const { value: result, stale } = useAnswer('profileAction', { query, action }, !!picked.tried && onCell);
  if (permission === GRANT) return null;

  const rowName = ({ index, cells: [first] }: View['rows'][number]): string =>
    `${index + 1}${first && 'value' in first ? `: ${describeCell(first.value)}` : ''}`;
  return (
    <Section title="Try an action">
      <form
        className="try-action"
        onSubmit={(event) => {
          event.preventDefault();
          useViewAs.setState({ ...here, value: changing ? text : undefined, tried: true });
        }}
      >
        {row && (
          <SelectField
            label="Row"
            value={String(row.index)}
            options={rows.map((each) => [String(each.index), rowName(each)] as const)}
            onChange={(index) => pickCell({ row: Number(index) })}
          />
        )}
        {changing && (
          <>
            <SelectField
              label="Column"
              value={column}
              options={view.columns.map((each) => [each, each] as const)}
              onChange={(next) => pickCell({ column: next })}
            />
            <LiveField
              key={cell}
              label="New value"
              value={text}
              onChange={(next) => useViewAs.setState({ ...here, value: next, tried: false })}
            />
          </>
        )}
        <Button type="submit" look="primary">
          {changing ? 'Try' : `Try “${permission}”`}
        </Button>
        {permission !== WRITE && permissions.includes(WRITE) && (
          <Button onClick={() => viewAs({ permission: WRITE })}>Try a change</Button>
        )}
      </form>
      {view.hints.length > 0 && (
        <ul className="action-hints" aria-label="Hints">
          {view.hints.map((hint) => (
            <li key={hint}>
              <ToneIcon tone="info" /> {hint}
            </li>
          ))}
        </ul>
      )}
      {result && !stale && (
        <Note tone={result.permitted ? 'good' : 'bad'}>
          <b>{result.permitted ? 'Permitted.' : 'Denied.'}</b>{' '}
          {result.permitted ? changing && 'The sample table stays as it is.' : result.exception}
        </Note>
      )}
    </Section>
  );
}
