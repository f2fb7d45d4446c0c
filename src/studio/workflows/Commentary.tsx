import { ShieldCheck } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { LAYER_NAMES, LAYERS } from '../../model/layers';
import { EvidenceButton } from '../evidence/EvidenceButton';
import { setDepth, useDepth } from '../state/location';
import { Button } from '../ui/Button';
import { TraceList } from '../ui/DecisionParts';
import { Note } from '../ui/layout';
import type { Player } from './player';

/** One sentence on the step that was just played. */
export function Commentary({ player: { run, answer, played } }: { player: Player }): ReactElement | null {
  const depth = useDepth();
  const [showTrace, setShowTrace] = useState(false);
  if (answer.error)
    return (
      <div className="commentary">
        <Note tone="bad">{answer.error}</Note>
      </div>
    );
  if (!answer.value) return null;
  const { steps, cursor, choices } = answer.value;
  const step = steps[cursor - 1];
  const breached =
    run.breaks !== undefined && cursor === steps.length && steps.every(({ outcome }) => outcome === 'fired');
  const deeper = LAYERS.find((layer) => layer > depth);
  const [obstacle] = [...choices.values()].every(({ outcome }) => outcome !== 'fired')
    ? choices.values()
    : [];
  const text = step?.text ?? obstacle?.text;
  if (!text && choices.size > 0) return null;

  return (
    <div className="commentary">
      <Note
        tone={breached ? 'warning' : (step ?? obstacle)?.outcome === 'fired' || !text ? 'info' : 'bad'}
        stale={answer.stale}
      >
        <div className="sentence">
          {text}{' '}
          {breached && (
            <b>
              The attack works at depth {depth}: it breaks “{run.breaks}”.{' '}
            </b>
          )}
          {choices.size === 0 && 'Nothing is enabled now. '}
          {step?.decision && (
            <button
              type="button"
              className="link"
              aria-expanded={showTrace}
              onClick={() => setShowTrace(!showTrace)}
            >
              {showTrace ? 'Hide trace' : 'Trace'}
            </button>
          )}
          {step?.outcome === 'fired' && step.decision && depth === 4 && (
            <EvidenceButton link deed={{ scenario: played.scenario }} />
          )}
        </div>
        {showTrace && step?.decision && <TraceList decision={step.decision} />}
        {breached && deeper && (
          <Button icon={ShieldCheck} look="primary" onClick={() => setDepth(deeper)}>
            Enforce layer {deeper}: {LAYER_NAMES[deeper]}
          </Button>
        )}
      </Note>
    </div>
  );
}
