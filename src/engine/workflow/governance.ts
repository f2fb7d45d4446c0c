import { LAYERS, type Layer } from '../../model/layers';
import type { Transition, Workflow } from '../../model/model';
import { descendants } from '../condition/syntax';
import type { Policy } from '../decision/policy';
import { guardOf } from './guards';

/** The layers that have a rule about a transition: about its operation, or about what its guard asks of the engine. */
export function governingLayers(policy: Policy, workflow: Workflow, transition: Transition): Layer[] {
  const layers = new Set<Layer>();
  const addOperation = (operation: string): void => {
    layers.add(1);
    if (policy.entriesFor(operation).length > 0) layers.add(2);
    if (policy.model.roles.some((role) => role.operations.includes(operation))) layers.add(3);
    if (policy.regulationsFor(operation).length > 0) layers.add(4);
  };

  if (transition.operation !== undefined) {
    addOperation(transition.operation);
    if (workflow.constraints.some(({ tasks }) => tasks.includes(transition.id))) layers.add(3);
  }
  const guard = guardOf(transition);
  for (const part of guard?.kind === 'valid' ? descendants(guard.expression) : []) {
    const argument = part.kind === 'call' ? part.args[0] : part.kind === 'member' ? part.key : undefined;
    if (argument?.kind !== 'literal' || typeof argument.value !== 'string') continue;
    if (part.kind === 'call' && part.name === 'permitted') addOperation(argument.value);
    else if (part.kind === 'call' && part.name === 'listed') layers.add(2);
    else if (part.kind === 'member' && ['loggedIn', 'authenticated'].includes(argument.value)) layers.add(1);
  }
  return LAYERS.filter((layer) => layers.has(layer));
}
