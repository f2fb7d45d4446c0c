import { indexOfId } from '../../model/lookup';
import { memo } from '../../model/memo';
import type { Workflow } from '../../model/model';
import { initialTokens } from '../../model/workflow-ends';

/** Tokens per place, in the order of the workflow's places. */
export type Marking = readonly number[];

export interface Weighted {
  place: number;
  weight: number;
}

export interface NetTransition {
  id: string;
  inputs: Weighted[];
  outputs: Weighted[];
  /** The transition is enabled only while the place holds fewer tokens than the weight. */
  inhibitors: Weighted[];
  /** Emptied after the inputs are taken and before the outputs are added. */
  resets: number[];
  /** An arc of it names a place that does not exist. It never fires, since the arc may have held it back. */
  broken: boolean;
}

/** A workflow's bare place/transition net, by index. */
export interface Net {
  places: string[];
  transitions: NetTransition[];
  initial: Marking;
}

export const netOf = memo((workflow: Workflow): Net => {
  const transitions = workflow.transitions.map(({ id }): NetTransition => ({
    id,
    inputs: [],
    outputs: [],
    inhibitors: [],
    resets: [],
    broken: false,
  }));
  for (const { kind, weight, ...ends } of workflow.arcs) {
    const transition = transitions[indexOfId(workflow.transitions, ends.transition) ?? -1];
    const place = indexOfId(workflow.places, ends.place);
    if (!transition) continue;
    if (place === undefined) transition.broken = true;
    else if (kind === 'reset') transition.resets.push(place);
    else if (kind === 'inhibitor') transition.inhibitors.push({ place, weight });
    else {
      // Parallel arcs add up.
      const arcs = kind === 'input' ? transition.inputs : transition.outputs;
      const twin = arcs.find((arc) => arc.place === place);
      if (twin) twin.weight += weight;
      else arcs.push({ place, weight });
    }
  }
  return {
    places: workflow.places.map(({ id }) => id),
    transitions,
    initial: [...initialTokens(workflow).values()],
  };
});

export function isEnabled(
  { inputs, inhibitors, broken }: NetTransition,
  marking: ArrayLike<number>,
): boolean {
  return (
    !broken &&
    inputs.every(({ place, weight }) => marking[place]! >= weight) &&
    inhibitors.every(({ place, weight }) => marking[place]! < weight)
  );
}

export function fire({ inputs, resets, outputs }: NetTransition, marking: Marking): Marking {
  const next = [...marking];
  for (const { place, weight } of inputs) next[place]! -= weight;
  for (const place of resets) next[place] = 0;
  for (const { place, weight } of outputs) next[place]! += weight;
  return next;
}
