import { useEffect, useMemo, useRef, type KeyboardEvent, type ReactElement } from 'react';
import type { GraphState, StateGraph } from '../../analysis/state-space/graph';
import type { Subject } from '../../formats/svg/subjects';
import { label, nameIn } from '../../model/lookup';
import { groupBy } from '../../model/memo';
import type { Workflow } from '../../model/model';
import { PictureMenu } from '../sharing/PictureMenu';
import { layOut, RADIUS, routeOf } from './graph-layout';

const HEIGHT = 172;

/** With more edges than this, only those that leave the current state are named. */
const MOST_NAMED = 14;

const KINDS: Record<GraphState['kind'], { sign: string; words: string; tone?: 'good' | 'bad' }> = {
  open: { sign: '', words: '' },
  complete: { sign: '✓', words: 'an end', tone: 'good' },
  stuck: { sign: '✕', words: 'deadlock', tone: 'bad' },
  doomed: { sign: '!', words: 'cannot complete', tone: 'bad' },
  unclean: { sign: '+', words: 'tokens left over', tone: 'bad' },
};

interface Props {
  workflow: Workflow;
  graph: StateGraph;
  /** The marking on the canvas. */
  tokens: GraphState['tokens'] | undefined;
  onPick: (state: GraphState) => void;
}

export function StateGraphPicture({ workflow, graph, tokens, onPick }: Props): ReactElement {
  const { states } = graph;
  const { width, height, centres } = useMemo(() => layOut(graph, HEIGHT), [graph]);
  const bundles = useMemo(
    () => [...groupBy(graph.edges, ({ from, to }) => `${from} ${to}`).values()],
    [graph],
  );
  const current = states.findIndex((state) => JSON.stringify(state.tokens) === JSON.stringify(tokens));
  const shown = useRef<SVGGElement>(null);
  useEffect(() => {
    shown.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    if (shown.current?.parentElement?.contains(document.activeElement)) shown.current.focus();
  }, [current]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const by = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    onPick(states.at((current + by) % states.length)!);
  };
  const describe = ({ tokens: marking, kind }: GraphState): string =>
    [
      marking
        .map(([place, count]) => `${count > 1 ? `${count} × ` : ''}${nameIn(workflow.places, place)}`)
        .join(', ') || 'No token',
      KINDS[kind].words,
    ]
      .filter(Boolean)
      .join(': ');
  const moves = bundles.map((bundle) => {
    const { from, to } = bundle[0]!;
    const names = bundle.map(({ transition }) => nameIn(workflow.transitions, transition)).join(', ');
    const [next, brief] = [from === current, names.length > 16 ? `${names.slice(0, 15)}…` : names];
    return {
      ...routeOf(centres[from]!, centres[to]!),
      names,
      next,
      label: next || bundles.length <= MOST_NAMED ? brief : undefined,
    };
  });
  const legend = Object.entries(KINDS).filter(
    ([kind, { sign }]) => sign && states.some((state) => state.kind === kind),
  );
  const subject = (): Subject => ({
    graph: {
      title: `State graph of ${label(workflow)}`,
      radius: RADIUS,
      moves,
      states: states.map((state, index) => ({
        ...KINDS[state.kind],
        centre: centres[index]!,
        description: describe(state),
        current: index === current,
      })),
      legend: legend.map(([, { sign, words }]) => `${sign} ${words}`),
    },
  });

  return (
    <div className="state-graph">
      <div className="scroller">
        <svg width={width} height={height} role="radiogroup" aria-label="State graph" onKeyDown={onKeyDown}>
          <marker
            id="state-arrow"
            viewBox="-8 -4 8 8"
            markerWidth={7}
            markerHeight={7}
            markerUnits="userSpaceOnUse"
            orient="auto"
          >
            <path d="M0,0 L-8,-4 L-8,4 Z" />
          </marker>
          {moves.map(({ path, middle, names, label: text, next }, index) => (
            <g key={index} className={`move ${next ? 'next' : ''}`} aria-hidden>
              <title>{names}</title>
              <path d={path} markerEnd="url(#state-arrow)" />
              {text && (
                <text x={middle[0]} y={middle[1] - 5}>
                  {text}
                </text>
              )}
            </g>
          ))}
          {states.map((state, index) => (
            <g
              key={index}
              ref={index === current ? shown : undefined}
              className={`state ${state.kind}`}
              transform={`translate(${centres[index]})`}
              role="radio"
              aria-checked={index === current}
              aria-label={describe(state)}
              tabIndex={index === Math.max(0, current) ? 0 : -1}
              onClick={() => onPick(state)}
            >
              <title>{describe(state)}</title>
              <circle r={RADIUS} />
              <text aria-hidden>{KINDS[state.kind].sign}</text>
            </g>
          ))}
        </svg>
      </div>
      <ul className="hint">
        <li>Click a state to set the marking.</li>
        {legend.map(([kind, { sign, words }]) => (
          <li key={kind} className={kind}>
            <b>{sign}</b> {words}
          </li>
        ))}
      </ul>
      <PictureMenu name="State graph" subject={subject} />
    </div>
  );
}
