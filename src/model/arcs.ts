import { byId, nameIn } from './lookup';
import type { Arc, Workflow } from './model';

export type NetNodeKind = 'place' | 'transition';

export function netNodeKind(workflow: Workflow, id: string): NetNodeKind | undefined {
  if (byId(workflow.places, id)) return 'place';
  return byId(workflow.transitions, id) ? 'transition' : undefined;
}

export function netNodeName(workflow: Workflow, id: string): string {
  return nameIn(netNodeKind(workflow, id) === 'place' ? workflow.places : workflow.transitions, id);
}

/** An arc's ends as drawn. All but an output arc run from the place. */
export function arcEnds(arc: Arc): { from: string; to: string } {
  return arc.kind === 'output'
    ? { from: arc.transition, to: arc.place }
    : { from: arc.place, to: arc.transition };
}

/** Why an arc may not be drawn between these nodes, or nothing if it may. */
export function arcRefusal(workflow: Workflow, from: string, to: string): string | undefined {
  const [fromKind, toKind] = [netNodeKind(workflow, from), netNodeKind(workflow, to)];
  if (!fromKind || !toKind) return `There is no place or transition “${fromKind ? to : from}”.`;
  if (fromKind === toKind) return `An arc joins a place and a transition, never two ${fromKind}s.`;
  const kind = fromKind === 'place' ? 'input' : 'output';
  const drawn = workflow.arcs.some(
    (arc) => arc.kind === kind && arcEnds(arc).from === from && arcEnds(arc).to === to,
  );
  return drawn ? 'This arc is there already. Select it to change its weight.' : undefined;
}
