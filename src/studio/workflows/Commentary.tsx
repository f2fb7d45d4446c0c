import { ShieldCheck } from 'lucide-react';
import { Popover } from 'radix-ui';
import type { ReactElement } from 'react';
import { LAYER_NAMES, LAYERS } from '../../model/layers';
import { EvidenceButton } from '../evidence/EvidenceButton';
import { setDepth, useDepth } from '../state/location';
import { Button } from '../ui/Button';
import { TraceList } from '../ui/DecisionParts';
import { ToneIcon, type Tone } from '../ui/layout';
import type { Player } from './player';

/** A sentence on the step that was just played. Its height is fixed, so that the net below it stays put. */
export function Commentary({ player: { run, answer, played } }: { player: Player }): ReactElement {
  const depth = useDepth();
  const { steps = [], cursor = 0, choices } = answer.value ?? {};
  const step = steps[cursor - 1];
  const breached =
    run.breaks !== undefined && cursor === steps.length && steps.every(({ outcome }) => outcome === 'fired');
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
          choices?.size === 0 && 'Nothing is enabled now.'
        )}
      </p>
      {latest?.decision && (
        <Popover.Root>
          <Popover.Trigger className="link">Trace</Popover.Trigger>
          <Popover.Portal>
            <Popover.Content
              className="popover trace-popover"
              align="end"
              sideOffset={16}
              aria-label="Trace of the step"
            >
              <TraceList decision={latest.decision} />
            </Popover.Content>
          </Popover.Portal>
        </Popover.Root>
      )}
      {step?.outcome === 'fired' && step.decision && depth === 4 && (
        <EvidenceButton look="link" deed={{ scenario: played.scenario }} />
      )}
      {breached && deeper && (
        <Button icon={ShieldCheck} look="primary" onClick={() => setDepth(deeper)}>
          Enforce layer {deeper}: {LAYER_NAMES[deeper]}
        </Button>
      )}
    </div>
  );
}
