import { Table2 } from 'lucide-react';
import type { ReactElement } from 'react';
import type { CallStep } from '../../engine/profile/sequence';
import type { View, ViewTable } from '../../engine/profile/view';
import { label } from '../../model/lookup';
import type { Resource } from '../../model/model';
import { useAnswer } from '../asking/answers';
import { PictureMenu } from '../sharing/PictureMenu';
import { useModel } from '../state/document';
import { go } from '../state/location';
import { Button } from '../ui/Button';
import { EmptyState, Note } from '../ui/layout';
import { PickField } from '../ui/Picker';
import { Segmented } from '../ui/Segmented';
import { CallSequence } from './CallSequence';
import { pickCell, useAsked, useViewAs, viewAs, type Asked } from './view-as-state';
import { unhandled, ViewGrid, viewPicture } from './ViewGrid';

export function ViewAsPage(): ReactElement {
  const asked = useAsked();
  if (asked) return <Answered {...asked} />;
  return (
    <EmptyState
      icon={Table2}
      title="See data as each person sees it"
      action={
        <Button look="primary" onClick={() => go({ tab: 'profiles/resources' })}>
          Go to resources
        </Button>
      }
    >
      Add a resource with a few sample rows, then give roles filters on it. The Records example, under Models,
      has some to try.
    </EmptyState>
  );
}

/** The table as it stands at a step, and what to call it. */
function tableAt(step: CallStep, resource: Resource, view: View): [string, ViewTable | undefined] {
  if (step.message === 'handle') return ['One subject’s view so far', step.table];
  if (step.message !== 'combine' && step.message !== 'deliver')
    return ['As the platform holds it', unhandled(resource)];
  if (!view.permitted) return ['', undefined];
  return ['As the principal gets it', view];
}

function Answered({ query, resource, permission, permissions }: Asked): ReactElement {
  const [{ resources }, state] = [useModel(), useViewAs()];
  const { value, stale, error } = useAnswer('viewAs', { query, permission });
  const current = value ? Math.max(0, Math.min(state.step ?? Infinity, value.steps.length - 1)) : 0;
  const step = value?.steps[current];
  const [caption, table] = step ? tableAt(step, resource, value.view) : [];
  return (
    <>
      <section className="card view-card" aria-label="View" aria-busy={stale}>
        <header>
          <PickField
            bare
            label="Resource"
            options={resources}
            value={resource.id}
            onPick={(id) => viewAs({ resource: id })}
          />
          <Segmented
            label="Permission"
            value={permission}
            options={permissions.map((each) => ({ value: each, content: each }))}
            onChange={(next) => viewAs({ permission: next })}
          />
          <span className="hint">{!!table?.columns.length && caption}</span>
          {!!table?.columns.length && !stale && (
            <PictureMenu
              name="View"
              subject={() => viewPicture(`${label(resource)}. ${caption}: ${step!.text}`, table)}
            />
          )}
        </header>
        {error && <Note tone="bad">{error}</Note>}
        {step && !table && <Note tone="bad">{step.text}</Note>}
        {table && table.columns.length > 0 && (
          <ViewGrid
            table={table}
            picked={state}
            onPick={table === value?.view ? (row, column) => pickCell({ row, column }) : undefined}
          />
        )}
        {table?.columns.length === 0 &&
          (table === value?.view ? (
            <Note tone="good">{value.steps.at(-1)!.text}</Note>
          ) : (
            <p className="none">There is no table to show.</p>
          ))}
        {table &&
          table === value?.view &&
          value.view.denials.map((denial) => (
            <Note key={denial} tone="warning">
              {denial}
            </Note>
          ))}
      </section>
      {value && (
        <CallSequence steps={value.steps} current={current} onStep={(next) => viewAs({ step: next })} />
      )}
    </>
  );
}
