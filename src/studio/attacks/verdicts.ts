import type { Budget } from '../../analysis/search';
import type { Depth } from '../../model/layers';
import type { AnswerOf } from '../../worker/protocol';
import { useAnswer, type Answer } from '../asking/answers';
import { perDocument } from '../state/per-document';
import { useBudget } from '../ui/searching';

/** Every cell is searched again after every edit, so each gets this long before any gets the whole budget. */
const GLANCE_SECONDS = 4;

/** The cells whose longer search the user has cancelled. */
const useGivenUp = perDocument<{ cells: string[] }>({ cells: [] });

export function useGlanceBudget(): Budget {
  const budget = useBudget();
  return { ...budget, seconds: Math.min(budget.seconds, GLANCE_SECONDS) };
}

export interface Verdict extends Answer<AnswerOf<'verdict'>> {
  /** What has become of the search with the whole budget, which follows a glance that ran out of time. */
  longer?: 'running' | 'cancelled';
  setLonger: (wanted: boolean) => void;
}

export function useVerdict(threat: string, depth: Depth): Verdict {
  const [cell, { cells }, whole, brief] = [
    `${depth} ${threat}`,
    useGivenUp(),
    useBudget(),
    useGlanceBudget(),
  ];
  const glance = useAnswer('verdict', { threat, depth, budget: brief });
  const isShort =
    !glance.stale &&
    glance.value?.verdict === 'unknown' &&
    glance.value.spent === 'time' &&
    whole.seconds > brief.seconds;
  const givenUp = cells.includes(cell);
  const full = useAnswer('verdict', { threat, depth, budget: whole }, isShort && !givenUp);
  const setLonger = (wanted: boolean): void =>
    useGivenUp.setState({ cells: wanted ? cells.filter((each) => each !== cell) : [...cells, cell] });
  if (!isShort) return { ...glance, setLonger };
  if (givenUp) return { ...glance, longer: 'cancelled', setLonger };
  return full.stale
    ? { ...glance, progress: full.progress, longer: 'running', setLonger }
    : { ...full, setLonger };
}

export const VERDICTS = {
  reachable: { word: 'Reachable', tone: 'bad' },
  unreachable: { word: 'Stopped', tone: 'good' },
  unknown: { word: 'Unknown', tone: 'unsure' },
} as const;

/** What the inspector shows of the selected threat. */
export const useThreatPanel = perDocument<{ panel: 'answer' | 'fixes' | 'collusion' | 'edit' }>({
  panel: 'answer',
});

export function showAnswer(): void {
  useThreatPanel.setState({ panel: 'answer' });
}
