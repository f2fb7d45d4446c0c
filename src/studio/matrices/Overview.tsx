import { useEffect, useRef, type MouseEvent, type ReactElement } from 'react';
import type { MatrixName } from '../../model/matrices';
import { useAnswer } from '../asking/answers';
import { Section } from '../ui/layout';
import { selectCell } from './address';
import { useArranging, type MatrixLayout } from './layout';

/** A matrix of up to this many rows and columns is its own overview. */
const SMALL = 18;

export function Overview({
  matrix,
  layout: { rows, columns, viewport, arranging },
}: {
  matrix: MatrixName;
  layout: MatrixLayout;
}): ReactElement | null {
  const isNeeded = Math.max(rows.length, columns.length) > SMALL && rows.length * columns.length > 0;
  const { value, stale } = useAnswer(
    'matrixOverview',
    { matrix, arranging: useArranging() },
    isNeeded && !arranging,
  );
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    if (!value || !canvas.current || value.density.length === 0) return;
    const [image, most] = [new ImageData(value.width, value.height), Math.max(...value.density) || 1];
    // One blue that shows on both themes, as opaque as the tile is full.
    value.density.forEach((share, tile) =>
      image.data.set([74, 120, 235, share > 0 ? 50 + 205 * Math.sqrt(share / most) : 0], tile * 4),
    );
    canvas.current.getContext('2d')!.putImageData(image, 0, 0);
  }, [value]);
  if (!isNeeded) return null;

  const jump = ({ clientX, clientY, currentTarget }: MouseEvent): void => {
    const box = currentTarget.getBoundingClientRect();
    const at = (list: MatrixLayout['rows'], share: number): string =>
      list[Math.max(0, Math.min(list.length - 1, Math.floor(share * list.length)))]!.id;
    selectCell(
      [at(rows, (clientY - box.top) / box.height), at(columns, (clientX - box.left) / box.width)],
      'replace',
    );
  };
  const percent = (index: number, { length }: readonly unknown[]): string =>
    `${(100 * Math.min(index, length)) / length}%`;
  const [[top, bottom], [left, right]] = [viewport.rows, viewport.columns];
  return (
    <Section title="Overview">
      <div className="overview" aria-busy={stale} onClick={jump}>
        <canvas
          ref={canvas}
          role="img"
          aria-label="Where the matrix is full. Click to go there."
          width={value?.width}
          height={value?.height}
        />
        <i
          style={{
            top: percent(top, rows),
            left: percent(left, columns),
            height: percent(Math.min(bottom, rows.length) - top, rows),
            width: percent(Math.min(right, columns.length) - left, columns),
          }}
        />
      </div>
    </Section>
  );
}
