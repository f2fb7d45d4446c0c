import { Download } from 'lucide-react';
import { useEffect, useRef, type ReactElement } from 'react';
import { nameOf } from '../../model/lookup';
import { describeTime, parseTime } from '../../model/time';
import { useAnswer } from '../asking/answers';
import { ask } from '../asking/client';
import { EvidenceButton, SignedListButton } from '../evidence/EvidenceButton';
import { useModel } from '../state/document';
import { complain } from '../state/notices';
import { download, fileStem } from '../storage/download';
import { Button } from '../ui/Button';
import { ToneIcon } from '../ui/layout';
import type { Player } from './player';

const COLUMNS = ['Instance', 'User', 'Role', 'Task', 'Resource', 'Action', 'Time', 'Outcome'];

export function ExecutionList({ player: { played } }: { player: Player }): ReactElement {
  const model = useModel();
  const { value: entries = [], stale } = useAnswer('executionList', played);
  const scroller = useRef<HTMLDivElement>(null);
  useEffect(() => void scroller.current?.scrollTo(0, scroller.current.scrollHeight), [entries.length]);
  const name = `${fileStem(model.name)}-executions`;
  return (
    <>
      <div
        ref={scroller}
        className="table-scroll wide"
        tabIndex={0}
        role="group"
        aria-label="Executions"
        aria-busy={stale}
      >
        <table className="data">
          <thead>
            <tr>
              {COLUMNS.map((column) => (
                <th key={column} scope="col">
                  {column}
                </th>
              ))}
              <td />
            </tr>
          </thead>
          <tbody>
            {entries.map(({ instance, user, role, task, resource, action, time, outcome, reason, step }) => (
              <tr key={step} title={reason}>
                {[
                  instance,
                  nameOf(model, 'user', user),
                  nameOf(model, 'role', role),
                  task,
                  resource,
                  action,
                  describeTime(parseTime(time)!).replace(' UTC', ''),
                ].map((text, index) => (
                  <td key={index}>{text}</td>
                ))}
                <td>
                  <span className="cell">
                    <ToneIcon tone={outcome === 'done' ? 'good' : 'bad'} />{' '}
                    {outcome === 'refused' ? 'denied' : outcome}
                  </span>
                </td>
                <td>
                  {outcome === 'done' && played.depth === 4 && (
                    <EvidenceButton
                      look="icon"
                      deed={{
                        scenario: { ...played.scenario, actions: played.scenario.actions.slice(0, step + 1) },
                      }}
                    />
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        {entries.length === 0 && <p className="none">Each task that is done or denied is added here.</p>}
      </div>
      <div className="stack">
        <Button
          icon={Download}
          title="Export the list as CSV"
          disabled={entries.length === 0}
          onClick={() =>
            void ask('executionCsv', played).then(
              (text) => download(`${name}.csv`, text, 'text/csv'),
              complain,
            )
          }
        >
          CSV
        </Button>
        <SignedListButton played={played} name={`${name}.json`} disabled={entries.length === 0} />
      </div>
    </>
  );
}
