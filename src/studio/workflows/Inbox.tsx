import { Clock, Play } from 'lucide-react';
import type { ReactElement } from 'react';
import { find, label, nameIn, nameOf } from '../../model/lookup';
import { listed } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { useModel } from '../state/document';
import { showCase, useRun } from '../state/run';
import { Button } from '../ui/Button';
import { ToneIcon } from '../ui/layout';
import { caseNumber } from './Instances';
import type { Player } from './player';

const ORDER = ['fired', 'refused', 'guard-fails', 'effect-fails', 'not-enabled'];

/** Every instance side by side, with what the actor can do in it now, and why not the rest. */
export function Inbox({ player: { played, actor, current, attempt } }: { player: Player }): ReactElement {
  const model = useModel();
  const { value, stale } = useAnswer('inbox', { ...played, actor });
  return (
    <>
      <ul className="people" aria-label="Whose inbox">
        {[...(value?.counts ?? [])].map(([user, count]) => (
          <li key={user}>
            <button
              type="button"
              className="list-row compact"
              aria-current={user === actor.user}
              onClick={() => useRun.setState({ user })}
            >
              <span className="cell">
                <span>{nameOf(model, 'user', user)}</span>
              </span>
              {count > 0 && <span className="tag good">{count}</span>}
            </button>
          </li>
        ))}
      </ul>
      <div className="instances" aria-busy={stale}>
        {value?.instances.map(({ id, marked, tasks, ...instance }) => {
          const workflow = find(model, 'workflow', instance.workflow);
          if (!workflow) return null;
          const isIdle = tasks.every(({ outcome }) => outcome === 'not-enabled');
          const title = `${label(workflow)} ${caseNumber(id)}`;
          return (
            <section key={id} aria-label={title} className={id === current.id ? 'shown' : undefined}>
              <h3>
                <button type="button" className="link" onClick={() => showCase(id)}>
                  {title}
                </button>{' '}
                <span className="hint">
                  at{' '}
                  {listed(
                    marked.map((place) => nameIn(workflow.places, place)),
                    'and',
                    3,
                  ) || 'no place'}
                </span>
              </h3>
              <ul>
                {(isIdle ? [] : tasks)
                  .toSorted((a, b) => ORDER.indexOf(a.outcome) - ORDER.indexOf(b.outcome))
                  .slice(0, 50)
                  .map(({ id: task, outcome, text }) => (
                    <li key={task} className={outcome}>
                      {outcome === 'fired' ? (
                        <Button icon={Play} look="primary" onClick={() => attempt(task, id)}>
                          {nameIn(workflow.transitions, task)}
                        </Button>
                      ) : (
                        <>
                          {outcome === 'not-enabled' ? (
                            <Clock size={16} aria-hidden />
                          ) : (
                            <ToneIcon tone="bad" />
                          )}
                          <span>
                            {outcome === 'refused' && <b>{nameIn(workflow.transitions, task)}. </b>}
                            {text}
                          </span>
                        </>
                      )}
                    </li>
                  ))}
                {isIdle && (
                  <li className="not-enabled">
                    {tasks.length === 0 ? 'This workflow has no task.' : 'No task is waiting.'}
                  </li>
                )}
              </ul>
            </section>
          );
        })}
      </div>
    </>
  );
}
