import type { Budget } from '../../analysis/search';
import type { Depth } from '../../model/layers';
import type { Model } from '../../model/model';
import type { AnswerOf } from '../../worker/protocol';
import { useAnswer, type Answer } from '../asking/answers';
import { perDocument } from '../state/per-document';
import { useBudget } from '../ui/searching';

/** Every cell is searched again after every edit, so each gets this long unless the user asks for more. */
const GLANCE_SECONDS = 4;

const usePatience = perDocument<{ cells: string[] }>({ cells: [] });

export function useGlanceBudget(): Budget {
  const budget = useBudget();
  return { ...budget, seconds: Math.min(budget.seconds, GLANCE_SECONDS) };
}

export interface Verdict extends Answer<AnswerOf<'verdict'>> {
  /** Whether the search has the whole budget. */
  patient: boolean;
  setPatient: (patient: boolean) => void;
}

export function useVerdict(threat: string, depth: Depth): Verdict {
  const [cell, { cells }, whole, glance] = [
    `${depth} ${threat}`,
    usePatience(),
    useBudget(),
    useGlanceBudget(),
  ];
  const patient = cells.includes(cell);
  return {
    ...useAnswer('verdict', { threat, depth, budget: patient ? whole : glance }),
    patient,
    setPatient: (wanted) =>
      usePatience.setState({ cells: wanted ? [...cells, cell] : cells.filter((each) => each !== cell) }),
  };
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

/** Then depth 2 stops every attack, and all lawful work with it. */
export function listPermitsNothing({ accessList }: Model): boolean {
  return !accessList.some(({ effect }) => effect === 'permit');
}
