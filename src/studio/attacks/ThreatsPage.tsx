import { Lightbulb, Plus, Swords } from 'lucide-react';
import { useRef, type ReactElement, type ReactNode } from 'react';
import { add, newId, sequence } from '../../model/edits/entities';
import type { Threat } from '../../model/model';
import { describeThreat } from '../../model/threats';
import { counted } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { PictureMenu } from '../sharing/PictureMenu';
import { shownTable } from '../sharing/shown-table';
import { currentModel, edit, useModel } from '../state/document';
import { select, useDepth } from '../state/location';
import { lastingKey } from '../state/renames';
import { useSelected } from '../state/selected';
import { useShortcuts } from '../ui/actions';
import { ActionButton, Button } from '../ui/Button';
import { EmptyState, Section, ViewFrame } from '../ui/layout';
import { Picker } from '../ui/Picker';
import { BudgetFields } from '../ui/searching';
import { ThreatDock } from './ThreatDock';
import { ThreatGrid } from './ThreatGrid';
import { ThreatInspector } from './ThreatInspector';
import { useThreatPanel } from './verdicts';

function addThreats(threats: readonly Threat[], panel: 'answer' | 'edit'): void {
  edit(
    threats.length > 1 ? 'Add threats' : 'Add threat',
    sequence(threats.map((threat) => add('threat', threat))),
  );
  useThreatPanel.setState({ panel });
  select([`threat:${threats[0]!.id}`]);
}

function compose(): void {
  const id = newId(currentModel(), 'threat');
  addThreats(
    [
      {
        id,
        attackers: { kind: 'any', count: 1 },
        stolen: [],
        others: 'working',
        goal: { kind: 'operation', operations: [] },
      },
    ],
    'edit',
  );
}

const NEW_THREAT = { label: 'New threat', icon: Plus, run: compose };

export function ThreatsPage({ tabs }: { tabs: ReactNode }): ReactElement {
  const [model, depth, threat] = [useModel(), useDepth(), useSelected('threat')];
  const table = useRef<HTMLTableElement>(null);
  const { panel } = useThreatPanel();
  const { value: suggested = [], stale } = useAnswer('suggestedThreats', undefined);
  useShortcuts([NEW_THREAT]);
  const newThreat = <ActionButton action={NEW_THREAT} text look="plain" />;

  if (model.threats.length === 0) {
    const accept = suggested.length > 0 && (
      <Button
        icon={Lightbulb}
        look="primary"
        disabled={stale}
        onClick={() => addThreats(suggested, 'answer')}
      >
        Add {counted(suggested.length, 'suggested threat')}
      </Button>
    );
    return (
      <ViewFrame header={tabs}>
        <div className="page suggestions">
          <EmptyState
            icon={Swords}
            title="No threats yet"
            action={
              <>
                {accept}
                {newThreat}
              </>
            }
          >
            A threat is attackers and a goal. Fourfold finds how they get there, or what stops them.
            {suggested.length === 0 &&
              !stale &&
              ' Draw some users and operations, and it will suggest a few.'}
          </EmptyState>
          <ul aria-label="Suggested threats">
            {suggested.map((each) => (
              <li key={each.id}>{describeThreat(model, each)}</li>
            ))}
          </ul>
        </div>
      </ViewFrame>
    );
  }

  const header = (
    <>
      {tabs}
      <span className="spacer" />
      {suggested.length > 0 && (
        <Picker
          title="Suggested threats"
          options={suggested.map((each) => ({ id: each.id, name: describeThreat(model, each) }))}
          onPick={(id) =>
            addThreats(
              suggested.filter((each) => each.id === id),
              'answer',
            )
          }
        >
          <Button icon={Lightbulb}>Suggest</Button>
        </Picker>
      )}
      {newThreat}
      <PictureMenu
        name="Threat grid"
        subject={() => shownTable(`${model.name}: threats by depth`, table.current!)}
      />
    </>
  );
  const key = threat && lastingKey(`threat:${threat.id}`);
  const inspector = threat ? (
    <ThreatInspector key={key} threat={threat} />
  ) : (
    <>
      <Section title="Which layer stops what?">
        <p className="hint">
          Each column enforces the layers up to its own. Select a cell to watch the attack, or to see the
          rules that block it. “Stopped” is said only after a proof or a search of every run.
        </p>
      </Section>
      <Section title="Budget of a longer search">
        <BudgetFields />
      </Section>
    </>
  );
  return (
    <ViewFrame
      header={header}
      inspector={inspector}
      dock={threat && panel === 'answer' && <ThreatDock key={`${key} ${depth}`} threat={threat} />}
      wideInspector={!!threat}
    >
      <ThreatGrid selected={threat} table={table} />
    </ViewFrame>
  );
}
