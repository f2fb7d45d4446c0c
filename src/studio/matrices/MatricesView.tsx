import { ArrowRight, Grid3x3, Search } from 'lucide-react';
import type { ReactElement } from 'react';
import { directGrants } from '../../model/access-list';
import { listOf } from '../../model/lookup';
import { MATRICES, MATRIX_TITLES, matrixBehind, type MatrixName } from '../../model/matrices';
import { COLLECTIONS } from '../../model/model';
import { useModel } from '../state/document';
import { destination, go, useLocation } from '../state/location';
import { Button } from '../ui/Button';
import { EmptyState, ViewFrame } from '../ui/layout';
import { Picker } from '../ui/Picker';
import { Segmented } from '../ui/Segmented';
import { selectCell, useAddress } from './address';
import { CATALOGUE, Symbols } from './catalogue';
import { CountMatrix } from './CountMatrix';
import { EffectiveMatrix } from './EffectiveMatrix';
import { useArranging } from './layout';

type Tab = MatrixName | 'effective';

const TABS = [
  ...(Object.keys(MATRICES) as MatrixName[]).map((name) => ({
    value: name as Tab,
    label: `${CATALOGUE[name].name}: ${MATRIX_TITLES[name]}`,
    className: name === 'U_R' ? 'after-gap' : undefined,
    content: <Symbols>{name}</Symbols>,
  })),
  { value: 'effective' as Tab, className: 'after-gap', content: 'Effective' },
];

export function MatricesView(): ReactElement {
  const [model, wanted] = [useModel(), useLocation((location) => location.tab)];
  // With no roles, T is all zeros and the access list is all there is.
  const opening = model.roles.length === 0 && directGrants(model.accessList) > 0 ? 'effective' : 'T';
  const tab = TABS.find(({ value }) => value === wanted)?.value ?? opening;
  const shape = MATRICES[matrixBehind(tab)];
  const [rows, columns] = [listOf(model, shape.rows), listOf(model, shape.columns)];
  const [row = rows[0]?.id, column = columns[0]?.id] = useAddress(rows, columns) ?? [];

  const findCell = (address: [string, string]): void => {
    useArranging.setState({ rowText: '', columnText: '' });
    selectCell(address);
  };
  const tabs = (
    <>
      <Segmented
        className="tabs"
        label="Matrix"
        value={tab}
        options={TABS}
        onChange={(next) => {
          useArranging.setState({
            columnText: '',
            ...(MATRICES[matrixBehind(next)].rows !== shape.rows && { rowText: '' }),
          });
          go({ tab: next, selection: [] });
        }}
      />
      <span className="spacer" />
      {row !== undefined && column !== undefined && rows.length + columns.length > 24 && (
        <>
          <Picker title="Find a row" options={rows} onPick={(id) => findCell([id, column])}>
            <Button icon={Search} look="quiet">
              Row
            </Button>
          </Picker>
          <Picker title="Find a column" options={columns} onPick={(id) => findCell([row, id])}>
            <Button icon={Search} look="quiet">
              Column
            </Button>
          </Picker>
        </>
      )}
    </>
  );
  if (row === undefined || column === undefined) {
    return (
      <ViewFrame header={tabs}>
        <EmptyState
          icon={Grid3x3}
          title={`The model has no ${COLLECTIONS[row === undefined ? shape.rows : shape.columns]}`}
          action={
            <Button icon={ArrowRight} look="primary" onClick={() => go(destination('organisation'))}>
              Draw the organisation
            </Button>
          }
        >
          This matrix has a row for each {shape.rows} and a column for each {shape.columns}. Draw some, or
          drop CSV files here.
        </EmptyState>
      </ViewFrame>
    );
  }
  return tab === 'effective' ? (
    <EffectiveMatrix tabs={tabs} />
  ) : (
    <CountMatrix key={tab} matrix={tab} tabs={tabs} />
  );
}
