import { useContext, useMemo, type ReactElement } from 'react';
import { allNodes, heightsOf } from '../../drawing/columns';
import { bandsOf, pictureOf } from '../../drawing/organisation';
import type { Decision } from '../../engine/decision/decide';
import { linksFrom, NODE_KINDS, nodeKey, parseNodeKey, type NodeRef } from '../../model/links';
import { find, listOf, nameOf } from '../../model/lookup';
import type { OrgChange } from '../../model/org-changes';
import { Canvas } from '../canvas/Canvas';
import type { DrawnEdge } from '../canvas/drawing';
import { RunCopyContext, useModel } from '../state/document';
import { useDepth } from '../state/location';
import { reveal } from '../state/reveal';
import { COLUMN_FRAME, columnsBackdrop, withContent } from './picture';

/** Up to this many nodes in a column, the picture is of the whole organisation. */
const MOST_IN_COLUMN = 5;

interface Props extends Partial<Pick<Decision, 'path' | 'delegations'>> {
  /** Shown even if no path leads there. */
  user?: string;
  operation?: string;
  /** The request went through, with or without a path. */
  permitted?: boolean;
  /** More paths to light. */
  others?: NodeRef[][];
}

function touchedBy(change: OrgChange): NodeRef[] {
  if (change.kind === 'revoke') return [];
  if (change.kind === 'delegate')
    return [
      { kind: 'user', id: change.from },
      { kind: 'user', id: change.to },
      { kind: 'role', id: change.role },
    ];
  const user = { kind: 'user', id: change.user } as const;
  return change.kind === 'disable' ? [user] : [user, { kind: change.what, id: change.target }];
}

/** The part of the organisation that matters now: a grant's way through it, and what the run has changed. */
export function PathPicture({ path, delegations, user, operation, permitted, others }: Props): ReactElement {
  const depth = useDepth();
  const permittedBy = permitted && !path?.length ? (depth === 1 ? 'a login' : 'the list') : undefined;
  const [model, changes] = [useModel(), useContext(RunCopyContext)?.changes];
  const { heights, nodes, edges } = useMemo(() => {
    const lendings = new Map(
      [...(delegations ?? []), ...(changes ?? []).filter((change) => change.kind === 'delegate')].map(
        (each) => [each.id, each],
      ),
    );
    const touched = (changes ?? []).flatMap(touchedBy);
    const paths = [path ?? [], ...(others ?? [])];
    const wanted: NodeRef[] = [
      ...paths.flat(),
      ...[...lendings.values()].map(({ to }): NodeRef => ({ kind: 'user', id: to })),
      { kind: 'user', id: user ?? '' },
      { kind: 'operation', id: operation ?? '' },
      ...touched,
      ...touched
        .filter(({ kind }) => kind === 'position')
        .flatMap((node) =>
          linksFrom(model, node)
            .slice(0, 2)
            .map(({ to }) => to),
        ),
    ];
    const involved = new Map(
      wanted.filter(({ kind, id }) => find(model, kind, id)).map((node) => [nodeKey(node), node]),
    );
    const small = NODE_KINDS.every((kind) => listOf(model, kind).length <= MOST_IN_COLUMN);
    const heights = heightsOf(small ? allNodes(model) : [...involved.values()], {});

    const ways = paths.map((each) => each.map(nodeKey));
    const lighting = {
      node: (key: string) => involved.has(key),
      link: (from: string, to: string) =>
        ways.some((keys) => keys.includes(from) && keys[keys.indexOf(from) + 1] === to),
    };
    const picture = withContent(pictureOf(model, heights, lighting, changes));
    const lent = [...lendings.values()].map(({ id, from, to }): DrawnEdge => ({
      key: `delegation:${id}`,
      from: `user:${from}`,
      to: `user:${to}`,
      description: `${nameOf(model, 'user', from)} delegates to ${nameOf(model, 'user', to)}`,
      route: 'beside',
      head: 'arrow',
      label: 'delegates',
      className: 'lit inherits',
    }));
    // With nothing drawn between them, a line shows that the two belong together.
    const isBare = permittedBy !== undefined && !small && involved.size === 2 && picture.edges.length === 0;
    const direct: DrawnEdge[] = isBare
      ? [
          {
            key: 'request',
            from: `user:${user}`,
            to: `operation:${operation}`,
            description: `Permitted by ${permittedBy}`,
            route: 'across',
            head: 'arrow',
            label: permittedBy,
            className: 'lit',
          },
        ]
      : [];
    return { heights, nodes: picture.nodes, edges: [...picture.edges, ...lent, ...direct] };
  }, [model, changes, path, delegations, user, operation, permittedBy, others]);

  if (nodes.length === 0)
    return (
      <p className="none">
        The path of each step shows here, with all that the run changes in the organisation.
      </p>
    );
  return (
    <Canvas
      bare
      label="Path in the organisation"
      nodes={nodes}
      edges={edges}
      frame={[...COLUMN_FRAME, [-160, 0]]}
      scene={[...heights.keys()].join()}
      {...columnsBackdrop(bandsOf(model, nodes))}
      onActivate={({ key }) => reveal(parseNodeKey(key)!)}
    />
  );
}
