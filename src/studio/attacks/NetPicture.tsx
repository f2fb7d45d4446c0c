import { useMemo, type ReactElement } from 'react';
import { allCentres } from '../../drawing/placement';
import { label, own } from '../../model/lookup';
import type { Workflow } from '../../model/model';
import { Canvas } from '../canvas/Canvas';
import { useModel } from '../state/document';
import { useDepth } from '../state/location';
import { reveal } from '../state/reveal';
import { netBackdrop } from '../workflows/backdrops';
import { netEdges, netNodes, type Scene } from '../workflows/picture';

/** How a node or a constraint stands out, and what a screen reader says of that. */
export interface Mark {
  className: string;
  state: string;
  tag?: string;
}

interface Props extends Pick<Scene, 'tokens' | 'firing'> {
  workflow: Workflow;
  /** By selection key. */
  marks?: ReadonlyMap<string, Mark>;
}

/** A workflow to look at. A click on it leads to the editor. */
export function NetPicture({ workflow, tokens, firing, marks }: Props): ReactElement {
  const [stored, depth] = [own(useModel().layout.workflows, workflow.id), useDepth()];
  const centres = useMemo(() => allCentres(workflow, stored ?? {}), [workflow, stored]);
  const nodes = useMemo(
    () =>
      netNodes(workflow, centres, { depth, tokens, firing }).map((node) => ({
        ...node,
        ...marks?.get(node.key),
      })),
    [workflow, centres, depth, tokens, firing, marks],
  );
  const edges = useMemo(
    () =>
      netEdges(workflow, centres, firing).map((edge) => ({
        ...edge,
        className: `${edge.className} ${marks?.get(edge.key)?.className ?? ''}`,
      })),
    [workflow, centres, firing, marks],
  );
  return (
    <Canvas
      bare
      label={`Workflow ${label(workflow)}`}
      nodes={nodes}
      edges={edges}
      scene={workflow.id}
      {...netBackdrop(workflow)}
      onActivate={({ key, kind }) =>
        reveal({
          kind: kind === 'place' ? 'place' : 'transition',
          id: key.slice(kind.length + 1),
          workflow: workflow.id,
        })
      }
    />
  );
}
