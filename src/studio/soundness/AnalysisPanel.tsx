import { Crosshair, Play, Stethoscope } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Check } from '../../analysis/state-space/checks';
import type { Workflow } from '../../model/model';
import { useWorkflowMode } from '../state/reveal';
import { Button } from '../ui/Button';
import { Note, Section, ToneIcon, type Tone } from '../ui/layout';
import { BudgetFields, Searching } from '../ui/searching';
import { playBareRun, useCancelled, useSummary } from './bare-game';

interface Props {
  workflow: Workflow;
  /** Every check, and not only the verdict and the first fault. */
  whole: boolean;
}

function toneOf(holds: boolean | null): Tone {
  return holds === null ? 'unsure' : holds ? 'good' : 'bad';
}

export function AnalysisPanel(props: Props): ReactElement {
  const { cancelled } = useCancelled();
  return (
    <Section title="Analysis">
      {cancelled ? (
        <Button icon={Stethoscope} onClick={() => useCancelled.setState({ cancelled: false })}>
          Check the net
        </Button>
      ) : (
        <Summary {...props} />
      )}
    </Section>
  );
}

/** Keeps the first fault in sight while the inspector shows something else. */
export function FaultButton({ workflow }: { workflow: Workflow }): ReactElement | null {
  const { value, stale } = useSummary(workflow);
  const fault = value?.checks.find(({ holds }) => holds === false);
  if (!fault) return null;
  return (
    <Button
      look="quiet"
      title={fault.text}
      aria-busy={stale}
      onClick={() => useWorkflowMode.setState({ mode: 'analyse' })}
    >
      <ToneIcon tone="bad" /> {fault.title}
    </Button>
  );
}

function Summary({ workflow, whole }: Props): ReactElement {
  const { value, stale, error, progress } = useSummary(workflow);
  if (error) return <Note tone="bad">{error}</Note>;
  if (!value || (stale && progress > 0))
    return <Searching done={progress} onCancel={() => useCancelled.setState({ cancelled: true })} />;

  const { checks, sound, soundness, headline, extent, kind } = value;
  const shown = whole ? checks : checks.filter(({ holds }) => holds === false).slice(0, 1);
  return (
    <div className="stack" aria-busy={stale}>
      {soundness ? (
        <Note tone={toneOf(sound)}>
          <b>{headline}</b>
        </Note>
      ) : (
        whole && <p className="hint">{headline}</p>
      )}
      {shown.length > 0 && (
        <ul className="net-checks">
          {shown.map((check) => (
            <CheckRow key={check.name} workflow={workflow} check={check} />
          ))}
        </ul>
      )}
      <p className="hint">{extent} Guards and policy play no part here.</p>
      {kind === 'unknown' && <BudgetFields />}
      {!whole && (
        <Button icon={Stethoscope} onClick={() => useWorkflowMode.setState({ mode: 'analyse' })}>
          See all checks
        </Button>
      )}
    </div>
  );
}

function CheckRow({ workflow, check }: { workflow: Workflow; check: Check }): ReactElement {
  const { name, title, holds, text, run = [] } = check;
  return (
    <li aria-label={title}>
      <ToneIcon tone={toneOf(holds)} />
      <div>
        <div className="row spread">
          <b>{title}</b>
          {holds === false && (
            <Button icon={run.length > 0 ? Play : Crosshair} onClick={() => playBareRun(workflow, run, name)}>
              {run.length > 0 ? 'Play' : 'Show'}
            </Button>
          )}
        </div>
        <p className={holds ? 'hint' : undefined}>{text}</p>
      </div>
    </li>
  );
}
