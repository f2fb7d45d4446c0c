import { netOf } from '../../engine/net/net';
import { label } from '../../model/lookup';
import type { Workflow } from '../../model/model';
import { counted, listed } from '../../model/words';
import type { Completion } from './completion';
import type { Facts } from './facts';
import { markingAfter } from './space';

/** What is said if it holds, if it fails, and if that is not known. */
const TITLES = {
  bounded: ['Bounded', 'Unbounded', 'Is it bounded?'],
  noDeadlock: ['No deadlock', 'Deadlock', 'Is there a deadlock?'],
  canComplete: ['Can always complete', 'Cannot always complete', 'Can it always complete?'],
  completesCleanly: ['Completes cleanly', 'Does not complete cleanly', 'Does it complete cleanly?'],
  noDeadTask: ['No dead task', 'Dead task', 'Is there a dead task?'],
} as const;

export type CheckName = keyof typeof TITLES;

/** One property of a net, in words. A fault comes with where it is and, unless nothing happens, a run that shows it. */
export interface Check {
  name: CheckName;
  title: string;
  holds: boolean | null;
  text: string;
  run?: string[];
  places: string[];
  transitions: string[];
}

interface Fault {
  text: string;
  run?: number[];
  places?: number[];
  transitions?: number[];
}

/** `why` says why what is not settled is not. */
export function checksOf(
  workflow: Workflow,
  completion: Completion | undefined,
  facts: Facts,
  why: string,
): Check[] {
  const net = netOf(workflow);
  const names = (list: Workflow['places' | 'transitions'], indexes: number[]): string =>
    listed(
      indexes.map((index) => `“${label(list[index]!)}”`),
      'and',
      4,
    );
  const inPlaces = (places: number[]): string => names(workflow.places, places);
  const after = (run: number[]): string =>
    run.length === 0
      ? 'From the start'
      : `After ${names(workflow.transitions, run.slice(-1))}${run.length > 1 ? ` (step ${run.length})` : ''}`;
  const waiting = (run: number[]): number[] => {
    const marked = markingAfter(net, run)!.flatMap((tokens, place) => (tokens > 0 ? [place] : []));
    const inner = marked.filter((place) => !completion?.ends.includes(place));
    return inner.length > 0 ? inner : marked;
  };
  const noun = workflow.transitions.some(({ operation, silent }) => silent || operation !== undefined)
    ? 'task'
    : 'transition';
  const check = <Found>(
    name: CheckName,
    found: Found | false | undefined,
    good: string,
    bad: (found: Found) => Fault,
  ): Check => {
    const fault = found === false || found === undefined ? undefined : bad(found);
    const ids = (indexes: number[] = []): string[] => indexes.map((index) => net.transitions[index]!.id);
    return {
      name,
      title: TITLES[name][found === undefined ? 2 : fault ? 1 : 0].replace('task', noun),
      holds: found === undefined ? null : found === false,
      text: fault?.text ?? (found === false ? good : `Unknown: ${why}.`),
      run: fault?.run && ids(fault.run),
      places: (fault?.places ?? []).map((place) => net.places[place]!),
      transitions: ids(fault?.transitions),
    };
  };

  const tasks = [...facts.fires.keys()].filter((index) => completion?.isTask(index) ?? true);
  const dead = tasks.filter((index) => facts.fires[index] === false);
  const deadTasks = dead.length > 0 ? dead : tasks.every((index) => facts.fires[index]) ? false : undefined;

  const bounded = check(
    'bounded',
    facts.growth,
    facts.safe ? 'No place ever holds two tokens.' : 'Tokens cannot pile up without end.',
    ({ sequence, loopStart, places }) => {
      const loop = sequence.slice(loopStart);
      return {
        text: `Tokens pile up without end in ${inPlaces(places)}, by repeating ${names(workflow.transitions, loop)}.`,
        run: [...sequence, ...loop, ...loop],
        places,
        transitions: [...new Set(loop)],
      };
    },
  );
  const noDeadlock = check(
    'noDeadlock',
    facts.stuck,
    facts.deadlock ? 'It stops only when it is done.' : 'Some transition is always enabled.',
    (run) => {
      const places = waiting(run);
      const left = places.length > 0 ? `tokens are stuck in ${inPlaces(places)}` : 'no token is left';
      return { text: `${after(run)} nothing is enabled, and ${left}.`, run, places };
    },
  );
  const noDeadTask = check('noDeadTask', deadTasks, `Every ${noun} can happen.`, (transitions) => ({
    text: `${names(workflow.transitions, transitions)} can never happen${transitions.length > 4 ? `: ${counted(transitions.length, noun)} in all` : ''}.`,
    transitions,
  }));
  if (!completion) return [bounded, noDeadlock, noDeadTask];

  const canComplete = check(
    'canComplete',
    facts.doomed,
    'Whatever happens, the case can still reach its end.',
    (run) => ({
      text: `${after(run)} the case can never complete${facts.stuck === false ? ': it can only go round in a loop' : ''}.`,
      run,
      places: waiting(run),
      transitions: run.slice(-1),
    }),
  );
  const completesCleanly = check(
    'completesCleanly',
    facts.unclean,
    completion.kind === 'places' ? 'No end is reached twice.' : 'No token is left behind at the end.',
    (run) => {
      const places = completion.surplus(markingAfter(net, run)!)!;
      const twice = places.every((place) => completion.ends.includes(place));
      const fault = twice
        ? `the end ${inPlaces(places)} has been reached more than once`
        : `the case has reached its end, but tokens are left in ${inPlaces(places)}`;
      return { text: `${after(run)} ${fault}.`, run, places };
    },
  );
  return [canComplete, completesCleanly, noDeadTask, noDeadlock, bounded];
}
