import { fire, isEnabled, type Marking, type Net } from '../../engine/net/net';
import type { Workflow } from '../../model/model';
import { wholeNet } from './bare-net';
import { completionOf, stuckTest } from './completion';

/** More states or edges than this make no picture. */
const [MOST_STATES, MOST_EDGES] = [200, 800];

export interface GraphState {
  /** The marked places. */
  tokens: [place: string, count: number][];
  /** A shortest run to it. */
  run: string[];
  /** `doomed`: the case can never complete from here. `unclean`: it has ended with tokens over. */
  kind: 'open' | 'complete' | 'stuck' | 'doomed' | 'unclean';
}

export interface StateGraph {
  /** In breadth-first order. */
  states: GraphState[];
  edges: { from: number; to: number; transition: string }[];
}

/** The whole reachability graph of the bare net, or null if it is too large to draw. */
export function stateGraphOf(workflow: Workflow): StateGraph | null {
  const net = wholeNet(workflow);
  const found = [{ marking: net.initial, run: [] as string[] }];
  const numbers = new Map([[String(net.initial), 0]]);
  const edges: StateGraph['edges'] = [];
  for (const [from, { marking, run }] of found.entries()) {
    for (const transition of net.transitions) {
      if (!isEnabled(transition, marking)) continue;
      const next = fire(transition, marking);
      const to = numbers.get(String(next)) ?? found.push({ marking: next, run: [...run, transition.id] }) - 1;
      numbers.set(String(next), to);
      if (edges.push({ from, to, transition: transition.id }) > MOST_EDGES || found.length > MOST_STATES)
        return null;
    }
  }

  const completion = completionOf(workflow);
  const isStuck = stuckTest(net, completion);
  const hopeful = new Set(
    [...found.keys()].filter((state) => completion?.isComplete(found[state]!.marking) ?? true),
  );
  for (const state of hopeful) for (const { from, to } of edges) if (to === state) hopeful.add(from);
  const kindOf = (marking: Marking, state: number): GraphState['kind'] => {
    const isDead = !edges.some(({ from }) => from === state);
    if (completion?.surplus(marking)) return 'unclean';
    if (isDead && isStuck(marking)) return 'stuck';
    if (!hopeful.has(state)) return 'doomed';
    return (completion?.isComplete(marking) ?? isDead) ? 'complete' : 'open';
  };
  const states = found.map(({ marking, run }, state) => ({
    tokens: marked(net, marking),
    run,
    kind: kindOf(marking, state),
  }));
  return { states, edges };
}

export function marked(net: Net, marking: Marking): GraphState['tokens'] {
  return net.places.flatMap((place, index): GraphState['tokens'] =>
    marking[index]! > 0 ? [[place, marking[index]!]] : [],
  );
}

/** Where the bare net stands after the steps of a run, or after as many of them as can still be taken. */
export interface BareState {
  steps: number;
  tokens: GraphState['tokens'];
  enabled: string[];
}

export function playBare(workflow: Workflow, run: readonly string[]): BareState {
  const net = wholeNet(workflow);
  const byId = new Map(net.transitions.map((each) => [each.id, each]));
  let [marking, steps] = [net.initial, 0];
  for (const id of run) {
    const transition = byId.get(id);
    if (!transition || !isEnabled(transition, marking)) break;
    [marking, steps] = [fire(transition, marking), steps + 1];
  }
  const enabled = net.transitions.filter((each) => isEnabled(each, marking)).map(({ id }) => id);
  return { steps, tokens: marked(net, marking), enabled };
}
