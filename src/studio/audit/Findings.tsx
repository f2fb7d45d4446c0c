import { Download, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { describeTime, parseTime } from '../../model/time';
import { counted, formatNumber } from '../../model/words';
import type { AuditRequest } from '../../worker/questions/audits';
import { useAnswer } from '../asking/answers';
import { ask } from '../asking/client';
import { idIn, select, useSelection } from '../state/location';
import { complain } from '../state/notices';
import { download } from '../storage/download';
import { Button } from '../ui/Button';
import { Note, Section, ToneIcon } from '../ui/layout';
import { Searching } from '../ui/searching';
import { VirtualList } from '../ui/VirtualList';
import { changeLog, useLog } from './log';

function Tally({
  title,
  counts,
  current,
  onPick,
}: {
  title: string;
  counts: [string, number][];
  current?: string;
  onPick: (key: string | undefined) => void;
}): ReactElement {
  const most = counts[0]?.[1] ?? 1;
  return (
    <section className="card tally" aria-label={title}>
      <h3>{title}</h3>
      <VirtualList label={title} items={counts} rowHeight={28}>
        {([key, count]) => (
          <button
            type="button"
            className="list-row"
            aria-current={key === current}
            title={key}
            onClick={() => onPick(key === current ? undefined : key)}
          >
            <i style={{ width: `${(count / most) * 100}%` }} />
            <span className="cell">
              <span>{key}</span>
            </span>
            <b>{formatNumber(count)}</b>
          </button>
        )}
      </VirtualList>
    </section>
  );
}

/** The violations by rule, person and case. A rule or a person narrows the rest; a case opens its timeline. */
export function Findings({ request, cases }: { request: AuditRequest; cases: number }): ReactElement {
  const [{ filter }, [key]] = [useLog(), useSelection()];
  const { value, stale, error, progress } = useAnswer('auditSummary', { ...request, filter });
  const shownCase = idIn(key, 'case');
  const openCase = (id: string | undefined): void => select(id === undefined ? [] : [`case:${id}`]);
  if (error)
    return (
      <div className="page">
        <Note tone="bad">{error}</Note>
      </div>
    );
  if (!value || (stale && progress > 0))
    return (
      <div className="page">
        <Searching done={progress} unit="event" onCancel={() => changeLog({ stopped: true })} />
      </div>
    );

  const { violations, violatingCases, warnings, tallies, rows, matching } = value;
  return (
    <div className="page findings" aria-busy={stale}>
      <div className="verdict">
        <Note tone={violations > 0 ? 'bad' : warnings.length > 0 ? 'unsure' : 'good'}>
          {violations > 0
            ? `${counted(violations, 'violation')} in ${formatNumber(violatingCases)} of ${counted(cases, 'case')}.`
            : `No violation in ${counted(cases, 'case')}.`}
          {warnings.map((warning) => (
            <p key={warning} className="hint">
              {warning}
            </p>
          ))}
        </Note>
        {violations > 0 && (
          <Button
            icon={Download}
            onClick={() =>
              void ask('violationsCsv', request).then(
                (text) => download('violations.csv', text, 'text/csv'),
                complain,
              )
            }
          >
            CSV
          </Button>
        )}
      </div>
      {violations > 0 && (
        <>
          <div className="tallies">
            <Tally
              title="By rule"
              counts={tallies.rule}
              current={filter.rule}
              onPick={(rule) => changeLog({ filter: { ...filter, rule } })}
            />
            <Tally
              title="By person"
              counts={tallies.user}
              current={filter.user}
              onPick={(user) => changeLog({ filter: { ...filter, user } })}
            />
            <Tally title="By case" counts={tallies.case} current={shownCase} onPick={openCase} />
          </div>
          <section className="card tally violations" aria-label="Violations">
            <h3>
              {matching > rows.length ? `The first ${formatNumber(rows.length)} of ` : ''}
              {counted(matching, 'violation')}
            </h3>
            <VirtualList label="Violations" items={rows} rowHeight={48}>
              {(row) => (
                <button
                  type="button"
                  className="list-row"
                  aria-current={row.case === shownCase}
                  title={row.reason}
                  onClick={() => openCase(row.case)}
                >
                  <span className="cell two-lines">
                    <span>
                      <b>{row.case}</b> · {row.user} · {row.activity}{' '}
                      <span className="hint">line {row.line}</span>
                    </span>
                    <span className="hint">{row.reason}</span>
                  </span>
                </button>
              )}
            </VirtualList>
          </section>
        </>
      )}
    </div>
  );
}

export function CaseTimeline({ request, id }: { request: AuditRequest; id: string }): ReactElement {
  const { value, stale } = useAnswer('caseTimeline', { ...request, id });
  const { events = [], more = 0 } = value ?? {};
  return (
    <Section
      title={`Case ${id}`}
      tools={<Button icon={X} label="Close the case" onClick={() => select([])} />}
    >
      <ol className="case-timeline" aria-label="Events" aria-busy={stale}>
        {events.map(({ activity, user, time, line, reasons }, index) => (
          <li key={index}>
            <ToneIcon tone={reasons.length > 0 ? 'bad' : 'good'} />
            <div>
              <b>{activity}</b>
              <p className="hint">
                {[
                  user || 'Nobody named',
                  time && describeTime(Math.floor(parseTime(time)! / 60_000) * 60_000),
                  `line ${line}`,
                ]
                  .filter(Boolean)
                  .join(' · ')}
              </p>
              {reasons.map((reason) => (
                <p key={reason} className="hint error">
                  {reason}
                </p>
              ))}
            </div>
          </li>
        ))}
      </ol>
      {more > 0 && <p className="hint">And {counted(more, 'later event')}.</p>}
    </Section>
  );
}
