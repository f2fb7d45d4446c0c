import { Hourglass } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Depth } from '../../model/layers';
import type { Threat } from '../../model/model';
import { describeAttackers, describeGoal, describeHolding } from '../../model/threats';
import { capitalised, counted } from '../../model/words';
import { useModel } from '../state/document';
import { useDepth } from '../state/location';
import { reveal } from '../state/reveal';
import { useShortcuts } from '../ui/actions';
import { Button } from '../ui/Button';
import { DeleteButton } from '../ui/Identity';
import { LayerBadge } from '../ui/LayerBadge';
import { Note, Section } from '../ui/layout';
import { BudgetFields, Searching } from '../ui/searching';
import { Segmented } from '../ui/Segmented';
import { CollusionPanel } from './CollusionPanel';
import { FixesPanel } from './FixesPanel';
import { ThreatForm } from './ThreatForm';
import { useThreatPanel, useVerdict, type Verdict } from './verdicts';
import { WitnessSteps } from './WitnessPlayer';

const PANELS = [
  { value: 'answer', content: 'Answer', command: 'Show the answer to this threat' },
  { value: 'fixes', content: 'Fixes', command: 'Find fixes for this threat' },
  { value: 'collusion', content: 'Collusion', command: 'Find the smallest collusion for this threat' },
  { value: 'edit', content: 'Edit', command: 'Edit this threat' },
] as const;

export function ThreatInspector({ threat }: { threat: Threat }): ReactElement {
  const [model, depth, { panel }] = [useModel(), useDepth(), useThreatPanel()];
  useShortcuts(
    PANELS.map(({ value, command }) => ({
      label: command,
      run: () => useThreatPanel.setState({ panel: value }),
    })),
  );
  return (
    <>
      <Section
        title={threat.name || 'Threat'}
        tools={<DeleteButton target={{ kind: 'threat', id: threat.id }} />}
      >
        <p className="hint">
          Can {describeAttackers(model, threat)} {describeGoal(model, threat)}?
        </p>
        <Segmented
          label="Show"
          value={panel}
          options={PANELS}
          onChange={(next) => useThreatPanel.setState({ panel: next })}
        />
      </Section>
      {panel === 'edit' ? (
        <ThreatForm threat={threat} />
      ) : panel === 'collusion' ? (
        <CollusionPanel key={depth} threat={threat} />
      ) : (
        <Answered key={depth} threat={threat} depth={depth} fixing={panel === 'fixes'} />
      )}
    </>
  );
}

function Answered({
  threat,
  depth,
  fixing,
}: {
  threat: Threat;
  depth: Depth;
  fixing: boolean;
}): ReactElement {
  const verdict = useVerdict(threat.id, depth);
  const { value, stale } = verdict;
  if (fixing && value?.verdict === 'reachable' && !stale)
    return <FixesPanel threat={threat} witness={value.witness} />;
  return (
    <>
      <Section title={`At depth ${depth}`}>
        <Headline verdict={verdict} />
        {value?.verdict === 'reachable' && <WitnessSteps witness={value.witness} />}
        {fixing && value?.verdict === 'unreachable' && (
          <p className="hint">There is nothing to fix at this depth.</p>
        )}
      </Section>
      {value?.verdict === 'unreachable' && !fixing && (
        <>
          {value.blockers.length > 0 && (
            <Section title="What blocks it">
              <ul className="blockers">
                {value.blockers.map(({ text, layer, rule }) => (
                  <li key={text}>
                    {layer && <LayerBadge layer={layer} />}
                    <span>
                      {text}{' '}
                      {rule && (
                        <button type="button" className="link" onClick={() => reveal(rule)}>
                          Show the rule
                        </button>
                      )}
                    </span>
                  </li>
                ))}
              </ul>
            </Section>
          )}
          <Section title="What is assumed">
            <ul className="bullets hint">
              {value.assumptions.map((text) => (
                <li key={text}>{text}</li>
              ))}
            </ul>
          </Section>
        </>
      )}
    </>
  );
}

function Headline({
  verdict: { value, stale, error, progress, longer, setLonger },
}: {
  verdict: Verdict;
}): ReactElement {
  const model = useModel();
  if (error) return <Note tone="unsure">{error}</Note>;
  if (longer === 'running') return <Searching done={progress} onCancel={() => setLonger(false)} />;
  if (!value) return <Searching done={progress} />;
  if (value.verdict === 'unreachable') {
    return (
      <Note tone="good" stale={stale}>
        <b>Stopped: the goal is unreachable.</b> {value.proof}
      </Note>
    );
  }
  if (value.verdict === 'reachable') {
    const steps = value.witness.sentences.length;
    return (
      <Note tone="bad" stale={stale}>
        <b>{steps > 0 ? `Reachable in ${counted(steps, 'step')}.` : 'Reachable with no step at all.'}</b>{' '}
        {steps === 0 && describeHolding(model, value.witness.holding)}
        {steps > 1 && (value.shortest ? 'No attack is shorter.' : 'A shorter attack may exist.')}
      </Note>
    );
  }
  return (
    <>
      <Note tone="unsure" stale={stale}>
        <b>Unknown, which does not mean safe.</b> {capitalised(value.reason)}.
      </Note>
      {value.spent && (
        <p className="hint">
          A narrower threat is settled sooner: name the attackers, or let the other users stand still.
        </p>
      )}
      {value.spent && <BudgetFields />}
      {longer === 'cancelled' && (
        <Button icon={Hourglass} onClick={() => setLonger(true)}>
          Search with this budget
        </Button>
      )}
    </>
  );
}
