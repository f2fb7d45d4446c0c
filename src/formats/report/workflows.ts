import type { NetSummary } from '../../analysis/state-space/bare-net';
import { netEdges, netFigures } from '../../drawing/net';
import { allCentres } from '../../drawing/placement';
import { policyOf } from '../../engine/decision/policy';
import { governingLayers } from '../../engine/workflow/governance';
import { label, nameIn, own } from '../../model/lookup';
import type { Model, Workflow } from '../../model/model';
import { counted, listed } from '../../model/words';
import { drawDiagram } from '../svg/diagram';
import { figure } from './figure';
import { badge, cutNote, markup, table, toneOf, type Markup } from './html';
import { MOST, type Missing, type Survey } from './survey';

const MOST_NODES = 400;
const MOST_ARCS = 1500;
const MOST_STEPS = 40;

export type Soundness = 'sound' | 'not sound' | 'unknown' | 'not applicable';

export function soundnessOf(net: NetSummary | Missing): Soundness {
  if ('missing' in net) return 'unknown';
  if (!net.soundness) return 'not applicable';
  return net.sound === null ? 'unknown' : net.sound ? 'sound' : 'not sound';
}

function diagram(model: Model, workflow: Workflow, net: NetSummary | Missing, id: string): Markup {
  const { places, transitions, arcs } = workflow;
  if (places.length + transitions.length === 0) return markup``;
  if (places.length + transitions.length > MOST_NODES || arcs.length > MOST_ARCS)
    return cutNote(
      `a workflow of more than ${MOST_NODES} nodes or ${counted(MOST_ARCS, 'arc')} is not drawn. The studio saves it whole, as SVG.`,
    );
  const faults = new Set(
    ('missing' in net ? [] : net.checks.filter(({ holds }) => holds === false)).flatMap((check) => [
      ...check.places.map((each) => `place:${each}`),
      ...check.transitions.map((each) => `transition:${each}`),
    ]),
  );
  const centres = allCentres(workflow, own(model.layout.workflows, workflow.id) ?? {});
  const layers = new Map(
    transitions.map((each) => [each.id, governingLayers(policyOf(model), workflow, each)]),
  );
  const nodes = netFigures(workflow, centres, { depth: 4, layers }).map((node) =>
    faults.has(node.key) ? { ...node, className: 'faulty' } : node,
  );
  const picture = drawDiagram({
    title: `Workflow ${label(workflow)}`,
    nodes,
    edges: netEdges(workflow, centres, undefined),
    scenery: workflow.drawing,
  });
  const key = [
    'Dots are the tokens at the start.',
    [...layers.values()].some(({ length }) => length > 0) &&
      'Numbers are the layers that have a say in a step.',
    transitions.some(({ guard }) => guard) && 'A small diamond marks a guard.',
    transitions.some(({ unsupported }) => unsupported !== undefined) &&
      '“!” marks a step that is only approximated.',
    faults.size > 0 && 'A heavy red outline marks a fault.',
  ];
  return figure(id, picture, key.filter(Boolean).join(' '), [...centres.values()]);
}

function checks({ transitions }: Workflow, net: NetSummary): Markup {
  const rows = net.checks.map(({ title, holds, text, run = [] }) => {
    const steps = run.slice(0, MOST_STEPS).map((id) => nameIn(transitions, id));
    const rest = run.length > MOST_STEPS && ` → … (cut for size: ${counted(run.length, 'step')} in all)`;
    return [
      badge(toneOf(holds), title),
      markup`${text}${run.length > 0 && markup`<br><small>Run: ${steps.join(' → ')}${rest}</small>`}`,
    ];
  });
  return table('checks', [], rows);
}

export function workflowsSection({ model, workflows }: Survey): Markup {
  if (workflows.length === 0) return markup`<p>The model has no workflow.</p>`;
  const parts = workflows.map(({ workflow, net }, index) => {
    const { places, transitions, arcs } = workflow;
    const size = listed([
      counted(places.length, 'place'),
      counted(transitions.length, 'transition'),
      counted(arcs.length, 'arc'),
    ]);
    const verdict =
      'missing' in net
        ? markup`<b>Soundness is unknown: ${net.missing}.</b>`
        : markup`<b>${net.headline}</b> ${net.extent}`;
    return markup`<h3>W${index + 1}. ${label(workflow)}</h3>
<p class="lead">${verdict} It is drawn with ${size}.</p>
${diagram(model, workflow, net, `net-${index + 1}`)}${!('missing' in net) && checks(workflow, net)}`;
  });
  const left = model.workflows.length - workflows.length;
  return markup`${parts}${left > 0 && cutNote(`${counted(left, 'workflow')} after the first ${MOST.workflows} went unchecked. The command “fourfold net” checks any of them.`)}`;
}
