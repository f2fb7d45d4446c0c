import { ArrowRight, UsersRound } from 'lucide-react';
import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import type { ExplainedStaffing } from '../../analysis/staffing/explained';
import { byId, label, nameIn, nameOf } from '../../model/lookup';
import type { Workflow } from '../../model/model';
import { capitalised, counted, listed } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { resolveData } from '../state/case-data';
import { useClock } from '../state/clock';
import { useModel } from '../state/document';
import { destination, go, select, useDepth, useSelection } from '../state/location';
import { reveal } from '../state/reveal';
import { Button } from '../ui/Button';
import { EmptyState, Note, Section, ViewFrame } from '../ui/layout';
import { PickField } from '../ui/Picker';
import { ClockField, DataFields } from '../ui/request-fields';
import { Awaited, BudgetFields, useBudget } from '../ui/searching';
import { CONSTRAINT_KINDS } from '../workflows/constraints';
import { NetPicture, type Mark } from './NetPicture';
import { draftFor, staffedWorkflow, useStaffingData, workflowsWithTasks } from './staffing-data';

/** With more constraints than this, their picture is a tangle that says nothing. */
const MOST_DRAWN = 40;

export function StaffingPage({ tabs }: { tabs: ReactNode }): ReactElement {
  const [model, selection] = [useModel(), useSelection()];
  const workflow = staffedWorkflow(model, selection);
  if (workflow)
    return <Staffed key={workflow.id} workflow={workflow} options={workflowsWithTasks(model)} tabs={tabs} />;
  return (
    <ViewFrame header={tabs}>
      <EmptyState
        icon={UsersRound}
        title="No tasks to staff"
        action={
          <Button icon={ArrowRight} look="primary" onClick={() => go(destination('workflows'))}>
            Go to Workflows
          </Button>
        }
      >
        A transition becomes a task when it is given an operation. Once a workflow has tasks, you see here
        whether your people can complete it lawfully.
      </EmptyState>
    </ViewFrame>
  );
}

function Staffed({
  workflow,
  options,
  tabs,
}: {
  workflow: Workflow;
  options: Workflow[];
  tabs: ReactNode;
}): ReactElement {
  const [depth, at, budget] = [useDepth(), useClock(), useBudget()];
  const draft = draftFor(workflow, useStaffingData());
  const data = resolveData(workflow.fields, draft);
  const blank = workflow.fields.filter(({ id }) => !Object.hasOwn(data, id)).map(label);
  const [insist, setInsist] = useState(false);
  const answer = useAnswer('staffing', {
    workflow: workflow.id,
    question: { depth, at, data },
    budget,
    insist,
  });
  const marks = useMemo(() => marksOf(answer.value), [answer.value]);
  const inspector = (
    <>
      <Section title="Staffing">
        <p className="hint">
          Can each task of one case be given to someone, so that the engine permits them all at depth {depth}?
        </p>
        <PickField
          label="Workflow"
          options={options}
          value={workflow.id}
          onPick={(id) => select([`workflow:${id}`])}
        />
        <ClockField />
      </Section>
      <Section title="Case data">
        <DataFields
          fields={workflow.fields}
          draft={draft}
          onChange={(next) => useStaffingData.setState({ workflow: workflow.id, draft: next })}
        />
      </Section>
      <Section title="Budget">
        <BudgetFields />
      </Section>
    </>
  );
  const dock = workflow.constraints.length <= MOST_DRAWN && (
    <section className="dock attack-dock" aria-label="The workflow">
      <div className="pictures">
        <NetPicture workflow={workflow} marks={marks} />
      </div>
    </section>
  );
  return (
    <ViewFrame header={tabs} inspector={inspector} dock={dock}>
      <div className="page" tabIndex={0}>
        <Awaited answer={answer}>
          {(result) => <Outcome workflow={workflow} result={result} onInsist={() => setInsist(true)} />}
        </Awaited>
        {answer.value?.verdict === 'unstaffable' && blank.length > 0 && (
          <Note tone="info">
            This case has no value for {listed(blank)}, and a rule that needs one denies. Give one under Case
            data.
          </Note>
        )}
      </div>
    </ViewFrame>
  );
}

