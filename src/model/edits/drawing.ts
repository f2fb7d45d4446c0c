import type { Edit } from '../history';
import type { Drawing, NodeLook } from '../looks';
import { own } from '../lookup';
import type { Workflow } from '../model';
import { patched } from '../references';
import { replace } from './entities';

/** The workflow's drawing with some of its parts changed, if it has one. */
export function redrawn(
  { drawing }: Workflow,
  change: (drawing: Drawing) => Partial<Drawing>,
): Drawing | undefined {
  return drawing && patched(drawing, change(drawing));
}

export function changeDrawing(
  workflowId: string,
  change: (drawing: Drawing, workflow: Workflow) => Partial<Drawing>,
): Edit {
  return replace('workflow', workflowId, (workflow) =>
    patched(workflow, { drawing: redrawn(workflow, (drawing) => change(drawing, workflow)) }),
  );
}

export function changeLook(workflowId: string, id: string, change: (look: NodeLook) => NodeLook): Edit {
  return changeDrawing(workflowId, ({ nodes }) => {
    const before = own(nodes, id);
    const after = before && change(before);
    return after && after !== before ? { nodes: { ...nodes, [id]: after } } : {};
  });
}

/** Drops all that holds only while the nodes stand where their author put them. */
export function forgetPositions(workflowId: string): Edit {
  return changeDrawing(workflowId, ({ nodes, arcs }, workflow) => ({
    nodes: Object.fromEntries(
      Object.entries(nodes).map(([id, look]) => [
        id,
        look.label ? patched(look, { label: undefined }) : look,
      ]),
    ),
    // Nothing but their arcs now joins an event to its task, or a subprocess to its start.
    arcs: Object.fromEntries(
      workflow.arcs.flatMap(({ id, kind }) => {
        const line = own(arcs, id)?.line;
        return line === 'message' || (line && (kind === 'inhibitor' || kind === 'reset'))
          ? [[id, { line }]]
          : [];
      }),
    ),
    backdrops: [],
    lines: [],
  }));
}
