import { Play } from 'lucide-react';
import { Children, cloneElement, type PropsWithChildren, type ReactElement, type ReactNode } from 'react';
import type { Check, CheckName } from '../../analysis/state-space/checks';
import type { DrawnNode } from '../canvas/drawing';

export interface Marks {
  /** By selection key, what is wrong there. */
  faults: ReadonlyMap<string, string>;
  enabled: ReadonlySet<string>;
}

const FAULT_NAMES: Record<CheckName, string> = {
  canComplete: 'No way to the end',
  completesCleanly: 'Token left over',
  noDeadTask: 'Never happens',
  noDeadlock: 'Stuck here',
  bounded: 'Piles up',
};

/** Where faults coincide, the later check names the node, since it says more. */
export function marksOf(
  checks: readonly Check[],
  chosen: CheckName | undefined,
  enabled: readonly string[],
): Marks {
  const only = checks.filter(({ name, holds }) => name === chosen && holds === false);
  const faults = (only.length > 0 ? only : checks).flatMap(({ name, places, transitions }) =>
    [...places.map((id) => `place:${id}`), ...transitions.map((id) => `transition:${id}`)].map(
      (key) =>
        [key, name === 'bounded' && key.startsWith('transition:') ? 'Repeats' : FAULT_NAMES[name]] as const,
    ),
  );
  return { faults: new Map(faults), enabled: new Set(enabled.map((id) => `transition:${id}`)) };
}

/** The sign goes inside the box, as it does in a run. A gateway or an event has no room for it. */
function withPlaySign({ face, content }: DrawnNode): ReactNode {
  if ('look' in face && face.look && face.look.shape !== 'task') return content;
  const box = content as ReactElement<PropsWithChildren>;
  const sign = <Play size={11} fill="currentColor" className="go" aria-hidden />;
  return cloneElement(box, undefined, sign, Children.toArray(box.props.children));
}

export function withMarks(nodes: DrawnNode[], marks: Marks | undefined): DrawnNode[] {
  if (!marks) return nodes;
  return nodes.map((node) => {
    const [fault, ready] = [marks.faults.get(node.key), marks.enabled.has(node.key)];
    if (!fault && !ready) return node;
    return {
      ...node,
      className: `${node.className ?? ''} ${fault ? 'faulty' : ''} ${ready ? 'ready' : ''}`,
      state: [node.state, ready && 'can fire', fault?.toLowerCase()].filter(Boolean).join(', '),
      tag: fault,
      content: ready ? withPlaySign(node) : node.content,
    };
  });
}
