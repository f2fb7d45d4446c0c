import { useReactFlow, ViewportPortal, type ConnectionLineComponentProps } from '@xyflow/react';
import { Ban, Plus } from 'lucide-react';
import { useContext, type ReactElement } from 'react';
import { borderPoint, contains } from '../../drawing/geometry';
import type { Point } from '../../model/model';
import type { DrawnNode, Editor } from './drawing';
import { CanvasContext, EXTENT, type FlowNode } from './flow';

export type Drop =
  | { kind: 'nothing' }
  | { kind: 'connect'; target: DrawnNode }
  | { kind: 'append'; node: string }
  | { kind: 'refused'; reason: string; target?: DrawnNode };

/** What letting go here would do. The line that is shown and the drop itself both ask this. */
export function dropAt(editor: Editor, nodes: readonly FlowNode[], from: DrawnNode, point: Point): Drop {
  if (contains(from, point, 16)) return { kind: 'nothing' };
  const target = nodes.findLast(({ id, data }) => id !== EXTENT && contains(data.drawn, point, 6))?.data
    .drawn;
  if (target) {
    const reason = editor.refusal(from.key, target.key);
    return reason ? { kind: 'refused', reason, target } : { kind: 'connect', target };
  }
  const node = editor.appendKind(from.key, point);
  return node ? { kind: 'append', node } : { kind: 'nothing' };
}

export function ConnectionLine({
  fromNode,
  toX,
  toY,
}: ConnectionLineComponentProps<FlowNode>): ReactElement | null {
  const { editor } = useContext(CanvasContext);
  const flow = useReactFlow<FlowNode>();
  if (!editor) return null;
  const from = fromNode.data.drawn;
  const drop = dropAt(editor, flow.getNodes(), from, [toX, toY]);
  const target = 'target' in drop ? drop.target : undefined;
  return (
    <g className={`connection ${drop.kind}`}>
      <path d={`M${borderPoint(from, [toX, toY])} L${toX},${toY}`} />
      {target && (
        <rect
          x={target.centre[0] - target.width / 2 - 4}
          y={target.centre[1] - target.height / 2 - 4}
          width={target.width + 8}
          height={target.height + 8}
          rx={target.round ? target.width : 12}
        />
      )}
      {(drop.kind === 'refused' || drop.kind === 'append') && (
        <ViewportPortal>
          <div
            className={`drop-hint ${drop.kind}`}
            role="status"
            style={{ left: toX, top: toY, scale: 1 / flow.getZoom() }}
          >
            {drop.kind === 'refused' ? <Ban size={14} aria-hidden /> : <Plus size={14} aria-hidden />}
            {drop.kind === 'refused' ? drop.reason : `New ${drop.node}`}
          </div>
        </ViewportPortal>
      )}
    </g>
  );
}
