import { Plus, X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import {
  addColumn,
  addRow,
  removeColumn,
  removeRow,
  renameColumn,
  setCell,
} from '../../model/edits/profiles';
import { label } from '../../model/lookup';
import { BLANK, type Resource } from '../../model/model';
import { cellText, parseCell } from '../../model/profiles';
import { counted } from '../../model/words';
import { RuleList } from '../policy/RuleList';
import { edit } from '../state/document';
import { lastingKey } from '../state/renames';
import { useSelected } from '../state/selected';
import { Button } from '../ui/Button';
import { TextField } from '../ui/fields';
import { DeleteButton, Identity } from '../ui/Identity';
import { Section } from '../ui/layout';

const PAGE_ROWS = 50;

export function ResourcesPage(): ReactElement {
  const resource = useSelected('resource');
  return (
    <>
      <RuleList
        kind="resource"
        title="Resources"
        about="What a platform holds and shows views of, such as a table or a room."
        empty="No resources yet. Add one, and give it a few sample rows to try filters on."
        make={BLANK.resource}
      >
        {(each) => (
          <>
            <span className="cell">
              <b>{label(each)}</b>
            </span>
            <span className="hint">
              {each.columns.length > 0
                ? `${counted(each.columns.length, 'column')}, ${counted(each.rows.length, 'row')}`
                : 'No table'}
            </span>
          </>
        )}
      </RuleList>
      {resource && <SampleTable key={lastingKey(`resource:${resource.id}`)} resource={resource} />}
    </>
  );
}

function SampleTable({ resource: { id, columns, rows } }: { resource: Resource }): ReactElement {
  const [most, setMost] = useState(PAGE_ROWS);
  const nameFault = (old: string) => (text: string) => {
    if (text.trim() === '') return 'A column needs a name.';
    return text.trim() !== old && columns.includes(text.trim()) ? 'That name is in use.' : undefined;
  };
  const append = (): void => {
    edit('Add row', addRow(id));
    setMost(Math.max(most, rows.length + 1));
  };
  return (
    <section className="card" aria-label="Sample table">
      <header>
        <h2 className="spacer">Sample table</h2>
        <div className="row">
          <Button icon={Plus} onClick={() => edit('Add column', addColumn(id))}>
            Add column
          </Button>
          <Button icon={Plus} disabled={columns.length === 0} onClick={append}>
            Add row
          </Button>
        </div>
      </header>
      {columns.length === 0 ? (
        <p className="none">Add a column to start a table. A resource such as a room needs none.</p>
      ) : (
        <div className="table-scroll">
          <table className="sample-table">
            <thead>
              <tr>
                {columns.map((column, at) => (
                  <th key={at} scope="col">
                    <TextField
                      bare
                      label={`Name of column ${at + 1}`}
                      value={column}
                      check={nameFault(column)}
                      onCommit={(text) => edit('Rename column', renameColumn(id, column, text.trim()))}
                    >
                      <Button
                        icon={X}
                        label={`Delete column ${column}`}
                        onClick={() => edit('Delete column', removeColumn(id, column))}
                      />
                    </TextField>
                  </th>
                ))}
                <td />
              </tr>
            </thead>
            <tbody>
              {rows.slice(0, most).map((cells, row) => (
                <tr key={row}>
                  {cells.map((cell, at) => (
                    <td key={at}>
                      <TextField
                        bare
                        label={`${columns[at]} in row ${row + 1}`}
                        value={cellText(cell)}
                        onCommit={(text) => edit('Edit cell', setCell(id, row, at, parseCell(text)))}
                      />
                    </td>
                  ))}
                  <td>
                    <Button
                      icon={X}
                      label={`Delete row ${row + 1}`}
                      onClick={() => edit('Delete row', removeRow(id, row))}
                    />
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
          {rows.length > most && (
            <Button look="quiet" onClick={() => setMost(most + PAGE_ROWS)}>
              {counted(rows.length - most, 'more row')}
            </Button>
          )}
        </div>
      )}
    </section>
  );
}

export function ResourceInspector(): ReactElement {
  const resource = useSelected('resource');
  if (!resource)
    return (
      <Section title="Resources">
        <p className="hint">Select a resource to edit it and its sample table.</p>
      </Section>
    );
  return (
    <Section
      key={lastingKey(`resource:${resource.id}`)}
      title="Resource"
      tools={<DeleteButton target={{ kind: 'resource', id: resource.id }} />}
    >
      <Identity kind="resource" item={resource} />
      <p className="hint">
        The sample is saved with the model, so use made-up data. A cell that looks like a number is one; put
        it in quotes to keep it as text. Filters and validators follow a renamed column.
      </p>
    </Section>
  );
}
