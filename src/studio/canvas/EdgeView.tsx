import type { EdgeProps } from '@xyflow/react';
import { memo, type ReactElement } from 'react';
import { routeBetween } from '../../drawing/geometry';
import type { FlowEdge } from './flow';

export const HEADS = {
  arrow: 'M0,0 L-8,-4 L-8,4 Z',
  double: 'M0,0 L-8,-4 L-8,4 Z M-7,0 L-15,-4 L-15,4 Z',
  ring: 'M0,0 a4.5,4.5 0 1,0 -9,0 a4.5,4.5 0 1,0 9,0',
  none: '',
};

/** Half the mean width of a letter in a label. */
const HALF_LETTER = 3;

export const EdgeView = memo(function EdgeView({ data }: EdgeProps<FlowEdge>): ReactElement {
  const { drawn, from, to } = data!;
  const { path, middle, end, angle } = routeBetween(from, to, drawn);
  const { head, label, pulse } = drawn;
  return (
    <>
      <path d={path} className="hit" />
      <path d={path} className="line" />
      {head !== 'none' && (
        <path d={HEADS[head]} className={`head ${head}`} transform={`translate(${end}) rotate(${angle})`} />
      )}
      {label && (
        <g className="edge-label" transform={`translate(${middle})`}>
          <rect
            x={-label.length * HALF_LETTER - 5}
            y={-7}
            width={label.length * 2 * HALF_LETTER + 10}
            height={14}
            rx={7}
          />
          <text>{label}</text>
        </g>
      )}
      {pulse && (
        <circle
          key={pulse.id}
          r={6}
          className="travelling-token"
          style={{
            offsetPath: `path('${path}')`,
            animationDelay: `${pulse.delay}ms`,
            animationDuration: `${pulse.duration}ms`,
          }}
        />
      )}
    </>
  );
});
