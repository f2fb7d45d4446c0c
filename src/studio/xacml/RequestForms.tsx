import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Request, TaskContext } from '../../engine/decision/request';
import type { Designation } from '../../engine/xacml/status';
import { label } from '../../model/lookup';
import { groupBy } from '../../model/memo';
import type { Model } from '../../model/model';
import { capitalised } from '../../model/words';
import { changeRequest, type useRequest } from '../decide/request';
import { useModel } from '../state/document';
import { pairKey } from '../state/location';
import { Button } from '../ui/Button';
import { LiveField, SelectField } from '../ui/fields';
import { PickField } from '../ui/Picker';
import { ActorFields, ClockField, DataFields } from '../ui/request-fields';
import { useBench, type DraftValue } from './bench';

/** The tasks that are bound to an operation, each with the instance that a request for it is made in. */
export function tasksOf(
  { workflows }: Model,
  { operation }: Request,
): { key: string; title: string; context: Omit<TaskContext, 'history'> }[] {
  return workflows.flatMap((workflow) =>
    workflow.transitions
      .filter((each) => each.operation === operation)
      .map((task) => ({
        key: pairKey('task', workflow.id, task.id),
        title: `${label(workflow)}: ${label(task)}`,
        context: { workflow: workflow.id, task: task.id, constraints: workflow.constraints },
      })),
  );
}

/** The request that Decide shows, with an instance to make it in. */
export function ModelRequest({
  request,
  fields,
  data,
}: NonNullable<ReturnType<typeof useRequest>>): ReactElement {
  const [model, { task, history }] = [useModel(), useBench()];
  const { user, operation, credentials } = request;
  const change: typeof changeRequest = (patch) => changeRequest({ user, operation, ...patch });
  const tasks = tasksOf(model, request);
  const chosen = tasks.find(({ key }) => key === task);
  const earlier = model.workflows
    .find(({ id }) => id === chosen?.context.workflow)
    ?.transitions.filter((each) => each.operation !== undefined);
  const setHistory = (next: typeof history): void => useBench.setState({ history: next });
  return (
    <>
      <ActorFields user={user} credentials={credentials} onChange={change} />
      <PickField
        label="Operation"
        options={model.operations}
        value={operation}
        onPick={(id) => change({ operation: id })}
      />
      <ClockField />
      <DataFields fields={fields} draft={data} onChange={(next) => change({ data: next })} />
      {tasks.length > 0 && (
        <SelectField
          label="In an instance of"
          value={chosen?.key ?? ''}
          options={[['', 'No workflow'], ...tasks.map(({ key, title }) => [key, title] as const)]}
          onChange={(key) => useBench.setState({ task: key, history: [] })}
        />
      )}
      {earlier &&
        history.map((done, index) => (
          <div key={index} className="removable">
            <div className="pair">
              <PickField
                label="Done before"
                options={earlier}
                value={done.task}
                onPick={(id) => setHistory(history.with(index, { ...done, task: id }))}
              />
              <PickField
                label="By"
                options={model.users}
                value={done.user}
                onPick={(id) => setHistory(history.with(index, { ...done, user: id }))}
              />
            </div>
            <Button
              icon={X}
              label={`Remove earlier task ${index + 1}`}
              onClick={() => setHistory(history.toSpliced(index, 1))}
            />
          </div>
        ))}
      {earlier && (
        <Button
          icon={Plus}
          look="quiet"
          className="inline"
          onClick={() => setHistory([...history, { task: earlier[0]!.id, user, givers: [], roles: [] }])}
        >
          Add an earlier task
        </Button>
      )}
    </>
  );
}

const EXAMPLES = new Map(
  Object.entries({
    boolean: 'true',
    date: '2026-07-05',
    time: '09:30:00Z',
    dateTime: '2026-07-05T09:30:00Z',
    dayTimeDuration: 'P1DT2H',
    yearMonthDuration: 'P1Y6M',
    x500Name: 'cn=Ann,o=Bank',
    rfc822Name: 'ann@example.org',
  }),
);

export const lastPart = (id: string): string => id.split(/[:/#]/).at(-1) || id;
const keyOf = ({ category, id, type, issuer }: Designation): string =>
  JSON.stringify([category, id, type, issuer]);

/** A field for each attribute that the policy asks for, or that the request has. */
export function AttributeRequest({
  asksFor,
  values,
}: {
  asksFor: readonly Designation[];
  values: DraftValue[];
}): ReactElement {
  const set = (next: DraftValue[]): void => useBench.setState({ values: next });
  const given = groupBy(values, keyOf);
  const all = [...new Map([...asksFor, ...values].map((each) => [keyOf(each), each])).values()];
  if (all.length === 0) return <p className="hint">The policy asks for no attribute.</p>;
  return (
    <>
      {[...groupBy(all, ({ category }) => category)].map(([category, members]) => (
        <fieldset key={category} className="attributes">
          <legend title={category}>{capitalised(lastPart(category).replaceAll('-', ' '))}</legend>
          {members.map((member) => {
            const blank = { ...member, text: '', blank: true };
            const name = member.id.startsWith('urn:fourfold:')
              ? member.id.split(':').slice(-2).join(':')
              : lastPart(member.id);
            const title = `${name} (${lastPart(member.type)}${member.issuer === undefined ? '' : `, from ${member.issuer}`})`;
            const bag = given.get(keyOf(member)) ?? [blank];
            return bag.map((value, index) => (
              <div key={`${keyOf(member)} ${index}`} className="removable" title={member.id}>
                <LiveField
                  label={index === 0 ? title : `${title}, value ${index + 1}`}
                  bare={index > 0}
                  value={value.text}
                  placeholder={
                    EXAMPLES.has(member.type) ? `Not given. Like ${EXAMPLES.get(member.type)}` : 'Not given'
                  }
                  onChange={(text) => {
                    const typed = { ...value, text, blank: text === '' };
                    set(
                      value === blank
                        ? [...values, typed]
                        : values.map((each) => (each === value ? typed : each)),
                    );
                  }}
                />
                {index === 0 ? (
                  <Button
                    icon={Plus}
                    label={`Add a value to ${name}`}
                    disabled={value === blank}
                    onClick={() => set([...values, blank])}
                  />
                ) : (
                  <Button
                    icon={X}
                    label={`Remove value ${index + 1} of ${name}`}
                    onClick={() => set(values.filter((each) => each !== value))}
                  />
                )}
              </div>
            ));
          })}
        </fieldset>
      ))}
    </>
  );
}
