import {
  memo,
  useEffect,
  useId,
  useRef,
  type CSSProperties,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
} from 'react';
import { indexOfId, label } from '../../model/lookup';
import type { Named } from '../../model/model';
import type { MatrixLayout } from './layout';
import { useWindow } from './window';

export interface CellLook {
  content: ReactNode;
  /** What a screen reader says for the value. */
  text: string;
  className: string;
  style?: CSSProperties;
}

export type Address = [row: string, column: string];

interface Props {
  label: string;
  layout: MatrixLayout;
  current: Address | undefined;
  /** Nothing while the cell's value is on its way. Every cell is drawn again when this function changes. */
  cell: (row: string, column: string) => CellLook | undefined;
  onMove: (address: Address) => void;
  /** A click, Enter or Space. */
  onActivate: (address: Address) => void;
  busy: boolean;
}

const ROW_HEADER = 150;
const BLOCK = 32;
const MOVES: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-12, 0],
  PageDown: [12, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

interface CellProps extends Pick<Props, 'cell'> {
  row: Named;
  column: Named;
  index: number;
  left: number;
  width: number;
  /** Set on the selected cell. */
  cursorId?: string;
  crossed: boolean;
}

const Cell = memo(function Cell({
  row,
  column,
  index,
  left,
  width,
  cell,
  cursorId,
  crossed,
}: CellProps): ReactElement {
  const look = cell(row.id, column.id);
  return (
    <div
      id={cursorId}
      role="gridcell"
      aria-colindex={index + 2}
      aria-selected={cursorId !== undefined}
      aria-label={`${label(row)}, ${label(column)}: ${look?.text ?? 'loading'}`}
      className={`${look?.className ?? 'pending'} ${crossed ? 'crossed' : ''}`}
      style={{ left, width, ...look?.style }}
    >
      {look?.content}
    </div>
  );
});

/** A matrix of any size. Only the cells in sight exist, and their values are asked for in blocks. */
export function Grid({
  label: title,
  layout: { rows, columns, setViewport: onViewport },
  current,
  cell,
  onMove,
  onActivate,
  busy,
}: Props): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const cursorId = useId();
  // Few columns are wide, with level names. A million rows of 30 px stay below Chromium's cap on an element's size.
  const roomy = columns.length <= 7;
  const [width, height, top] = roomy ? [96, rows.length <= 12 ? 36 : 30, 44] : [34, 30, 110];
  const rowItems = useWindow(scroller, 'down', { count: rows.length, size: height, lead: top });
  const columnItems = useWindow(scroller, 'across', { count: columns.length, size: width, lead: ROW_HEADER });

  const blockStart = (items: { index: number }[]): number =>
    Math.floor((items[0]?.index ?? 0) / BLOCK) * BLOCK;
  const blockEnd = (items: { index: number }[]): number =>
    Math.ceil(((items.at(-1)?.index ?? 0) + 1) / BLOCK) * BLOCK;
  const [firstRow, endRow, firstColumn, endColumn] = [
    blockStart(rowItems),
    blockEnd(rowItems),
    blockStart(columnItems),
    blockEnd(columnItems),
  ];
  useEffect(
    () => onViewport({ rows: [firstRow, endRow], columns: [firstColumn, endColumn] }),
    [onViewport, firstRow, endRow, firstColumn, endColumn],
  );

  const [row, column] = current ? [indexOfId(rows, current[0]), indexOfId(columns, current[1])] : [];
  useEffect(() => {
    if (row === undefined || column === undefined) return;
    const box = scroller.current!;
    const nearest = (start: number, index: number, size: number, room: number): number =>
      Math.min(index * size, Math.max(start, (index + 1) * size - room));
    box.scrollTo(
      nearest(box.scrollLeft, column, width, box.clientWidth - ROW_HEADER),
      nearest(box.scrollTop, row, height, box.clientHeight - top),
    );
  }, [row, column, width, height, top]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const move =
      event.ctrlKey && ['Home', 'End'].includes(event.key)
        ? (MOVES[event.key]!.toReversed() as [number, number])
        : MOVES[event.key];
    if (rows.length * columns.length === 0) return;
    const pick = (list: readonly Named[], index: number | undefined, by: number): string =>
      list[index === undefined ? 0 : Math.max(0, Math.min(list.length - 1, index + by))]!.id;
    if (move) onMove([pick(rows, row, move[0]), pick(columns, column, move[1])]);
    else if (current && (event.key === 'Enter' || event.key === ' ')) onActivate(current);
    else return;
    event.preventDefault();
  };

  return (
    <div
      ref={scroller}
      className={`grid ${roomy ? 'roomy' : ''}`}
      role="grid"
      tabIndex={0}
      aria-label={title}
      aria-busy={busy}
      aria-rowcount={rows.length + 1}
      aria-colcount={columns.length + 1}
      aria-activedescendant={
        rowItems.some(({ index }) => index === row) && columnItems.some(({ index }) => index === column)
          ? cursorId
          : undefined
      }
      onKeyDown={onKeyDown}
    >
      <div
        role="rowgroup"
        style={{ width: ROW_HEADER + columns.length * width, height: top + rows.length * height }}
      >
        <div role="row" className="column-heads" style={{ height: top }}>
          <div className="corner" role="presentation" style={{ width: ROW_HEADER }} />
          {columnItems.map(({ index, start }) => (
            <div
              key={index}
              role="columnheader"
              aria-colindex={index + 2}
              className={index === column ? 'on' : undefined}
              title={label(columns[index]!)}
              style={{ left: start, width }}
            >
              <span>{label(columns[index]!)}</span>
            </div>
          ))}
        </div>
        {rowItems.map(({ index: i, start: y }) => (
          <div
            key={rows[i]!.id}
            role="row"
            aria-rowindex={i + 2}
            className="grid-row"
            style={{ top: y, height }}
            onClick={({ target }) => {
              const clicked =
                columns[Number((target as Element).closest('[role=gridcell]')?.ariaColIndex) - 2];
              if (clicked) onActivate([rows[i]!.id, clicked.id]);
            }}
          >
            <div
              role="rowheader"
              className={i === row ? 'on' : undefined}
              title={label(rows[i]!)}
              style={{ width: ROW_HEADER }}
            >
              <span>{label(rows[i]!)}</span>
            </div>
            {columnItems.map(({ index: j, start: x }) => (
              <Cell
                key={columns[j]!.id}
                row={rows[i]!}
                column={columns[j]!}
                index={j}
                left={x}
                width={width}
                cell={cell}
                cursorId={i === row && j === column ? cursorId : undefined}
                crossed={i === row || j === column}
              />
            ))}
          </div>
        ))}
      </div>
    </div>
  );
}
