import { useState, type ReactElement } from 'react';
import type { Column, TableMapping, TablePreview } from '../../formats/tables/mapping';
import { formatNumber } from '../../model/words';
import { Button } from '../ui/Button';
import { SelectField } from '../ui/fields';

const PAGE = 17;

const COLUMNS: Record<Column, string> = {
  ignore: 'Leave out',
  user: 'User',
  position: 'Position',
  group: 'Group',
  role: 'Role',
  operation: 'Operation',
  resource: 'Resource',
  inherits: 'Inherits from',
  tick: 'Ticks',
  effect: 'Allow or deny',
  name: 'Name',
  'first-name': 'First name',
  'last-name': 'Last name',
  status: 'Status',
  disabled: 'Is disabled',
  department: 'Department',
  manager: 'Manager',
  attribute: 'Attribute',
};

type Shape = TableMapping['ticks'] | 'list' | 'none';

const SHAPES: Record<Shape, string> = {
  list: 'A list of pairs or people',
  role: 'A tick matrix of roles',
  operation: 'A tick matrix of operations',
  position: 'A tick matrix of positions',
  group: 'A tick matrix of groups',
  user: 'A tick matrix of users',
  none: 'Nothing',
};

const SEPARATORS: Record<TableMapping['separator'], string> = {
  auto: 'Guess the separator',
  none: 'Never',
  ';': 'Between semicolons',
  ',': 'Between commas',
  ',;': 'Between commas or semicolons',
  '|': 'Between bars',
  ' ': 'Between spaces',
};

function optionsOf<Value extends string>(words: Record<Value, string>): [Value, string][] {
  return Object.entries(words) as [Value, string][];
}

function reshaped({ mapping, columns: found }: TablePreview, shape: Shape): Partial<TableMapping> {
  const { columns, headerLine, separator } = mapping;
  const wasMatrix = columns.includes('tick');
  const wasNothing = columns.every((column) => column === 'ignore');
  if (shape === 'none') return { ...mapping, columns: columns.map(() => 'ignore') };
  if (shape === 'list') {
    return wasNothing
      ? { headerLine, separator }
      : { ...mapping, columns: columns.map((column) => (column === 'tick' ? 'ignore' : column)) };
  }
  const usualRows = shape === 'user' ? 'role' : 'user';
  const changed = columns.map((column, index): Column => {
    if (column === shape || (wasNothing && index === 0)) return index === 0 ? usualRows : 'ignore';
    return column === 'ignore' && !wasMatrix && found[index]!.header !== '' ? 'tick' : column;
  });
  return { ...mapping, columns: changed, ticks: shape };
}

interface Props {
  table: TablePreview;
  open: boolean;
  onChange: (mapping: Partial<TableMapping>) => void;
}

/** How one table is read, over a few of its values. */
export function MappingEditor({ table, open, onChange }: Props): ReactElement {
  const { name, mapping, lines, columns } = table;
  const [startsOpen] = useState(open);
  const [most, setMost] = useState(PAGE);
  const used = [...new Set(mapping.columns)].filter((column) => column !== 'ignore');
  const shape = used.includes('tick') ? mapping.ticks : used.length > 0 ? 'list' : 'none';
  const shown = columns.slice(0, most);
  return (
    <details className="mapping" open={startsOpen}>
      <summary>
        <b>{name}</b>{' '}
        <span className="hint">
          {used
            .map((column) => (column === 'tick' ? `Ticks for ${mapping.ticks}s` : COLUMNS[column]))
            .join(' · ') || 'No column is read'}
        </span>
      </summary>
      <div className="mapping-settings">
        <SelectField
          label="Read as"
          value={shape}
          options={optionsOf(SHAPES)}
          onChange={(next) => onChange(reshaped(table, next))}
        />
        <SelectField
          label="Header"
          value={String(mapping.headerLine)}
          options={[['0', 'None'], ...lines.map((line) => [String(line), `Line ${line}`] as const)]}
          onChange={(line) =>
            onChange({
              ...(line === '0' ? mapping : { separator: mapping.separator }),
              headerLine: Number(line),
            })
          }
        />
        <SelectField
          label="Several names in a cell"
          value={mapping.separator}
          options={optionsOf(SEPARATORS)}
          onChange={(separator) => onChange({ ...mapping, separator })}
        />
      </div>
      <div className="mapping-columns">
        {shown.map(({ header, samples, secret }, index) => (
          <div key={index} className={mapping.columns[index] === 'ignore' ? 'unused' : undefined}>
            {secret ? (
              <>
                <span className="label">{header}</span>
                <p className="hint">Secret: dropped</p>
              </>
            ) : (
              <SelectField
                label={header || `Column ${index + 1}`}
                value={mapping.columns[index] ?? 'ignore'}
                options={optionsOf(COLUMNS)}
                onChange={(column) => onChange({ ...mapping, columns: mapping.columns.with(index, column) })}
              />
            )}
            {samples.map((sample, row) => (
              <p key={row} title={sample}>
                {sample}
              </p>
            ))}
          </div>
        ))}
        {columns.length > most && (
          <Button onClick={() => setMost(most + PAGE)}>{formatNumber(columns.length - most)} more</Button>
        )}
      </div>
    </details>
  );
}
