import type { ReactElement } from 'react';
import { update } from '../../model/edits/entities';
import { label, nameOf } from '../../model/lookup';
import type { Model, ViewGrant } from '../../model/model';
import { GRANT, permissionsIn, READ } from '../../model/profiles';
import { describeTime } from '../../model/time';
import { listed } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { RuleList } from '../policy/RuleList';
import { useClock } from '../state/clock';
import { edit, useModel } from '../state/document';
import { lastingKey } from '../state/renames';
import { useSelected } from '../state/selected';
import { TimeField } from '../ui/fields';
import { DeleteButton, Identity } from '../ui/Identity';
import { Note, Section } from '../ui/layout';
import { ChipsField, listBinding, PickField } from '../ui/Picker';
import { asOptions, PrincipalFields } from './handler-fields';

function describeGrant(model: Model, { from, to, resource, permissions }: ViewGrant): string {
  const receivers = listed([...to.users.map((id) => nameOf(model, 'user', id)), ...to.outsiders], 'and', 3);
  const what = `${listed(permissions) || 'nothing'} on ${nameOf(model, 'resource', resource)}`;
  return `${nameOf(model, 'user', from)} gives ${what} to ${receivers || 'nobody'}`;
}

export function GrantsPage(): ReactElement {
  const model = useModel();
  const { value: faults, stale } = useAnswer('grantFaults', useClock());
  const [user] = model.users;
  const resource =
    model.filters.find(({ permission }) => permission === GRANT)?.resource ?? model.resources[0]?.id;
  return (
    <RuleList
      kind="grant"
      title="Grants"
      about="A holder of “grant” gives some of their own views to named principals."
      empty="No grants yet. Add one to show a view to a colleague or an outsider."
      rowHeight={56}
      make={
        user && resource !== undefined
          ? (id) => ({
              id,
              from: user.id,
              to: { users: [], outsiders: [] },
              resource,
              permissions: [READ],
              roles: [],
            })
          : `Add a ${resource === undefined ? 'resource' : 'user'} first.`
      }
    >
      {(grant) => (
        <>
          <span className="cell two-lines">
            <b>{label(grant)}</b>
            <span className="hint">{describeGrant(model, grant)}</span>
          </span>
          {faults && (
            <span className={`tag ${faults.has(grant.id) ? 'warning' : 'good'}`} aria-busy={stale}>
              {faults.has(grant.id) ? 'Not in force' : 'In force'}
            </span>
          )}
        </>
      )}
    </RuleList>
  );
}

export function GrantInspector(): ReactElement {
  const grant = useSelected('grant');
  if (grant) return <GrantForm key={lastingKey(`grant:${grant.id}`)} grant={grant} />;
  return (
    <Section title="Grants">
      <p className="hint">
        The giver needs a role with a filter whose permission is “grant”. A grant never shows more than the
        giver sees, cannot be passed on, and dies with the giver’s right. Select a grant to edit it.
      </p>
    </Section>
  );
}

function GrantForm({ grant }: { grant: ViewGrant }): ReactElement {
  const [model, at] = [useModel(), useClock()];
  const { id } = grant;
  const { value: faults, stale } = useAnswer('grantFaults', at);
  const change = (patch: Partial<ViewGrant>): void => edit('Edit grant', update('grant', id, patch));
  return (
    <>
      <Section title="Grant" tools={<DeleteButton target={{ kind: 'grant', id }} />}>
        <Identity kind="grant" item={grant} />
        <div className="pair">
          <PickField
            label="Giver"
            options={model.users}
            value={grant.from}
            onPick={(from) => change({ from })}
          />
          <PickField
            label="Resource"
            options={model.resources}
            value={grant.resource}
            onPick={(resource) => change({ resource })}
          />
          <TimeField label="Starts" value={grant.start} onCommit={(start) => change({ start })} />
          <TimeField label="Ends" value={grant.end} onCommit={(end) => change({ end })} />
        </div>
        <ChipsField
          label="Permissions"
          empty="None"
          options={asOptions(permissionsIn(model, grant.resource).filter((each) => each !== GRANT))}
          {...listBinding(grant.permissions, (permissions) => change({ permissions }))}
        />
        <ChipsField
          label="Views of these roles"
          empty="All of the giver’s"
          options={model.roles}
          {...listBinding(grant.roles, (roles) => change({ roles }))}
        />
        {faults?.has(id) && (
          <Note tone="warning" stale={stale}>
            Not in force at {describeTime(at)}: {faults.get(id)}.
          </Note>
        )}
      </Section>
      <Section title="Given to">
        <PrincipalFields value={grant.to} onChange={(to) => change({ to })} />
      </Section>
    </>
  );
}
