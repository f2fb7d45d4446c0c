import { Link2, Pause, Play, Unlink } from 'lucide-react';
import { useCallback, useState, type ReactElement, type ReactNode } from 'react';
import { connect } from '../../model/edits/organisation';
import { describeLink, hasLink, linkRefusal, type Link } from '../../model/links';
import { byId, indexOfId, listOf, nameOf } from '../../model/lookup';
import { MATRICES, MATRIX_TITLES, type MatrixName } from '../../model/matrices';
import type { Named } from '../../model/model';
import { counted, formatNumber } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { removeFromOrganisation } from '../state/deleting';
import { currentModel, edit, useModel, useReadOnly } from '../state/document';
import { notify } from '../state/notices';
import { Button } from '../ui/Button';
import { PathList } from '../ui/DecisionParts';
import { DirectGrants } from '../ui/DirectGrants';
import { Note, Section, ViewFrame } from '../ui/layout';
import { selectCell, useAddress } from './address';
import { brief, CATALOGUE, heat, Symbols } from './catalogue';
import { Grid, type Address, type CellLook } from './Grid';
import { useMatrixLayout } from './layout';
import { MatrixTools } from './MatrixTools';
import { Overview } from './Overview';
import { ProductPanel } from './ProductPanel';
import { RevokeButton } from './Revoke';

function toggle(link: Link): void {
  const model = currentModel();
  if (hasLink(model, link)) return removeFromOrganisation([], [link]);
  const refusal = linkRefusal(model, link);
  if (refusal) notify(refusal);
  else edit('Connect', connect(link));
}

