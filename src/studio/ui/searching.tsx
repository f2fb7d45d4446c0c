import type { ReactElement, ReactNode } from 'react';
import { create } from 'zustand';
import type { Budget } from '../../analysis/search';
import { counted } from '../../model/words';
import type { Answer } from '../asking/answers';
import { Button } from './Button';
import { WholeNumberField } from './fields';
import { Note } from './layout';

/** Smaller than the command line's, since these searches start again after every edit. */
export const useBudget = create<Budget>(() => ({ maxStates: 2_000_000, maxBytes: 2 ** 30, seconds: 30 }));

export function BudgetFields(): ReactElement {
  const { maxStates, seconds } = useBudget();
  return (
    <div className="pair">
      <WholeNumberField
        label="Most states"
        min={1}
        max={1_000_000_000}
        value={maxStates}
        onCommit={(value) => useBudget.setState({ maxStates: value })}
      />
      <WholeNumberField
        label="Most seconds"
        min={1}
        max={86_400}
        value={seconds}
        onCommit={(value) => useBudget.setState({ seconds: value })}
      />
    </div>
  );
}

/** Why a search gave no verdict, and the means to let it go further. */
export function Unsettled({ reason }: { reason: string }): ReactElement {
  return (
    <>
      <Note tone="unsure">
        <b>Unknown:</b> {reason}.
      </Note>
      <BudgetFields />
    </>
  );
}

export function Searching({
  done,
  unit = 'state',
  onCancel,
}: {
  done: number;
  unit?: string;
  onCancel?: () => void;
}): ReactElement {
  return (
    <div className="row spread searching">
      <span className="spinner" role="progressbar" aria-label="Searching" />
      <span className="hint">{done > 0 ? `${counted(done, unit)} so far` : 'Working…'}</span>
      {onCancel && <Button onClick={onCancel}>Cancel</Button>}
    </div>
  );
}

/** Shows an answer only while it is current. The search stops when this leaves the screen. */
export function Awaited<Value>({
  answer: { value, stale, error, progress },
  unit,
  onCancel,
  children,
}: {
  answer: Answer<Value>;
  /** What the question's progress counts, if that is worth showing. */
  unit?: string;
  onCancel?: () => void;
  children: (value: Value) => ReactNode;
}): ReactNode {
  if (error) return <Note tone="bad">{error}</Note>;
  return value === undefined || stale ? (
    <Searching done={unit ? progress : 0} unit={unit} onCancel={onCancel} />
  ) : (
    children(value)
  );
}
