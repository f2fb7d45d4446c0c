import { useContext, type ReactElement } from 'react';
import type { MatrixChoice } from '../../analysis/matrices/tables';
import { counted } from '../../model/words';
import { ask, type AskOptions } from '../asking/client';
import { usePictureChoices } from '../sharing/PictureMenu';
import { RunCopyContext } from '../state/document';
import { ExportMenu } from '../ui/ExportMenu';
import { LiveField, SelectField } from '../ui/fields';
import { useAddress } from './address';
import { useArranging, type MatrixLayout } from './layout';

const ORDERS = [
  ['model', 'As in the model'],
  ['name', 'By name'],
  ['most', 'Fullest first'],
  ['similar', 'Similar together'],
] as const;

const FORMS = [
  ['grid', 'The grid'],
  ['list', 'A list of its cells'],
] as const;

export function MatrixTools({
  choice,
  layout,
}: {
  choice: MatrixChoice;
  layout: MatrixLayout;
}): ReactElement {
  const [arranging, overlay] = [useArranging(), useContext(RunCopyContext)?.changes];
  const { order, rowText, columnText } = arranging;
  const choices = FORMS.flatMap(([form, title]) =>
    (['csv', 'xlsx'] as const).map((format) => ({
      format,
      title: `${title}, as ${format.toUpperCase()}`,
      make: (options: AskOptions) =>
        ask('matrixFile', { choice, arranging, form, format }, { ...options, overlay }),
    })),
  );
  const selected = useAddress(layout.rows, layout.columns);
  const pictures = usePictureChoices({
    name: choice.matrix,
    subject: () => ({ choice, arranging, selected }),
  });
  return (
    <div className="matrix-tools">
      <LiveField
        bare
        label="Filter the rows"
        placeholder="Filter the rows"
        value={rowText}
        onChange={(text) => useArranging.setState({ rowText: text })}
      />
      <LiveField
        bare
        label="Filter the columns"
        placeholder="Filter the columns"
        value={columnText}
        onChange={(text) => useArranging.setState({ columnText: text })}
      />
      <SelectField
        bare
        label="Order"
        value={order}
        options={ORDERS}
        onChange={(next) => useArranging.setState({ order: next })}
      />
      {layout.arranging && <span className="spinner" role="progressbar" aria-label="Arranging" />}
      <span className="hint">
        {rowText + columnText !== '' &&
          `${counted(layout.rows.length, 'row')}, ${counted(layout.columns.length, 'column')}`}
      </span>
      <span className="spacer" />
      <ExportMenu name={choice.matrix} choices={[...choices, ...pictures]} />
    </div>
  );
}