function marksOf(result: ExplainedStaffing | undefined): Map<string, Mark> {
  const marks = new Map<string, Mark>();
  for (const id of result?.skipped ?? [])
    marks.set(`transition:${id}`, { className: 'beyond', state: 'left out' });
  for (const id of result?.conflict?.constraints ?? [])
    marks.set(`constraint:${id}`, { className: 'exposed', state: 'in conflict' });
  if (result?.verdict === 'unstaffable' && result.vacancy)
    marks.set(`transition:${result.vacancy.task}`, { className: 'exposed', state: 'nobody may do it' });
  return marks;
}

function Outcome({
  workflow,
  result,
  onInsist,
}: {
  workflow: Workflow;
  result: ExplainedStaffing;
  onInsist: () => void;
}): ReactElement {
  const model = useModel();
  const tasks = (ids: readonly string[]): string =>
    listed(ids.map((id) => `“${nameIn(workflow.transitions, id)}”`));
  const { conflict, indispensable, skipped } = result;
  if (result.verdict === 'unknown') return <Note tone="unsure">Unknown. {capitalised(result.reason)}.</Note>;

  if (result.verdict === 'unstaffable') {
    return (
      <>
        <Note tone="bad">
          <b>{label(workflow)} cannot be staffed.</b>{' '}
          {result.vacancy
            ? `Nobody may do ${tasks([result.vacancy.task])}. ${result.vacancy.reason}`
            : 'Its constraints conflict.'}
          {!result.vacancy && !conflict && (
            <Button onClick={onInsist}>Find the constraints that conflict</Button>
          )}
        </Note>
        {conflict && (
          <section className="card" aria-label="Constraints that conflict">
            <header>
              <div>
                <h2>Constraints that conflict</h2>
                <p className="hint">
                  {conflict.constraints.length === 0
                    ? 'None: the delegations, exclusions or conditions alone leave no plan.'
                    : conflict.constraints.length === 1
                      ? 'With these people, this one alone cannot hold.'
                      : conflict.minimal
                        ? 'With these people they cannot all hold, and without any one of them the rest can.'
                        : 'The budget ran out, so fewer of them may conflict too.'}
                </p>
              </div>
            </header>
            {conflict.constraints.map((id) => {
              const constraint = byId(workflow.constraints, id)!;
              return (
                <button
                  key={id}
                  type="button"
                  className="list-row plain"
                  onClick={() => reveal({ kind: 'constraint', id, workflow: workflow.id })}
                >
                  <b>
                    {constraint.kind === 'at-most'
                      ? `At most ${counted(constraint.users, 'user')}`
                      : CONSTRAINT_KINDS[constraint.kind].name}
                  </b>
                  <span className="cell">{tasks(constraint.tasks)}</span>
                </button>
              );
            })}
          </section>
        )}
      </>
    );
  }

  const needed = indispensable?.users ?? [];
  return (
    <>
      <Note tone="good">
        <b>{label(workflow)} can be staffed.</b>{' '}
        {skipped.length > 0 && `With this case data, the guards leave out ${tasks(skipped)}. `}
        {indispensable?.complete && needed.length === 0 && 'Any one person can be spared.'}
        {!indispensable && <Button onClick={onInsist}>Find who cannot be spared</Button>}
      </Note>
      {(needed.length > 0 || indispensable?.complete === false) && (
        <Note tone="warning">
          {needed.length > 0 && `Every plan needs ${listed(needed.map((id) => nameOf(model, 'user', id)))}. `}
          {!indispensable?.complete &&
            'The budget ran out before everyone was checked for being indispensable.'}
        </Note>
      )}
      <section className="card" aria-label="A plan">
        <header>
          <h2>A plan</h2>
        </header>
        {result.plan.map(([task, user]) => (
          <div key={task} className="list-row plain still plan-row">
            <span className="cell">{nameIn(workflow.transitions, task)}</span>
            <b className="cell">{nameOf(model, 'user', user)}</b>
            <span>
              {needed.includes(user) && <span className="tag warning">Single point of failure</span>}
            </span>
          </div>
        ))}
      </section>
    </>
  );
}
