import type { ReactElement } from 'react';
import { update } from '../../model/edits/entities';
import { LIMITS } from '../../model/limits';
import { byId } from '../../model/lookup';
import type { Model, Threat } from '../../model/model';
import { ConditionField } from '../conditions/ConditionField';
import { unlessTrivial } from '../conditions/rules';
import { edit, useModel } from '../state/document';
import { SelectField, WholeNumberField } from '../ui/fields';
import { Identity } from '../ui/Identity';
import { Section } from '../ui/layout';
import { ChipsField, listBinding, PickField } from '../ui/Picker';

type Attackers = Threat['attackers'];
type Goal = Threat['goal'];
/** A kind's wording, and a first value of it if the model has the parts for one. */
type Kinds<Value> = [string, Value | undefined][];

const OTHERS = [
  ['working', 'Do their ordinary tasks'],
  ['idle', 'Stand still'],
] as const;

const HOLDERS = [
  ['attacker', 'An attacker'],
  ['anyone', 'Anyone'],
  ['user', 'One user'],
] as const;

function attackerKinds({ roles: [role] }: Model): Kinds<Attackers> {
  return [
    ['An outsider', { kind: 'outsider' }],
    ['Named users', { kind: 'users', users: [] }],
    ['Holders of a role', role && { kind: 'role', role: role.id, count: 1 }],
    ['Any users', { kind: 'any', count: 1 }],
    ['Everyone together', { kind: 'everyone' }],
  ];
}

function lastPlaceOf({ id, places }: Model['workflows'][number]): Goal {
  return { kind: 'place', workflow: id, place: places.at(-1)!.id };
}

function goalKinds({ workflows }: Model): Kinds<Goal> {
  const workflow = workflows.find(({ places }) => places.length > 0);
  return [
    ['Do an operation', { kind: 'operation', operations: [] }],
    ['Pass a result off as an operation’s', { kind: 'pass-off', operations: [] }],
    ['Get a case to a place', workflow && lastPlaceOf(workflow)],
    ['Do several tasks in one case', workflow && { kind: 'tasks', workflow: workflow.id, tasks: [] }],
    ['Have roles held', { kind: 'roles', roles: [], holder: { kind: 'attacker' } }],
  ];
}

function KindField<Value extends { kind: string }>({
  label,
  kinds,
  value,
  onChange,
}: {
  label: string;
  kinds: Kinds<Value>;
  value: Value;
  onChange: (value: Value) => void;
}): ReactElement {
  const options = kinds.flatMap(([text, first]) => (first ? [[first.kind, text] as const] : []));
  return (
    <SelectField
      label={label}
      value={value.kind}
      options={options}
      onChange={(kind) => onChange(kinds.find(([, first]) => first?.kind === kind)![1]!)}
    />
  );
}

export function ThreatForm({ threat }: { threat: Threat }): ReactElement {
  const model = useModel();
  const { attackers, stolen, others, goal, condition = 'true' } = threat;
  const change = (patch: Partial<Threat>): void => edit('Edit threat', update('threat', threat.id, patch));
  return (
    <>
      <Section title="Attackers">
        <div className="pair">
          <KindField
            label="Who"
            kinds={attackerKinds(model)}
            value={attackers}
            onChange={(next) => change({ attackers: next })}
          />
          {'count' in attackers && (
            <WholeNumberField
              label="How many"
              min={1}
              max={LIMITS.users}
              value={attackers.count}
              onCommit={(count) => change({ attackers: { ...attackers, count } })}
            />
          )}
        </div>
        {attackers.kind === 'users' && (
          <ChipsField
            label="Users"
            options={model.users}
            {...listBinding(attackers.users, (users) => change({ attackers: { ...attackers, users } }))}
          />
        )}
        {attackers.kind === 'role' && (
          <PickField
            label="Role"
            options={model.roles}
            value={attackers.role}
            onPick={(role) => change({ attackers: { ...attackers, role } })}
          />
        )}
        {attackers.kind !== 'everyone' && (
          <>
            <ChipsField
              label="Stolen credentials"
              empty="None"
              options={model.users}
              {...listBinding(stolen, (ids) => change({ stolen: ids }))}
            />
            <SelectField
              label="Other users"
              value={others}
              options={OTHERS}
              onChange={(next) => change({ others: next })}
            />
          </>
        )}
      </Section>
      <Section title="Goal">
        <KindField
          label="They want to"
          kinds={goalKinds(model)}
          value={goal}
          onChange={(next) => change({ goal: next })}
        />
        <GoalFields goal={goal} onChange={(next) => change({ goal: next })} />
        <ConditionField
          label="Only when"
          source={condition}
          setting={{ kind: 'regulation' }}
          onCommit={(text) => change({ condition: unlessTrivial(text) })}
        />
      </Section>
      <Section title="Name">
        <Identity kind="threat" item={threat} />
      </Section>
    </>
  );
}

function GoalFields({ goal, onChange }: { goal: Goal; onChange: (goal: Goal) => void }): ReactElement {
  const { operations, roles, users, workflows } = useModel();
  if ('operations' in goal)
    return (
      <ChipsField
        label="Operations"
        empty="Any"
        options={operations}
        {...listBinding(goal.operations, (ids) => onChange({ ...goal, operations: ids }))}
      />
    );
  if (goal.kind === 'roles') {
    const { holder } = goal;
    return (
      <>
        <ChipsField
          label="All of these roles"
          options={roles}
          {...listBinding(goal.roles, (ids) => onChange({ ...goal, roles: ids }))}
        />
        <div className="pair">
          <SelectField
            label="Held by"
            value={holder.kind}
            options={HOLDERS.filter(([kind]) => kind !== 'user' || users.length > 0)}
            onChange={(kind) =>
              onChange({ ...goal, holder: kind === 'user' ? { kind, id: users[0]!.id } : { kind } })
            }
          />
          {holder.kind === 'user' && (
            <PickField
              label="Holder"
              options={users}
              value={holder.id}
              onPick={(id) => onChange({ ...goal, holder: { kind: 'user', id } })}
            />
          )}
        </div>
      </>
    );
  }
  const { places = [], transitions = [] } = byId(workflows, goal.workflow) ?? {};
  const pickWorkflow = (id: string): void =>
    onChange(
      goal.kind === 'place' ? lastPlaceOf(byId(workflows, id)!) : { ...goal, workflow: id, tasks: [] },
    );
  return (
    <>
      <PickField
        label="Workflow"
        options={workflows.filter((each) => each.places.length > 0)}
        value={goal.workflow}
        onPick={pickWorkflow}
      />
      {goal.kind === 'place' ? (
        <PickField
          label="Place"
          options={places}
          value={goal.place}
          onPick={(place) => onChange({ ...goal, place })}
        />
      ) : (
        <ChipsField
          label="All of these tasks"
          options={transitions}
          {...listBinding(goal.tasks, (tasks) => onChange({ ...goal, tasks }))}
        />
      )}
    </>
  );
}
