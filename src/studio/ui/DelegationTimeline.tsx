import type { ReactElement } from 'react';
import { nameOf } from '../../model/lookup';
import { describeTime, parseTime } from '../../model/time';
import { useModel } from '../state/document';
import { Button } from './Button';

const DAY = 86_400_000;
const MOST_SHOWN = 100;

/** Each delegation as a bar in time, with a line at the present. What a revocation cut off is hatched. */
export function DelegationTimeline({
  at,
  onRevoke,
}: {
  at: number;
  onRevoke: (id: string) => void;
}): ReactElement {
  const model = useModel();
  const time = (text: string | undefined, open: number): number => parseTime(text ?? '') ?? open;
  const bars = model.delegations.slice(0, MOST_SHOWN).map((delegation) => {
    const [start, end] = [time(delegation.start, -Infinity), time(delegation.end, Infinity)];
    return {
      ...delegation,
      start,
      end,
      stop: Math.max(start, Math.min(end, time(delegation.revokedAt, Infinity))),
    };
  });
  const moments = [at, ...bars.flatMap(({ start, end, stop }) => [start, end, stop])].filter(Number.isFinite);
  const margin = Math.max(DAY, (Math.max(...moments) - Math.min(...moments)) / 10);
  const [first, last] = [Math.min(...moments) - margin, Math.max(...moments) + margin];
  const share = (moment: number): number =>
    Math.max(0, Math.min(100, ((moment - first) / (last - first)) * 100));
  const span = (from: number, to: number): { left: string; right: string } => ({
    left: `${share(from)}%`,
    right: `${100 - share(to)}%`,
  });
  const day = (moment: number): string => (Number.isFinite(moment) ? describeTime(moment).slice(0, 10) : '…');

  return (
    <div className="delegation-timeline">
      <div className="lane axis">
        <span style={{ left: `${Math.max(14, Math.min(86, share(at)))}%` }}>Now: {describeTime(at)}</span>
      </div>
      {bars.map(({ id, from, to, role, start, end, stop }) => {
        const title = `${nameOf(model, 'user', from)} → ${nameOf(model, 'user', to)}: ${nameOf(model, 'role', role)}`;
        return (
          <div key={id} className="bar-row" role="group" aria-label={title}>
            <span className="cell two-lines">
              <span title={title}>{title}</span>
              <span className="hint">
                {day(start)} to {day(stop)}
              </span>
            </span>
            <div className="lane">
              <i className={start <= at && at < stop ? 'bar current' : 'bar'} style={span(start, stop)} />
              {stop < end && <i className="bar cut" style={span(stop, end)} />}
              <i className="now" style={{ left: `${share(at)}%` }} />
            </div>
            {at < stop && start < stop ? (
              <Button onClick={() => onRevoke(id)}>Revoke</Button>
            ) : (
              <span className="hint">{stop < end ? 'Revoked' : 'Ended'}</span>
            )}
          </div>
        );
      })}
      {model.delegations.length > MOST_SHOWN && <p className="hint">These are the first {MOST_SHOWN}.</p>}
    </div>
  );
}
