import { fire, isEnabled, type Marking, type Net } from '../../engine/net/net';
import type { Search } from '../search';

/** How many token counts may be compared in all, and between two yields. */
const [MOST_WORK, SLICE] = [60_000_000, 300_000];

interface Node {
  marking: Marking;
  parent?: Node;
}

/**
 * Karp and Miller's construction: finitely many markings, with Infinity for "as many as you like", such that each
 * reachable marking lies below one of them. Inhibitors are ignored. For a plain net the converse holds too: whatever
 * finite marking lies below one of them lies below a reachable one. Returns undefined if they are too many.
 */
export function* coveringMarkings(net: Net): Search<Marking[] | undefined> {
  const transitions = net.transitions.map((each) => ({ ...each, inhibitors: [] }));
  const nodes: Node[] = [{ marking: net.initial }];
  const open = [...nodes];
  let [work, pausedAt] = [0, 0];
  const below = (low: Marking, high: Marking): boolean => {
    const above = low.findIndex((tokens, place) => tokens > high[place]!);
    work += 4 + (above < 0 ? low.length : above);
    return above < 0;
  };
  for (let node = open.pop(); node; node = open.pop()) {
    work += transitions.length;
    for (const transition of transitions) {
      if (!isEnabled(transition, node.marking)) continue;
      if (work - pausedAt > SLICE) {
        pausedAt = work;
        if ((yield 0) || work > MOST_WORK) return undefined;
      }
      let marking = fire(transition, node.marking);
      work += 10 * marking.length;
      if (nodes.some((known) => below(marking, known.marking))) continue;
      for (let earlier: Node | undefined = node; earlier; earlier = earlier.parent) {
        const before = earlier.marking;
        if (below(before, marking))
          marking = marking.map((tokens, place) => (tokens > before[place]! ? Infinity : tokens));
      }
      nodes.push({ marking, parent: node });
      open.push(nodes.at(-1)!);
    }
  }
  return nodes.map(({ marking }) => marking);
}
