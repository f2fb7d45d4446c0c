import { useMemo, useState } from 'react';
import type { Arranging } from '../../analysis/matrices/arrangement';
import { byId, listOf } from '../../model/lookup';
import { MATRICES, type MatrixName } from '../../model/matrices';
import type { Named } from '../../model/model';
import { useAnswer } from '../asking/answers';
import { useModel } from '../state/document';
import { perDocument } from '../state/per-document';

export const useArranging = perDocument<Arranging>({ order: 'model', rowText: '', columnText: '' });

/** Ranges of indexes, the ends excluded. */
export interface Viewport {
  rows: [number, number];
  columns: [number, number];
}

export interface MatrixLayout {
  rows: readonly Named[];
  columns: readonly Named[];
  /** The order on screen is an earlier one. */
  arranging: boolean;
  viewport: Viewport;
  setViewport: (viewport: Viewport) => void;
  /** The ids whose cells are needed. */
  wanted: { rows: string[]; columns: string[] };
}

function picked(list: readonly Named[], ids: readonly string[] | undefined): readonly Named[] {
  return ids?.flatMap((id) => byId(list, id) ?? []) ?? list;
}

/** A matrix's rows and columns as filtered and sorted. Cells are asked for by id, so an edit never waits for a new order. */
export function useMatrixLayout(matrix: MatrixName): MatrixLayout {
  const [model, arranging] = [useModel(), useArranging()];
  const [viewport, setViewport] = useState<Viewport>({ rows: [0, 32], columns: [0, 32] });
  const isPlain = arranging.order === 'model' && (arranging.rowText + arranging.columnText).trim() === '';
  const { value, stale } = useAnswer('matrixOrder', { matrix, arranging }, !isPlain);
  const [allRows, allColumns] = [
    listOf(model, MATRICES[matrix].rows),
    listOf(model, MATRICES[matrix].columns),
  ];
  const rows = useMemo(() => picked(allRows, value?.rows), [allRows, value]);
  const columns = useMemo(() => picked(allColumns, value?.columns), [allColumns, value]);
  const ids = (list: readonly Named[], range: [number, number]): string[] =>
    list.slice(...range).map(({ id }) => id);
  return {
    rows,
    columns,
    viewport,
    setViewport,
    arranging: stale,
    wanted: { rows: ids(rows, viewport.rows), columns: ids(columns, viewport.columns) },
  };
}
