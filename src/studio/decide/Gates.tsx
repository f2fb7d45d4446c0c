import { Check, X } from 'lucide-react';
import type { CSSProperties, ReactElement } from 'react';
import type { Decision } from '../../engine/decision/decide';
import { CheckList } from '../ui/DecisionParts';
import { LayerBadge } from '../ui/LayerBadge';

const OUTCOMES = {
  passed: 'Passed',
  denied: 'Denied',
  'not-reached': 'Not reached',
  'not-enforced': 'Not enforced',
};

/** The four layers as gates on a track. A token runs from the left to the gate that stops it, or to the end. */
export function Gates({ decision, journey }: { decision: Decision; journey: string }): ReactElement {
  const permitted = decision.decision === 'permit';
  // Gates stand in the middle of four equal columns.
  const distance = permitted ? 100 : (decision.layer - 0.5) * 25;
  return (
    <div
      key={journey}
      className={`gates ${decision.decision}`}
      style={{ '--distance': distance } as CSSProperties}
    >
      <div className="track" aria-hidden>
        <div className="travelled" />
        <div className="runner">
          {permitted ? <Check size={14} strokeWidth={3} /> : <X size={14} strokeWidth={3} />}
        </div>
      </div>
      <ol aria-label="Trace">
        {decision.trace.map(({ layer, name, outcome, text, checks }) => (
          <li
            key={layer}
            className={`gate layer-${layer} ${outcome}`}
            style={{ '--at': (layer - 0.5) * 25 } as CSSProperties}
          >
            <div className="post" aria-hidden />
            <div className="report">
              <h3>
                <LayerBadge layer={layer} off={outcome === 'not-enforced'} /> {name}
              </h3>
              <b className="outcome">{OUTCOMES[outcome]}</b>
              {outcome === 'passed' && <p>{text}</p>}
              {outcome === 'denied' && <p>{checks.find(({ failure }) => failure)?.failure?.text ?? text}</p>}
              <CheckList checks={checks} />
            </div>
          </li>
        ))}
      </ol>
    </div>
  );
}
