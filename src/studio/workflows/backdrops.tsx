import type { ReactNode } from 'react';
import type { Scenery } from '../../drawing/diagram';
import type { Backdrop } from '../../model/looks';
import type { Point, Workflow } from '../../model/model';

function cornersOf({ centre: [x, y], size: [width, height] }: Backdrop): [Point, Point] {
  return [
    [x - width / 2, y - height / 2],
    [x + width / 2, y + height / 2],
  ];
}

/** An imported diagram's pools, lanes and notes, as the canvas takes them. */
export function netBackdrop({ drawing }: Workflow): {
  backdrop?: ReactNode;
  scenery?: Scenery;
  frame?: Point[];
} {
  if (!drawing || drawing.backdrops.length + drawing.lines.length === 0) return {};
  const backdrop = (
    <>
      {drawing.backdrops.map((each, index) => {
        const [[left, top], [width, height]] = [cornersOf(each)[0], each.size];
        return (
          <div
            key={index}
            className={`net-backdrop as-${each.kind} ${each.upright ? 'upright' : ''}`}
            style={{ left, top, width, height }}
          >
            {each.name && <span>{each.name}</span>}
          </div>
        );
      })}
      <svg className="net-lines" aria-hidden>
        <marker id="message-head" viewBox="-9 -5 10 10" markerWidth={8} markerHeight={8} orient="auto">
          <path d="M0,0 L-8,-4 L-8,4 Z" />
        </marker>
        {drawing.lines.map((line, index) => (
          <polyline key={index} points={line.join(' ')} markerEnd="url(#message-head)" />
        ))}
      </svg>
    </>
  );
  return { backdrop, scenery: drawing, frame: drawing.backdrops.flatMap(cornersOf) };
}
