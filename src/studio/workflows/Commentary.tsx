import { ShieldCheck, UserRound } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { LAYER_NAMES, LAYERS } from '../../model/layers';
import { nameOf } from '../../model/lookup';
import { EvidenceButton } from '../evidence/EvidenceButton';
import { useModel } from '../state/document';
import { useInLesson } from '../state/lesson';
import { setDepth, useDepth } from '../state/location';
import { useRun } from '../state/run';
import { Button } from '../ui/Button';
import { TraceList } from '../ui/DecisionParts';
import { ToneIcon, type Tone } from '../ui/layout';
import { Popover } from '../ui/Popover';
import type { Player } from './player';

/** A sentence on the step that was just played. Its height is fixed, so that the net below it stays put. */
export function Commentary({ player: { run, answer, played } }: { player: Player }): ReactElement {
  const [depth, model, inLesson] = [useDepth(), useModel(), useInLesson()];
  const [tracing, setTracing] = useState(false);
  const { steps = [], cursor = 0, choices, colleague, complete } = answer.value ?? {};
  const step = steps[cursor - 1];
  const breached =
    run.breaks !== undefined &&
    !!step &&
    cursor === steps.length &&
    steps.every(({ outcome }) => outcome === 'fired');
  const deeper = LAYERS.find((layer) => layer > depth);
  const options = [...(choices?.values() ?? [])];
  const latest = step ?? (options.every(({ outcome }) => outcome !== 'fired') ? options[0] : undefined);
  const tone: Tone =
    answer.error || (latest && latest.outcome !== 'fired') ? 'bad' : breached ? 'warning' : 'info';

  return (
    <div className={`commentary ${tone}`} aria-busy={answer.stale}>
      <ToneIcon tone={tone} />
      <p role="status" title={latest?.text}>
        {answer.error ?? latest?.text ?? 'The run is at its start.'}{' '}
        {breached ? (
          <b>
            The attack works at depth {depth}: {run.breaks}.
          </b>
        ) : (
          choices?.size === 0 && (complete ? 'The case is complete.' : 'Nothing is enabled now.')
        )}
      </p>
      {latest?.decision && (
        <Popover
          trigger={
            <button type="button" className="link">
              Trace
            </button>
          }
          open={tracing}
          setOpen={setTracing}
          label="Trace of the step"
          className="trace-popover"
          align="end"
          offset={16}
        >
          <TraceList decision={latest.decision} />
        </Popover>
      )}
      {step?.outcome === 'fired' && step.decision && depth === 4 && (
        <EvidenceButton look="link" deed={{ scenario: played.scenario }} />
      )}
      {colleague && !inLesson && run.breaks === undefined && cursor === steps.length && (
        <Button icon={UserRound} onClick={() => useRun.setState({ user: colleague.user })}>
          Act as {nameOf(model, 'user', colleague.user)}
        </Button>
      )}
      {breached && deeper && (
        <Button icon={ShieldCheck} look="primary" onClick={() => setDepth(deeper)}>
          Enforce layer {deeper}: {LAYER_NAMES[deeper]}
        </Button>
      )}
    </div>
  );
}
