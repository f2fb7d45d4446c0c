import { Unlink, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { replace, setProperties, update } from '../../model/edits/entities';
import { connect } from '../../model/edits/organisation';
import {
  describeLink,
  hasLink,
  linkRefusal,
  NODE_KINDS,
  parseNodeKey,
  RELATIONS,
  sourcesOf,
  targetsOf,
  type Link,
  type NodeKind,
  type NodeRef,
  type Relation,
} from '../../model/links';
import { find, listOf, without } from '../../model/lookup';
import { COLLECTIONS, type Operation, type Role, type Position, type User } from '../../model/model';
import { parseValue, valueText } from '../../model/values';
import { capitalised, counted, listed } from '../../model/words';
import { removeFromOrganisation } from '../state/deleting';
import { edit, useModel } from '../state/document';
import { lastingKey } from '../state/renames';
import { Button } from '../ui/Button';
import { creatable } from '../ui/create';
import { DirectGrants } from '../ui/DirectGrants';
import { CheckField, TextField, TimeField } from '../ui/fields';
import { KIND_ICONS } from '../ui/icons';
import { DeleteButton, Identity } from '../ui/Identity';
import { Section } from '../ui/layout';
import { ChipsField, listBinding, NamePicker } from '../ui/Picker';
import { linkIn } from './picture';

type Counts = Record<NodeKind, number>;

export function OrganisationInspector({
  selection,
  reach,
}: {
  selection: readonly string[];
  reach?: Counts;
}): ReactElement {
  const model = useModel();
  if (selection.length > 1) {
    return (
      <Section title={`${selection.length} selected`}>
        <p className="hint">
          Drag to move them together, or use the bar under the canvas to copy, duplicate or delete them.
        </p>
      </Section>
    );
  }
  const [node, link] = [parseNodeKey(selection[0] ?? ''), linkIn(selection[0])];
  if (node && find(model, node.kind, node.id))
    return <NodeInspector key={lastingKey(selection[0]!)} node={node} reach={reach} />;
  if (link && hasLink(model, link)) {
    return (
      <Section title="Link">
        <p>{describeLink(model, link)}.</p>
        <Button icon={Unlink} onClick={() => removeFromOrganisation([], [link])}>
          Remove link
        </Button>
      </Section>
    );
  }
  return (
    <>
      <Section title="Model">
        <DirectGrants />
        <TextField
          multiline
          label="Description"
          value={model.description ?? ''}
          onCommit={(text) => edit('Describe model', setProperties({ description: text || undefined }))}
        />
        <TimeField
          label="As of"
          hint="The time that requests and runs start from. Leave it empty for the present."
          value={model.asOf}
          onCommit={(asOf) => edit('Set time', setProperties({ asOf }))}
        />
      </Section>
      <Section title="Drawing">
        <ul className="tips">
          <li>Select a node to light all that it reaches and all that reaches it.</li>
          <li>Drag from a node's + to another node to link them, or to empty space to add the next one.</li>
          <li>Link two positions, or two roles, to make the first inherit from the second.</li>
          <li>
            Double-click to rename. Drag on the background to select several. Scroll, or hold Space and drag,
            to pan.
          </li>
        </ul>
      </Section>
    </>
  );
}

function NodeInspector({ node, reach }: { node: NodeRef; reach?: Counts }): ReactElement {
  const model = useModel();
  const { kind, id } = node;
  const counts = (kinds: readonly NodeKind[]): string =>
    listed(kinds.filter((each) => reach?.[each]).map((each) => counted(reach![each], each)));
  return (
    <>
      <Section title={capitalised(kind)} icon={KIND_ICONS[kind]} tools={<DeleteButton target={node} />}>
        <Identity kind={kind} item={find(model, kind, id)!} />
        <p className="hint reach" aria-busy={!reach}>
          {reach &&
            (counts(NODE_KINDS) ? `On a path with ${counts(NODE_KINDS)}.` : 'Not linked to anything yet.')}
        </p>
        {reach && !counts(NODE_KINDS) && (kind === 'user' || kind === 'operation') && <DirectGrants />}
      </Section>
      <Section title="Links">
        {RELATIONS.filter(({ from }) => from === kind).map((relation) => (
          <LinksField key={relation.to} node={node} relation={relation} outward />
        ))}
        {RELATIONS.filter(({ to }) => to === kind).map((relation) => (
          <LinksField key={relation.from} node={node} relation={relation} outward={false} />
        ))}
      </Section>
      {kind === 'user' && <UserFields user={find(model, kind, id)!} />}
      {kind === 'position' && <PositionFields position={find(model, kind, id)!} />}
      {kind === 'role' && <RoleFields role={find(model, kind, id)!} />}
      {kind === 'operation' && <OperationFields operation={find(model, kind, id)!} />}
    </>
  );
}

function titleOf({ from, to }: Relation, outward: boolean): string {
  if (from === to) return outward ? 'Inherits from' : 'Inherited by';
  if (from === 'user' && to === 'role') return outward ? 'Roles held directly' : 'Held directly by';
  if (outward) return capitalised(COLLECTIONS[to]);
  return from === 'user' ? 'Held by' : from === 'position' ? 'Carried by' : 'Permitted by';
}

function LinksField({
  node,
  relation,
  outward,
}: {
  node: NodeRef;
  relation: Relation;
  outward: boolean;
}): ReactElement {
  const model = useModel();
  const kind = outward ? relation.to : relation.from;
  const link = (id: string): Link =>
    outward ? { from: node, to: { kind, id } } : { from: { kind, id }, to: node };
  return (
    <ChipsField
      label={titleOf(relation, outward)}
      options={listOf(model, kind)}
      values={
        outward ? targetsOf(find(model, node.kind, node.id)!, relation) : sourcesOf(model, relation, node.id)
      }
      refusal={(id) => linkRefusal(model, link(id))}
      other={creatable(kind, (id) => connect(link(id)))}
      onPick={(id) => edit('Connect', connect(link(id)))}
      onRemove={(id) => removeFromOrganisation([], [link(id)])}
    />
  );
}

function UserFields({ user }: { user: User }): ReactElement {
  const { groups } = useModel();
  const change = (patch: Partial<User>): void => edit('Edit user', update('user', user.id, patch));
  const setAttribute = (name: string, value: User['attributes'][string]): void =>
    change({ attributes: { ...user.attributes, [name]: value } });
  return (
    <Section title="Account">
      <CheckField
        label="Disabled"
        checked={user.status === 'disabled'}
        onChange={(off) => change({ status: off ? 'disabled' : 'active' })}
      />
      <ChipsField
        label="Groups"
        options={groups}
        {...listBinding(user.groups, (ids) => change({ groups: ids }))}
        other={creatable('group', (id) =>
          replace('user', user.id, (each) => ({ ...each, groups: [...each.groups, id] })),
        )}
      />
      {Object.entries(user.attributes).map(([name, value]) => (
        <div key={name} className="removable">
          {Array.isArray(value) ? (
            <ChipsField
              free
              label={name}
              options={[]}
              {...listBinding(value, (items) => setAttribute(name, items))}
              other={{
                describe: (text) => `Add “${text}”`,
                pick: (text) => setAttribute(name, [...new Set([...value, text])]),
              }}
            />
          ) : (
            <TextField
              label={name}
              value={valueText(value)}
              onCommit={(text) => {
                const parsed = parseValue(text);
                if ('value' in parsed) setAttribute(name, parsed.value);
              }}
            />
          )}
          <Button
            icon={X}
            label={`Remove ${name}`}
            onClick={() => change({ attributes: without(user.attributes, [name]) })}
          />
        </div>
      ))}
      <div className="row">
        {(['attribute', 'list'] as const).map((shape) => (
          <NamePicker
            key={shape}
            title={`Name of the ${shape}`}
            onName={(name) =>
              Object.hasOwn(user.attributes, name) || setAttribute(name, shape === 'list' ? [] : '')
            }
          >
            Add {shape}
          </NamePicker>
        ))}
      </div>
    </Section>
  );
}

function PositionFields({ position }: { position: Position }): ReactElement {
  return (
    <Section title="Details">
      <TextField
        label="Department"
        value={position.department ?? ''}
        onCommit={(text) =>
          edit('Set department', update('position', position.id, { department: text.trim() || undefined }))
        }
      />
    </Section>
  );
}

function RoleFields({ role }: { role: Role }): ReactElement {
  return (
    <Section title="Details">
      <CheckField
        label="Holders may delegate it at will"
        hint="Attackers who hold it can then lend it to anyone."
        checked={!!role.delegable}
        onChange={(checked) =>
          edit('Edit role', update('role', role.id, { delegable: checked || undefined }))
        }
      />
    </Section>
  );
}

function OperationFields({ operation }: { operation: Operation }): ReactElement {
  const { operations } = useModel();
  return (
    <Section title="Details">
      <ChipsField
        label="Result passes as"
        hint="Operations whose result this one's can be mistaken for, as a signature for an approval."
        options={operations}
        refusal={(id) => (id === operation.id ? 'This is the operation itself.' : undefined)}
        {...listBinding(operation.passesAs, (passesAs) =>
          edit('Edit operation', update('operation', operation.id, { passesAs })),
        )}
      />
    </Section>
  );
}
