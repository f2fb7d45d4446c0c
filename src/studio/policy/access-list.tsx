import { UsersRound } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { replace, update } from '../../model/edits/entities';
import type { Edit } from '../../model/history';
import { nodeKey } from '../../model/links';
import { label, listOf, nameOf } from '../../model/lookup';
import { BLANK, type AccessEntry, type Group } from '../../model/model';
import { listed } from '../../model/words';
import { edit, useModel } from '../state/document';
import { idIn } from '../state/location';
import { lastingKey } from '../state/renames';
import { useSelected } from '../state/selected';
import { creatable } from '../ui/create';
import { CheckField } from '../ui/fields';
import { KIND_ICONS } from '../ui/icons';
import { DeleteButton, Identity } from '../ui/Identity';
import { Section, ToneIcon } from '../ui/layout';
import { ChipsField, PickField } from '../ui/Picker';
import { Segmented } from '../ui/Segmented';
import { RuleList } from './RuleList';

export function AccessListPage(): ReactElement {
  const model = useModel();
  const [user, operation] = [model.users[0], model.operations[0]];
  return (
    <>
      <RuleList
        kind="entry"
        title="Access list"
        about="A matching deny is final. Otherwise a matching permit is a grant."
        empty="The list is empty, so depth 2 denies everything. Add an entry to permit or deny an operation."
        make={
          user && operation
            ? (id) => ({
                id,
                subject: { kind: 'user', id: user.id },
                operation: operation.id,
                effect: 'permit',
                standIn: false,
              })
            : 'An entry needs a user and an operation. Draw them in Organisation first.'
        }
      >
        {({ subject, effect, standIn, ...entry }) => {
          const Icon = subject.kind === 'group' ? UsersRound : KIND_ICONS.user;
          return (
            <>
              <span className="cell fixed">
                <ToneIcon tone={effect === 'permit' ? 'good' : 'bad'} />{' '}
                {effect === 'permit' ? 'Permit' : 'Deny'}
              </span>
              <span className="cell">
                <Icon size={14} aria-label={subject.kind} />{' '}
                <span>{nameOf(model, subject.kind, subject.id)}</span>
              </span>
              <span className="cell">
                <KIND_ICONS.operation size={14} aria-hidden />{' '}
                <span>{nameOf(model, 'operation', entry.operation)}</span>
              </span>
              <span className="cell fixed end">{standIn && <span className="tag">Stand-in</span>}</span>
            </>
          );
        }}
      </RuleList>
      <RuleList
        kind="group"
        title="Groups"
        about="An entry for a group matches all its members."
        empty="No groups yet."
        make={BLANK.group}
      >
        {(group) => (
          <>
            <span className="cell">
              <UsersRound size={14} aria-hidden /> <span>{label(group)}</span>
            </span>
            <span className="cell wide hint">
              <span>
                {listed(model.users.filter(({ groups }) => groups.includes(group.id)).map(label), 'and', 4) ||
                  'No members'}
              </span>
            </span>
          </>
        )}
      </RuleList>
    </>
  );
}

export function AccessListInspector(): ReactElement {
  const [entry, group] = [useSelected('entry'), useSelected('group')];
  if (entry) return <EntryForm key={entry.id} entry={entry} />;
  if (group) return <GroupForm key={lastingKey(`group:${group.id}`)} group={group} />;
  return (
    <Section title="Layer 2: Access list">
      <p className="hint">
        With no matching entry, depth 2 denies, and deeper depths ask the roles. Select an entry or a group to
        edit it.
      </p>
    </Section>
  );
}

function EntryForm({ entry }: { entry: AccessEntry }): ReactElement {
  const model = useModel();
  const change = (patch: Partial<AccessEntry>): void => edit('Edit entry', update('entry', entry.id, patch));
  const subjects = useMemo(
    () =>
      (['group', 'user'] as const).flatMap((kind) =>
        listOf(model, kind).map((item) => ({
          id: nodeKey({ kind, id: item.id }),
          name: label(item),
          detail: kind,
        })),
      ),
    [model],
  );
  return (
    <Section title="Entry" tools={<DeleteButton target={{ kind: 'entry', id: entry.id }} />}>
      <Segmented
        label="Effect"
        value={entry.effect}
        onChange={(effect) => change({ effect })}
        options={[
          { value: 'permit', content: 'Permit' },
          { value: 'deny', content: 'Deny' },
        ]}
      />
      <PickField
        label="User or group"
        options={subjects}
        value={nodeKey(entry.subject)}
        onPick={(key) => {
          const kind = idIn(key, 'user') === undefined ? 'group' : 'user';
          change({ subject: { kind, id: idIn(key, kind)! } });
        }}
      />
      <PickField
        label="Operation"
        options={model.operations}
        value={entry.operation}
        onPick={(operation) => change({ operation })}
        other={creatable('operation', (operation) => update('entry', entry.id, { operation }))}
      />
      <CheckField
        label="Stand-in"
        hint="It does the job of roles until roles are enforced, and is ignored from depth 3."
        checked={entry.standIn}
        onChange={(standIn) => change({ standIn })}
      />
    </Section>
  );
}

function GroupForm({ group }: { group: Group }): ReactElement {
  const { users } = useModel();
  const membership = (user: string, member: boolean): Edit =>
    replace('user', user, (each) => ({
      ...each,
      groups: [...each.groups.filter((id) => id !== group.id), ...(member ? [group.id] : [])],
    }));
  return (
    <Section
      title="Group"
      icon={UsersRound}
      tools={<DeleteButton target={{ kind: 'group', id: group.id }} />}
    >
      <Identity kind="group" item={group} />
      <ChipsField
        label="Members"
        options={users}
        values={users.filter(({ groups }) => groups.includes(group.id)).map(({ id }) => id)}
        onPick={(id) => edit('Add member', membership(id, true))}
        onRemove={(id) => edit('Remove member', membership(id, false))}
      />
    </Section>
  );
}
