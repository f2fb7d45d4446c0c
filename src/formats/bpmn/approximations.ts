import type { FlowNode } from './diagram';

/** Why the net cannot do just what a node does, as sentences for its author. */
export function approximationsOf(node: FlowNode): string[] {
  const { kind, element, icon, incoming, outgoing } = node;
  const isOr = kind === 'inclusive' || kind === 'complex';
  const conditions =
    kind === 'activity' ? outgoing.filter(({ choice }) => choice === 'conditional').length : 0;
  const hasDefault = outgoing.some(({ choice }) => choice === 'default');
  return [
    isOr &&
      outgoing.length > 1 &&
      `This ${kind} gateway may take only some of its branches. Here it takes them all.`,
    isOr &&
      incoming.length > 1 &&
      `This ${kind} gateway has its own rule for joining. Here it waits for every token on its way.`,
    element.loopCharacteristics?.$type === 'bpmn:MultiInstanceLoopCharacteristics' &&
      'A multi-instance activity runs any number of times. Here it runs once.',
    (icon === 'compensate' || element.isForCompensation) &&
      'Compensation undoes finished work. Here nothing is undone.',
    element.$type === 'bpmn:AdHocSubProcess' &&
      'An ad hoc subprocess runs its activities at will. Here each runs once.',
    !element.$instanceOf('bpmn:Activity') &&
      kind === 'activity' &&
      'This kind of node is not known. Here it is one step.',
    node.recursive && 'It calls a process that is already running. Here it is one step.',
    node.definitions.length > 1 && 'This event has several definitions. Here only the first counts.',
    icon === 'link' &&
      kind === 'throw' &&
      outgoing.length === 0 &&
      'No link event catches this one. Here the flow ends.',
    incoming.some(({ from }) => from.element.eventGatewayType === 'Parallel') &&
      'Its gateway waits for all of its events. Here the first one wins.',
    ((element.startQuantity ?? 1) > 1 || (element.completionQuantity ?? 1) > 1) &&
      'It takes or gives several tokens at once. Here it takes and gives one.',
    (conditions > 1 || (conditions === 1 && !hasDefault && outgoing.length > 1)) &&
      'Any number of its conditional flows may be taken. Here exactly one is.',
  ].filter((reason) => typeof reason === 'string');
}

export const REPEATS = 'This event may occur any number of times. Here it occurs once at most.';
