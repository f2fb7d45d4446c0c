import { EyeOff, Pencil } from 'lucide-react';
import type { ReactElement } from 'react';
import type { ViewCell, ViewTable } from '../../engine/profile/view';
import type { Subject } from '../../formats/svg/subjects';
import type { TableCell } from '../../formats/svg/table';
import type { Resource } from '../../model/model';
import { describeCell } from '../../model/profiles';
import { counted } from '../../model/words';

const MOST_ROWS = 100;

/** The table with nothing kept back. */
export function unhandled({ columns, rows }: Resource): ViewTable {
  return {
    columns,
    rows: rows.map((cells, index) => ({ index, cells: cells.map((value) => ({ state: 'shown', value })) })),
  };
}

/** Every row, for a picture. */
export function viewPicture(title: string, { columns, rows }: ViewTable): Subject {
  const cell = (text: string, heading = false): TableCell => ({ text, heading, span: 1 });
  const body = rows.map(({ index, cells }) => [
    cell(String(index + 1), true),
    ...cells.map((each) => cell(each.state === 'hidden' ? '(hidden)' : describeCell(each.value))),
  ]);
  return { table: { title, rows: [['Row', ...columns].map((name) => cell(name, true)), ...body] } };
}

interface Props {
  table: ViewTable;
  picked?: { row?: number; column?: string };
  /** Makes each editable cell a button. */
  onPick?: (row: number, column: string) => void;
}

export function ViewGrid({ table: { columns, rows }, picked, onPick }: Props): ReactElement {
  const content = (cell: ViewCell, row: number, column: string): ReactElement | string => {
    if (cell.state === 'hidden')
      return (
        <span className="hint row">
          <EyeOff size={13} aria-hidden /> hidden
        </span>
      );
    const text = describeCell(cell.value);
    if (cell.state !== 'editable') return text;
    return (
      <button
        type="button"
        aria-label={`Change ${column} in row ${row + 1}: ${text || 'empty'}`}
        aria-pressed={picked?.row === row && picked.column === column}
        disabled={!onPick}
        onClick={() => onPick?.(row, column)}
      >
        {text} <Pencil size={12} aria-hidden />
      </button>
    );
  };
  return (
    <>
      <div className="table-scroll" tabIndex={0} role="group" aria-label="Rows">
        <table className="data view-grid">
          <thead>
            <tr>
              <th scope="col">Row</th>
              {columns.map((column) => (
                <th key={column} scope="col">
                  {column}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, MOST_ROWS).map(({ index, cells }) => (
              <tr key={index}>
                <th scope="row">{index + 1}</th>
                {cells.map((cell, at) => (
                  <td key={at} className={`is-${cell.state}`}>
                    {content(cell, index, columns[at]!)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length === 0 && <p className="none">No row is in this view.</p>}
      {rows.length > MOST_ROWS && <p className="none">{counted(rows.length - MOST_ROWS, 'more row')}.</p>}
    </>
  );
}
