import ELK from 'elkjs/lib/elk-api';
import workerUrl from 'elkjs/lib/elk-worker.min.js?url';
import { figureShape, PLACE_SIZE, TASK_SIZE } from '../../drawing/placement';
import { arcEnds, netNodeKind } from '../../model/arcs';
import { arcLook, nodeLook } from '../../model/looks';
import type { Point, Workflow } from '../../model/model';

const LAYERED = {
  'elk.algorithm': 'layered',
  'elk.edgeRouting': 'POLYLINE',
  'elk.spacing.nodeNode': '56',
  'elk.layered.spacing.nodeNodeBetweenLayers': '46',
  'elk.layered.cycleBreaking.strategy': 'DEPTH_FIRST',
  'elk.layered.nodePlacement.bk.fixedAlignment': 'BALANCED',
};
const ORGANIC = { 'elk.algorithm': 'stress', 'elk.stress.desiredEdgeLength': '115' };

/** Lays a net out with ELK, in a worker of its own: left to right if it has a start, else spread in the plane. */
export async function layOutNet(workflow: Workflow, seconds = 20): Promise<Map<string, Point>> {
  const arcs = workflow.arcs
    .filter(
      ({ id, kind }) => arcLook(workflow, id)?.line !== 'hidden' || kind === 'input' || kind === 'output',
    )
    .map(arcEnds)
    .filter(({ from, to }) => netNodeKind(workflow, from) && netNodeKind(workflow, to));
  const fed = new Set(arcs.map(({ to }) => to));
  const nodes = [
    ...workflow.places.map(({ id }) => ({ id, ...PLACE_SIZE })),
    // Any transition may yet be bound to an operation, and then needs the room of a task.
    ...workflow.transitions.map(({ id }) => ({ id, ...TASK_SIZE })),
  ].map((node) => {
    const look = nodeLook(workflow, node.id);
    const { width, height } = look ? figureShape(look, false) : node;
    return { id: node.id, width, height };
  });
  const numbers = new Map(nodes.map(({ id }, index) => [id, String(index)]));
  const graph = {
    id: 'net',
    layoutOptions: nodes.length < 25 || workflow.places.some(({ id }) => !fed.has(id)) ? LAYERED : ORGANIC,
    children: nodes.map((node) => ({ ...node, id: numbers.get(node.id)! })),
    edges: arcs.map(({ from, to }, index) => ({
      id: `arc${index}`,
      sources: [numbers.get(from)!],
      targets: [numbers.get(to)!],
    })),
  };

  const worker = new Worker(workerUrl);
  let timer: number | undefined;
  const failure = new Promise<never>((_, reject) => {
    worker.addEventListener('error', () => reject(new Error('The layout engine could not be started')));
    timer = window.setTimeout(
      () => reject(new Error(`The layout took more than ${seconds} s, and was stopped`)),
      seconds * 1000,
    );
  });
  try {
    const { children = [] } = await Promise.race([
      new ELK({ workerFactory: () => worker }).layout(graph),
      failure,
    ]);
    return new Map(
      children.map(({ id, x = 0, y = 0, width, height }) => [
        nodes[Number(id)]!.id,
        [x + width / 2, y + height / 2],
      ]),
    );
  } finally {
    window.clearTimeout(timer);
    worker.terminate();
  }
}
