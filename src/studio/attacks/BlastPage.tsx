import { KeyRound } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import type { Opening } from '../../analysis/attack/exposure';
import { label, nameOf } from '../../model/lookup';
import type { User } from '../../model/model';
import { counted, formatNumber } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { useModel } from '../state/document';
import { select, useDepth } from '../state/location';
import { useSelected } from '../state/selected';
import { EmptyState, Note, Section, ViewFrame } from '../ui/layout';
import { PickField } from '../ui/Picker';
import { Awaited, BudgetFields, useBudget } from '../ui/searching';
import { VirtualList } from '../ui/VirtualList';
import { WitnessPlayer, WitnessSteps } from './WitnessPlayer';

const WAYS: Record<Opening['how'], { text: string; tone: string }> = {
  now: { text: 'At once', tone: '' },
  conditional: { text: 'At some times, or with some data', tone: '' },
  'in steps': { text: 'By an attack', tone: 'bad' },
  'passed off': { text: 'By passing a result off', tone: 'bad' },
  unknown: { text: 'Unknown', tone: 'unsure' },
};

export function BlastPage({ tabs }: { tabs: ReactNode }): ReactElement {
  const [{ users }, selected, depth] = [useModel(), useSelected('user'), useDepth()];
  const user = selected ?? users[0];
  if (user) return <Radius key={`${user.id} ${depth}`} user={user} tabs={tabs} />;
  return (
    <ViewFrame header={tabs}>
      <EmptyState icon={KeyRound} title="No account to steal">
        Draw users in Organisation, and see here what each one’s stolen account would open.
      </EmptyState>
    </ViewFrame>
  );
}

function Radius({ user, tabs }: { user: User; tabs: ReactNode }): ReactElement {
  const [model, depth, budget] = [useModel(), useDepth(), useBudget()];
  const answer = useAnswer('blast', { user: user.id, depth, budget });
  const [shown, setShown] = useState<string>();
  const { witness, operation = '' } = answer.value?.find((each) => each.operation === shown) ?? {};
  const name = nameOf(model, 'operation', operation);
  const inspector = (
    <>
      <Section title="Blast radius">
        <PickField
          label="Stolen account"
          options={model.users}
          value={user.id}
          onPick={(id) => select([`user:${id}`])}
        />
        <p className="hint">
          What a thief can come to do with this one account at depth {depth}, while everyone else goes about
          their work.
        </p>
      </Section>
      {!witness && answer.value?.some(({ how }) => how === 'unknown') && (
        <Section title="Budget">
          <BudgetFields />
        </Section>
      )}
      {witness && (
        <Section title={`The way to “${name}”`}>
          <WitnessSteps witness={witness} />
        </Section>
      )}
    </>
  );
  return (
    <ViewFrame
      header={tabs}
      inspector={inspector}
      wideInspector
      dock={witness && <WitnessPlayer witness={witness} claim={`the thief gets to “${name}”`} />}
    >
      <div className="page" tabIndex={0}>
        <Awaited answer={answer} unit="state">
          {(openings) => {
            const unknown = openings.filter(({ how }) => how === 'unknown').length;
            const why = openings.find(({ reason }) => reason)?.reason;
            return (
              <>
                <Note tone={unknown > 0 ? 'unsure' : openings.length > 0 ? 'warning' : 'good'}>
                  The account of <b>{label(user)}</b> opens{' '}
                  <b>
                    {formatNumber(openings.length - unknown)} of{' '}
                    {counted(model.operations.length, 'operation')}
                  </b>
                  .{unknown > 0 && ` For ${formatNumber(unknown)} more, the search gave no verdict: ${why}.`}
                </Note>
                {openings.length > 0 && (
                  <section className="card openings">
                    <VirtualList label="What it opens" items={openings} rowHeight={40}>
                      {(opening) => {
                        const content = (
                          <>
                            <span className="cell">{nameOf(model, 'operation', opening.operation)}</span>
                            {opening.witness && <span className="link">Watch</span>}
                            <span className={`tag ${WAYS[opening.how].tone}`}>{WAYS[opening.how].text}</span>
                          </>
                        );
                        return opening.witness ? (
                          <button
                            type="button"
                            className="list-row"
                            aria-current={opening.operation === shown}
                            onClick={() => setShown(opening.operation)}
                          >
                            {content}
                          </button>
                        ) : (
                          <div className="list-row still">{content}</div>
                        );
                      }}
                    </VirtualList>
                  </section>
                )}
              </>
            );
          }}
        </Awaited>
      </div>
    </ViewFrame>
  );
}
