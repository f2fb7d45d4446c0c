import type { ReactElement } from 'react';
import { nameOf } from '../../model/lookup';
import type { Threat } from '../../model/model';
import { capitalised, counted, formatNumber, listed } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { useModel } from '../state/document';
import { useDepth } from '../state/location';
import { Note, Section } from '../ui/layout';
import { Awaited, useBudget } from '../ui/searching';
import { showAnswer } from './verdicts';

export function CollusionPanel({ threat }: { threat: Threat }): ReactElement {
  const [model, depth, budget] = [useModel(), useDepth(), useBudget()];
  const answer = useAnswer('collusion', { threat: threat.id, depth, budget });
  return (
    <Section title={`Smallest coalition at depth ${depth}`}>
      <p className="hint">
        How few users it takes to reach this goal, whoever the threat itself names. Those whose job it is
        count too.
      </p>
      <Awaited answer={answer} unit="state" onCancel={showAnswer}>
        {(result) => {
          if (result.kind === 'impossible')
            return <Note tone="good">Not even all users together can reach it.</Note>;
          if (result.kind === 'needless')
            return <Note tone="bad">No attacker is needed: it is so already.</Note>;
          if (result.kind === 'unknown')
            return <Note tone="unsure">Unknown. {capitalised(result.reason)}.</Note>;
          return (
            <>
              <Note tone="warning">
                <b>
                  {result.size === 1
                    ? 'One user is enough.'
                    : result.minimal
                      ? `It takes ${counted(result.size, 'user')} together, and no fewer.`
                      : `${counted(result.size, 'user')} together are enough. Whether fewer are is not known.`}
                </b>
              </Note>
              <ul className="bullets" aria-label="Coalitions">
                {result.coalitions.map((members, index) => (
                  <li key={index}>
                    {listed(
                      members.map(
                        ({ user, alike }) =>
                          nameOf(model, 'user', user) +
                          (alike > 0
                            ? ` (or ${alike > 1 ? `any of ${formatNumber(alike)} others` : 'one other'} with the same authority)`
                            : ''),
                      ),
                    )}
                  </li>
                ))}
              </ul>
              {!result.complete && (
                <p className="hint">Not every group of this size was settled, so there may be more.</p>
              )}
            </>
          );
        }}
      </Awaited>
    </Section>
  );
}
