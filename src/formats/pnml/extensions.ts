import { groupBy } from '../../model/memo';
import type { Arc, Transition } from '../../model/model';
import { formatNumber } from '../../model/words';
import { child, type Element } from '../xml/tree';
import { labelOf } from './labels';
import { AGES, type NetReader } from './net';

/** An exclusive task becomes a transition for each way through it. */
const MOST_WAYS = 1000;

type ArcsOf = (transition: Transition) => Arc[];

/** Carries over what editors add to the firing rule where a net can say it, and flags the rest. @throws InputError */
export function readExtensions(reader: NetReader): void {
  const arcsBy = (): ArcsOf => {
    const groups = groupBy(reader.workflow.arcs, ({ transition }) => transition);
    return ({ id }) => groups.get(id) ?? [];
  };
  const arcsOf = arcsBy();
  flagPlaces(reader, arcsOf);
  flagTiming(reader, arcsOf);
  splitChoices(reader, arcsOf);
  keepCapacities(reader, arcsBy());
}

function flagPlaces({ workflow, colours, pages, remarks }: NetReader, arcsOf: ArcsOf): void {
  if (new Set([...colours.values()].flatMap((each) => [...each])).size > 1)
    remarks.say('token colours are left out: the tokens of all classes are added up.');
  for (const transition of workflow.transitions) {
    for (const { place, kind } of arcsOf(transition)) {
      const element = pages.nodes.get(place)!;
      const flag = (reason: string): void => remarks.approximate(transition, reason, element.line);
      if (kind !== 'output' && (colours.get(place)?.size ?? 0) > 1)
        flag('It tells tokens apart by colour. Here any token will do.');
      if (labelOf(element, 'type') === 'store')
        flag('It uses a data store. Here that is a place like any other.');
    }
  }
}

/** Rates alone change how likely a run is. Priorities and deadlines change which runs there are. */
function flagTiming({ workflow, elementOf, pages, remarks }: NetReader, arcsOf: ArcsOf): void {
  const rankOf = (transition: Transition): number => {
    const element = elementOf.get(transition)!;
    return labelOf(element, 'timed') === 'true' ? -Infinity : Number(labelOf(element, 'priority')) || 1;
  };
  const highest = workflow.transitions.reduce((most, each) => Math.max(most, rankOf(each)), -Infinity);
  const limitsAge = (arc: Arc): boolean => {
    const ages = labelOf(elementOf.get(arc)!, 'inscription') ?? '';
    const invariant = labelOf(pages.nodes.get(arc.place)!, 'invariant') ?? 'inf';
    return (AGES.test(ages) && !/^\[0,\s*inf\)/.test(ages)) || !invariant.includes('inf');
  };
  for (const transition of workflow.transitions) {
    const element = elementOf.get(transition)!;
    const flag = (reason: string): void => remarks.approximate(transition, reason, element.line);
    if (rankOf(transition) < highest)
      flag(
        'It must wait while an immediate transition, or one of higher priority, is enabled. Here it need not.',
      );
    if (child(element, 'delay') || element.attributes.urgent === 'true' || arcsOf(transition).some(limitsAge))
      flag('It may fire only within a span of time. Here it may at any time.');
  }
}

/** YAWL gives a task a kind of join and of split. Yasper has one kind for both. */
function routing(element: Element, side: 'joinType' | 'splitType'): string | undefined {
  return (labelOf(element, side) ?? labelOf(element, 'type'))?.toUpperCase();
}

function splitChoices(reader: NetReader, arcsOf: ArcsOf): void {
  const { workflow, elementOf, remarks, nodeIds, arcIds } = reader;
  const replaced = new Set<Arc>();
  for (const transition of [...workflow.transitions]) {
    const element = elementOf.get(transition)!;
    const choicesAt = (side: 'joinType' | 'splitType', kind: Arc['kind']): Arc[] => {
      const arcs = arcsOf(transition).filter((arc) => arc.kind === kind);
      if (arcs.length > 1 && routing(element, side) === 'OR')
        remarks.approximate(
          transition,
          'An OR split or join may use only some of its branches. Here it uses them all.',
          element.line,
        );
      return arcs.length > 1 && routing(element, side) === 'XOR' ? arcs : [];
    };
    const [ins, outs] = [choicesAt('joinType', 'input'), choicesAt('splitType', 'output')];
    if (ins.length + outs.length === 0) continue;
    if ((ins.length || 1) * (outs.length || 1) > MOST_WAYS)
      throw remarks.fault(
        `this XOR task has more ways through it than the limit of ${formatNumber(MOST_WAYS)}`,
        element.line,
      );
    remarks.say('each XOR task became a transition for each way through it.', element.line);

    const each = (arcs: Arc[]): Arc[][] => (arcs.length > 0 ? arcs.map((arc) => [arc]) : [[]]);
    const [first, ...others] = each(ins).flatMap((way) => each(outs).map((rest) => [...way, ...rest]));
    const choices = new Set([...ins, ...outs]);
    const common = arcsOf(transition).filter((arc) => !choices.has(arc));
    for (const arc of choices) if (!first!.includes(arc)) replaced.add(arc);
    for (const way of others) {
      const copy = { name: transition.id, ...transition, id: nodeIds.like(transition.id) };
      reader.add(workflow.transitions, copy, element);
      for (const arc of [...way, ...common])
        reader.add(
          workflow.arcs,
          { ...arc, id: arcIds.like(arc.id), transition: copy.id },
          elementOf.get(arc)!,
        );
    }
  }
  workflow.arcs = workflow.arcs.filter((arc) => !replaced.has(arc));
}

/** A transition may not fill a place past its capacity, which is just what an inhibitor arc can say. */
function keepCapacities({ workflow, pages, remarks, arcIds }: NetReader, arcsOf: ArcsOf): void {
  for (const transition of workflow.transitions) {
    for (const [place, arcs] of groupBy(arcsOf(transition), (arc) => arc.place)) {
      const element = pages.nodes.get(place)!;
      const written = labelOf(element, 'capacity') ?? '0';
      if (!/^\d{1,9}$/.test(written))
        throw remarks.fault(`<capacity> must be a whole number, not “${written}”`, element.line);
      const total = (kind: Arc['kind']): number =>
        arcs.reduce((sum, arc) => sum + (arc.kind === kind ? arc.weight : 0), 0);
      const [capacity, gain] = [Number(written), total('output') - total('input')];
      if (capacity === 0 || gain <= 0) continue;
      if (gain > capacity || total('reset') > 0) {
        remarks.approximate(
          transition,
          'It may not fill a place past its capacity. Here it may.',
          element.line,
        );
        continue;
      }
      const id = arcIds.numbered('capacity');
      workflow.arcs.push({
        id,
        place,
        transition: transition.id,
        kind: 'inhibitor',
        weight: capacity - gain + 1,
      });
      remarks.say('capacities became inhibitor arcs, which have the same effect.', element.line);
    }
  }
}