export function CountMatrix({ matrix, tabs }: { matrix: MatrixName; tabs: ReactNode }): ReactElement {
  const model = useModel();
  const [shape, { name, formula, factors }] = [MATRICES[matrix], CATALOGUE[matrix]];
  const layout = useMatrixLayout(matrix);
  const { rows, columns } = layout;
  const address = useAddress(rows, columns);
  const [row = '', column = ''] = address ?? [];
  const [touring, setTouring] = useState(false);

  const cells = useAnswer('matrixCells', { matrix, ...layout.wanted });
  const summary = useAnswer('matrixSummary', matrix);
  const product = useAnswer('cellProduct', { matrix, row, column }, !!address && !!factors);
  const editable = !useReadOnly() && !factors;
  const linkAt = ([from, to]: Address): Link => ({
    from: { kind: shape.rows, id: from },
    to: { kind: shape.columns, id: to },
  });

  const nextCell = useCallback(() => {
    const index = indexOfId(rows, row)! * columns.length + indexOfId(columns, column)! + 1;
    const next = rows[Math.floor(index / columns.length)];
    if (next) selectCell([next.id, columns[index % columns.length]!.id], 'replace');
    else setTouring(false);
  }, [rows, columns, row, column]);
  const tour = (): void => {
    if (!address) selectCell([rows[0]!.id, columns[0]!.id]);
    setTouring(!touring);
  };

  const totals = summary.value;
  const [height, width] = [listOf(model, shape.rows).length, listOf(model, shape.columns).length];
  const [counts, largest = 1, hierarchy] = [
    cells.value,
    totals?.largest,
    shape.rows === shape.columns ? model[`${shape.rows}s`] : undefined,
  ];
  // Hundreds of zeros hide the other numbers, and are most of the cost of scrolling.
  const isLarge = height * width > 1000;
  const cell = useCallback(
    (from: string, to: string): CellLook | undefined => {
      const count = counts?.get(from)?.get(to);
      if (count === undefined) return undefined;
      const { className, style } = heat(count, largest);
      const direct =
        hierarchy && byId<Named & { inherits?: string[] }>(hierarchy, from)?.inherits?.includes(to);
      return {
        content: count === 0 && isLarge ? '' : brief(count),
        text: formatNumber(count),
        style,
        className: `${className} ${direct ? 'direct' : ''}`,
      };
    },
    [counts, largest, hierarchy, isLarge],
  );

  const inspector = (
    <>
      <Section title={MATRIX_TITLES[matrix]}>
        {formula && (
          <p className="formula">
            <Symbols>{formula}</Symbols>
          </p>
        )}
        {totals && !(summary.stale && summary.progress > 0) ? (
          <p aria-busy={summary.stale} role="status">
            <b>
              {counted(totals.nonZero, shape.cells === 'links' ? 'link' : factors ? 'granted pair' : 'pair')}
            </b>
            {shape.cells === 'paths' && (
              <>
                , <b>{formatNumber(totals.several)}</b> of them by several paths
              </>
            )}
            , in {formatNumber(height)} × {formatNumber(width)} cells.
          </p>
        ) : (
          !summary.error && <progress aria-label="Counting" max={height} value={summary.progress} />
        )}
        <p className="hint">
          {factors &&
            'A number above 1 is a redundant grant: cutting one path leaves the access in place. Click a cell to see its paths.'}
          {editable &&
            (shape.cells === 'links'
              ? 'Click a cell to add or remove that link.'
              : 'Click a cell to make the row inherit directly from the column, or to undo that. A dot marks direct inheritance.')}
        </p>
        {matrix === 'T' && <DirectGrants />}
        {factors && (
          <Button icon={touring ? Pause : Play} disabled={rows.length * columns.length === 0} onClick={tour}>
            {touring ? 'Pause' : 'Animate the product'}
          </Button>
        )}
      </Section>
      {address && !cells.error && <CellPaths matrix={matrix} link={linkAt(address)} editable={editable} />}
      <Overview matrix={matrix} layout={layout} />
    </>
  );

  return (
    <ViewFrame
      header={tabs}
      inspector={inspector}
      dock={
        product.value && (
          <ProductPanel
            matrix={matrix}
            product={product.value}
            onDone={touring && !product.stale ? nextCell : undefined}
          />
        )
      }
    >
      <MatrixTools choice={{ matrix }} layout={layout} />
      {cells.error ? (
        <div className="page">
          <Note tone="bad">Paths cannot be counted. {cells.error}</Note>
        </div>
      ) : (
        <Grid
          label={`Matrix ${name}`}
          layout={layout}
          current={address}
          busy={cells.stale}
          onMove={(to) => selectCell(to, 'replace')}
          onActivate={(at) => {
            setTouring(false);
            selectCell(at);
            if (editable && !(shape.rows === shape.columns && at[0] === at[1])) toggle(linkAt(at));
          }}
          cell={cell}
        />
      )}
    </ViewFrame>
  );
}

function CellPaths({
  matrix,
  link,
  editable,
}: {
  matrix: MatrixName;
  link: Link;
  editable: boolean;
}): ReactElement {
  const model = useModel();
  const { from, to } = link;
  const { value, stale } = useAnswer('cellPaths', { matrix, row: from.id, column: to.id });
  const linked = hasLink(model, link);
  return (
    <Section title={`${nameOf(model, from.kind, from.id)} → ${nameOf(model, to.kind, to.id)}`}>
      {matrix === 'T' && !!value?.count && <RevokeButton user={from.id} operation={to.id} />}
      {value && (
        <div className="stack" aria-busy={stale}>
          <b>{value.count > 0 ? counted(value.count, 'path') : 'No path'}</b>
          <PathList paths={value.paths} />
          {value.count > value.paths.length && (
            <p className="hint">These are the first {value.paths.length}.</p>
          )}
        </div>
      )}
      {editable && (linked || !linkRefusal(model, link)) && (
        <Button icon={linked ? Unlink : Link2} title={describeLink(model, link)} onClick={() => toggle(link)}>
          {linked ? 'Remove the link' : 'Add the link'}
        </Button>
      )}
    </Section>
  );
}
