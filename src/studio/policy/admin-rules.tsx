import type { ReactElement } from 'react';
import { update } from '../../model/edits/entities';
import type { AdminRule } from '../../model/model';
import { describeAdminRule } from '../../model/threats';
import { edit, useModel } from '../state/document';
import { SelectField } from '../ui/fields';
import { DeleteButton } from '../ui/Identity';
import { Section } from '../ui/layout';
import { ChipsField, listBinding, PickField } from '../ui/Picker';
import { RuleList } from './RuleList';

const ACTIONS = [
  ['give', 'Give'],
  ['take', 'Take away'],
] as const;

export function AdminRules(): ReactElement {
  const model = useModel();
  const [first, second = first] = model.roles;
  return (
    <RuleList
      kind="rule"
      title="Administrative rules"
      about="Who may give a role or take it away. Attackers use these rules to escalate."
      empty="Nobody can give or take a role."
      make={
        first && second
          ? (id) => ({ id, admin: first.id, action: 'give', role: second.id, holds: [], lacks: [] })
          : 'A rule needs a role. Draw one in Organisation first.'
      }
    >
      {(rule) => <span className="cell">{describeAdminRule(model, rule)}</span>}
    </RuleList>
  );
}

export function AdminRuleForm({ rule }: { rule: AdminRule }): ReactElement {
  const { roles } = useModel();
  const change = (patch: Partial<AdminRule>): void => edit('Edit rule', update('rule', rule.id, patch));
  const clash =
    (others: readonly string[]) =>
    (id: string): string | undefined =>
      others.includes(id) ? 'Nobody can both hold and lack a role.' : undefined;
  return (
    <Section title="Administrative rule" tools={<DeleteButton target={{ kind: 'rule', id: rule.id }} />}>
      <PickField
        label="A holder of"
        options={roles}
        value={rule.admin}
        onPick={(admin) => change({ admin })}
      />
      <div className="pair">
        <SelectField
          label="May"
          value={rule.action}
          options={ACTIONS}
          onChange={(action) => change({ action })}
        />
        <PickField label="The role" options={roles} value={rule.role} onPick={(role) => change({ role })} />
      </div>
      <ChipsField
        label="If the user holds all of"
        empty="No role is needed"
        options={roles}
        refusal={clash(rule.lacks)}
        {...listBinding(rule.holds, (holds) => change({ holds }))}
      />
      <ChipsField
        label="And holds none of"
        empty="No role stands in the way"
        options={roles}
        refusal={clash(rule.holds)}
        {...listBinding(rule.lacks, (lacks) => change({ lacks }))}
      />
    </Section>
  );
}
