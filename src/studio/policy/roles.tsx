import { ArrowRight, Ban } from 'lucide-react';
import type { ReactElement } from 'react';
import { update } from '../../model/edits/entities';
import { label, nameOf } from '../../model/lookup';
import type { Delegation, Exclusion } from '../../model/model';
import { describeTime, isoTime, parseTime } from '../../model/time';
import { counted, listed } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { useClock } from '../state/clock';
import { edit, useModel } from '../state/document';
import { destination, go } from '../state/location';
import { lastingKey } from '../state/renames';
import { useSelected } from '../state/selected';
import { Button } from '../ui/Button';
import { DelegationTimeline } from '../ui/DelegationTimeline';
import { CheckField, SelectField, TimeField } from '../ui/fields';
import { DeleteButton, Identity } from '../ui/Identity';
import { Section } from '../ui/layout';
import { ChipsField, listBinding, PickField } from '../ui/Picker';
import { AdminRuleForm, AdminRules } from './admin-rules';
import { RuleList } from './RuleList';

const EXCLUSION_KINDS = [
  ['static', 'Nobody may hold two'],
  ['dynamic', 'Nobody may use two in one instance'],
] as const;

function interval({ start, end }: Delegation): string {
  const [from, to] = [start, end].map((time) => time && describeTime(parseTime(time)!));
  return from && to
    ? `${from} to ${to}`
    : from
      ? `from ${from}`
      : to
        ? `until ${to}`
        : 'with no limit in time';
}

export function RolesPage(): ReactElement {
  const [model, at] = [useModel(), useClock()];
  const states = useAnswer('delegationStates', at).value;
  const [[from, to], [role]] = [model.users, model.roles];
  return (
    <>
      <section className="card" aria-label="Roles">
        <header>
          <div>
            <h2>Roles</h2>
            <p className="hint">
              Every path from a user to an operation is a grant. The model has{' '}
              {counted(model.roles.length, 'role')} and {counted(model.positions.length, 'position')}.
            </p>
          </div>
          <Button icon={ArrowRight} onClick={() => go(destination('organisation'))}>
            Draw them
          </Button>
        </header>
      </section>
      <RuleList
        kind="delegation"
        title="Delegations"
        about={`One user lends a role to another for a time. The state shown is for ${describeTime(at)}.`}
        empty="Nobody has delegated a role."
        rowHeight={54}
        make={
          from && to && role
            ? (id) => ({ id, from: from.id, to: to.id, role: role.id, passOn: false })
            : 'A delegation needs two users and a role. Draw them in Organisation first.'
        }
      >
        {(delegation) => (
          <>
            <span className="cell two-lines">
              <span>
                <b>{nameOf(model, 'user', delegation.from)}</b> lends{' '}
                <b>{nameOf(model, 'role', delegation.role)}</b> to{' '}
                <b>{nameOf(model, 'user', delegation.to)}</b>
              </span>
              <span className="hint">
                {interval(delegation)}
                {delegation.passOn && ', may be passed on'}
                {delegation.revokedAt && ', revoked'}
              </span>
            </span>
            {states?.has(delegation.id) && (
              <span className={`tag ${states.get(delegation.id) === 'In force' ? 'good' : ''}`}>
                {states.get(delegation.id)}
              </span>
            )}
          </>
        )}
      </RuleList>
      {model.delegations.length > 0 && (
        <section className="card" aria-label="Delegations in time">
          <DelegationTimeline
            at={at}
            onRevoke={(id) => edit('Revoke delegation', update('delegation', id, { revokedAt: isoTime(at) }))}
          />
        </section>
      )}
      <RuleList
        kind="exclusion"
        title="Exclusive roles"
        about="Roles that one person may not combine."
        empty="Any roles may be combined."
        rowHeight={54}
        make={
          model.roles.length > 1
            ? (id) => ({ id, kind: 'static', roles: [] })
            : 'An exclusion needs two roles. Draw them in Organisation first.'
        }
      >
        {(exclusion) => (
          <span className="cell two-lines">
            <b>{label(exclusion)}</b>
            <span className="hint">
              {EXCLUSION_KINDS.find(([kind]) => kind === exclusion.kind)![1]}:{' '}
              {listed(exclusion.roles.map((id) => nameOf(model, 'role', id))) || 'no roles chosen'}
            </span>
          </span>
        )}
      </RuleList>
      <AdminRules />
    </>
  );
}

export function RolesInspector(): ReactElement {
  const [delegation, exclusion, rule] = [
    useSelected('delegation'),
    useSelected('exclusion'),
    useSelected('rule'),
  ];
  if (rule) return <AdminRuleForm key={rule.id} rule={rule} />;
  if (delegation) return <DelegationForm key={delegation.id} delegation={delegation} />;
  if (exclusion) return <ExclusionForm key={lastingKey(`exclusion:${exclusion.id}`)} exclusion={exclusion} />;
  return (
    <Section title="Layer 3: Roles">
      <p className="hint">
        A delegation dies when it ends, when it is revoked, and when its giver loses the role. Select a
        delegation, an exclusion or a rule to edit it.
      </p>
    </Section>
  );
}

function DelegationForm({ delegation }: { delegation: Delegation }): ReactElement {
  const [{ users, roles }, at] = [useModel(), useClock()];
  const change = (patch: Partial<Delegation>): void =>
    edit('Edit delegation', update('delegation', delegation.id, patch));
  return (
    <Section title="Delegation" tools={<DeleteButton target={{ kind: 'delegation', id: delegation.id }} />}>
      <div className="pair">
        <PickField label="From" options={users} value={delegation.from} onPick={(from) => change({ from })} />
        <PickField label="To" options={users} value={delegation.to} onPick={(to) => change({ to })} />
      </div>
      <PickField label="Role" options={roles} value={delegation.role} onPick={(role) => change({ role })} />
      <div className="pair">
        <TimeField label="Starts" value={delegation.start} onCommit={(start) => change({ start })} />
        <TimeField label="Ends just before" value={delegation.end} onCommit={(end) => change({ end })} />
      </div>
      <CheckField
        label="May be passed on"
        checked={delegation.passOn}
        onChange={(passOn) => change({ passOn })}
      />
      {delegation.revokedAt === undefined ? (
        <Button
          icon={Ban}
          onClick={() =>
            edit('Revoke delegation', update('delegation', delegation.id, { revokedAt: isoTime(at) }))
          }
        >
          Revoke as of {describeTime(at)}
        </Button>
      ) : (
        <>
          <TimeField
            label="Revoked at"
            value={delegation.revokedAt}
            onCommit={(revokedAt) => change({ revokedAt })}
          />
          <Button onClick={() => change({ revokedAt: undefined })}>Withdraw the revocation</Button>
        </>
      )}
    </Section>
  );
}

function ExclusionForm({ exclusion }: { exclusion: Exclusion }): ReactElement {
  const { roles } = useModel();
  const change = (patch: Partial<Exclusion>): void =>
    edit('Edit exclusion', update('exclusion', exclusion.id, patch));
  return (
    <Section
      title="Exclusive roles"
      tools={<DeleteButton target={{ kind: 'exclusion', id: exclusion.id }} />}
    >
      <Identity kind="exclusion" item={exclusion} />
      <SelectField
        label="Rule"
        value={exclusion.kind}
        options={EXCLUSION_KINDS}
        onChange={(kind) => change({ kind })}
      />
      <ChipsField
        label="Roles"
        hint={exclusion.kind === 'static' ? 'Someone who holds two of these may use neither.' : undefined}
        options={roles}
        {...listBinding(exclusion.roles, (ids) => change({ roles: ids }))}
      />
    </Section>
  );
}
