import { useMemo, type ReactElement } from 'react';
import type { Decision } from '../../engine/decision/decide';
import { NODE_KINDS, nodeKey, parseNodeKey, type NodeRef } from '../../model/links';
import { find, listOf, nameOf } from '../../model/lookup';
import { Canvas } from '../canvas/Canvas';
import type { DrawnEdge } from '../canvas/drawing';
import { allNodes, heightsOf } from '../organisation/columns';
import { COLUMN_FRAME, Columns, pictureOf } from '../organisation/picture';
import { useModel } from '../state/document';
import { reveal } from '../state/reveal';

/** Up to this many nodes in a column, the path is shown within the whole organisation. */
const MOST_IN_COLUMN = 5;

/** The way a decision's grant takes through the organisation. */
export function PathPicture({
  decision,
  user,
  operation,
}: {
  decision: Decision;
  user: string;
  operation: string;
}): ReactElement {
  const model = useModel();
  const { heights, nodes, edges } = useMemo(() => {
    const { path, delegations } = decision;
    const ends: NodeRef[] = [
      ...delegations.map(({ to }) => ({ kind: 'user' as const, id: to })),
      { kind: 'user', id: user },
      { kind: 'operation', id: operation },
    ];
    const involved = new Map(
      [...path, ...ends].filter(({ kind, id }) => find(model, kind, id)).map((node) => [nodeKey(node), node]),
    );
    const small = NODE_KINDS.every((kind) => listOf(model, kind).length <= MOST_IN_COLUMN);
    const heights = heightsOf(small ? allNodes(model) : [...involved.values()], {});

    const keys = path.map(nodeKey);
    const picture = pictureOf(model, heights, {
      node: (key) => involved.has(key),
      link: (from, to) => keys.includes(from) && keys[keys.indexOf(from) + 1] === to,
    });
    const lent = delegations.map(({ id, from, to }): DrawnEdge => ({
      key: `delegation:${id}`,
      from: `user:${from}`,
      to: `user:${to}`,
      description: `${nameOf(model, 'user', from)} delegates to ${nameOf(model, 'user', to)}`,
      route: 'beside',
      head: 'arrow',
      label: 'delegates',
      className: 'lit inherits',
    }));
    return { heights, nodes: picture.nodes, edges: [...picture.edges, ...lent] };
  }, [model, decision, user, operation]);

  return (
    <Canvas
      bare
      label="Path in the organisation"
      nodes={nodes}
      edges={edges}
      frame={[...COLUMN_FRAME, [-160, 0]]}
      scene={[...heights.keys()].join()}
      backdrop={<Columns model={model} heights={heights} />}
      onActivate={({ key }) => reveal(parseNodeKey(key)!)}
    />
  );
}
