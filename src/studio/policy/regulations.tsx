import type { ReactElement } from 'react';
import { update } from '../../model/edits/entities';
import { label } from '../../model/lookup';
import type { Regulation } from '../../model/model';
import { describeScope } from '../../model/regulations';
import { ConditionField } from '../conditions/ConditionField';
import { edit, useModel } from '../state/document';
import { lastingKey } from '../state/renames';
import { useSelected } from '../state/selected';
import { SelectField, TextField } from '../ui/fields';
import { DeleteButton, Identity } from '../ui/Identity';
import { Section } from '../ui/layout';
import { ChipsField, listBinding } from '../ui/Picker';
import { AttachedFields } from '../xacml/AttachedFields';
import { RuleList } from './RuleList';

export function RegulationsPage(): ReactElement {
  const model = useModel();
  return (
    <RuleList
      kind="regulation"
      title="Regulations"
      about="A request is permitted if one of its grants meets every regulation in scope."
      empty="No regulations yet. Add one to limit a right by amount, time or anything else about the request."
      rowHeight={76}
      make={(id) => ({ id, scope: { operations: [], roles: [], executionTypes: [] }, condition: 'true' })}
    >
      {(regulation) => (
        <span className="cell two-lines">
          <b>{label(regulation)}</b>
          <span className="hint">{describeScope(model, regulation.scope)}</span>
          <code>
            {regulation.xacml ? `XACML policy: ${regulation.xacml.files[0]!.name}` : regulation.condition}
          </code>
        </span>
      )}
    </RuleList>
  );
}

export function RegulationInspector(): ReactElement {
  const regulation = useSelected('regulation');
  if (regulation)
    return <RegulationForm key={lastingKey(`regulation:${regulation.id}`)} regulation={regulation} />;
  return (
    <Section title="Layer 4: Regulations">
      <p className="hint">
        A condition that cannot be evaluated, say because the amount is missing, fails. Select a regulation to
        edit it. An XACML policy can be a regulation too: attach one on the XACML tab.
      </p>
    </Section>
  );
}

function RegulationForm({ regulation }: { regulation: Regulation }): ReactElement {
  const model = useModel();
  const { id, scope } = regulation;
  const change = (patch: Partial<Regulation>): void =>
    edit('Edit regulation', update('regulation', id, patch));
  const narrow = (patch: Partial<Regulation['scope']>): void => change({ scope: { ...scope, ...patch } });
  return (
    <>
      <Section title="Regulation" tools={<DeleteButton target={{ kind: 'regulation', id }} />}>
        <Identity kind="regulation" item={regulation} nameLabel="Title" />
        <TextField
          label="Wording"
          placeholder="The rule in the institution's words. A denial quotes it."
          value={regulation.wording ?? ''}
          onCommit={(text) => change({ wording: text.trim() || undefined })}
        />
        {regulation.xacml ? (
          <AttachedFields id={id} attached={regulation.xacml} onChange={(xacml) => change({ xacml })} />
        ) : (
          <ConditionField
            label="Condition"
            source={regulation.condition}
            setting={{ kind: 'regulation' }}
            onCommit={(condition) => change({ condition })}
          />
        )}
      </Section>
      <Section title="Scope">
        <ChipsField
          label="Operations"
          empty="All"
          options={model.operations}
          {...listBinding(scope.operations, (operations) => narrow({ operations }))}
        />
        <ChipsField
          label="Roles"
          empty="Any"
          options={model.roles}
          {...listBinding(scope.roles, (roles) => narrow({ roles }))}
        />
        <SelectField
          label="Execution type"
          value={new Set(scope.executionTypes).size === 1 ? scope.executionTypes[0]! : 'any'}
          options={[
            ['any', 'Own or delegated'],
            ['own', 'Own only'],
            ['delegated', 'Delegated only'],
          ]}
          onChange={(type) => narrow({ executionTypes: type === 'any' ? [] : [type] })}
        />
      </Section>
    </>
  );
}
