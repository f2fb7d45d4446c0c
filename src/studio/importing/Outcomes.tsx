import type { ReactElement } from 'react';
import { equal } from '../../model/changes';
import { countedKind } from '../../model/contents';
import { listOf } from '../../model/lookup';
import { COLLECTIONS, type Kind, type Model } from '../../model/model';
import { formatNumber, listed } from '../../model/words';
import { Note } from '../ui/layout';
import type { Outcome } from './job';

const MOST_WARNINGS = 200;
const TONES = { added: 'good', removed: 'bad', changed: 'warning' };

interface Props {
  base: Model;
  outcome: Outcome;
}

export function MergeOutcome({ base, outcome }: Props): ReactElement {
  if ('error' in outcome) return <Note tone="warning">This cannot be merged: {outcome.error}</Note>;
  return (
    <section className="import-outcome" aria-label="Merge">
      <h3>Merge</h3>
      <p className="hint">
        Merged into “{base.name}”, it would {describeMerge(base, outcome.model)}. Nothing is removed.
      </p>
      <Warnings title="If merged" warnings={outcome.warnings} />
    </section>
  );
}

export function UpdateOutcome({ base, outcome }: Props): ReactElement {
  if ('error' in outcome) return <Note tone="warning">This cannot update the model: {outcome.error}</Note>;
  const { summary = [], model, warnings } = outcome;
  return (
    <section className="import-outcome" aria-label="Update">
      <h3>Update</h3>
      <p className="hint">
        {model === base
          ? `“${base.name}” agrees with this export already.`
          : `“${base.name}” would follow this export, and keep its layout and rules.`}
      </p>
      {summary.map(({ change, title, count, items }) => (
        <details key={title} className={TONES[change]}>
          <summary>{title}</summary>
          <Lines lines={items} count={count} />
        </details>
      ))}
      <Warnings title="If updated" warnings={warnings} />
    </section>
  );
}

export function Warnings({ title, warnings }: { title: string; warnings: string[] }): ReactElement | null {
  if (warnings.length === 0) return null;
  return (
    <Note tone="warning">
      <b>{title}</b>
      <Lines lines={warnings.slice(0, MOST_WARNINGS)} count={warnings.length} />
    </Note>
  );
}

function Lines({ lines, count }: { lines: string[]; count: number }): ReactElement {
  return (
    <ul className="warnings" tabIndex={0}>
      {lines.map((line, index) => (
        <li key={index}>{line}</li>
      ))}
      {count > lines.length && <li>and {formatNumber(count - lines.length)} more</li>}
    </ul>
  );
}

function describeMerge(base: Model, merged: Model): string {
  const tally = (count: (before: readonly object[], after: readonly object[]) => number): string =>
    listed(
      (Object.keys(COLLECTIONS) as Kind[]).flatMap((kind) => {
        const number = count(listOf(base, kind), listOf(merged, kind));
        return number > 0 ? [countedKind(number, kind)] : [];
      }),
    );
  const added = tally((before, after) => after.length - before.length);
  const changed = tally((before, after) => before.filter((item, index) => !equal(item, after[index])).length);
  const access =
    !equal(base.systemAccess, merged.systemAccess) &&
    `switch system access to ${merged.systemAccess.mechanism}`;
  return (
    [added && `add ${added}`, changed && `change ${changed}`, access].filter(Boolean).join(', and ') ||
    'add nothing'
  );
}
