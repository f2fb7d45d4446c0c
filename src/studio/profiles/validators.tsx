import type { ReactElement } from 'react';
import { update } from '../../model/edits/entities';
import type { AccessValidator } from '../../model/model';
import { describeHandler, permissionsIn, WRITE } from '../../model/profiles';
import { RuleList } from '../policy/RuleList';
import { edit, useModel } from '../state/document';
import { lastingKey } from '../state/renames';
import { useSelected } from '../state/selected';
import { TextField } from '../ui/fields';
import { DeleteButton } from '../ui/Identity';
import { Section } from '../ui/layout';
import { PickField } from '../ui/Picker';
import { asOptions, HandlerFields, HandlerRow, missingEnds } from './handler-fields';

export function ValidatorsPage(): ReactElement {
  const model = useModel();
  const make = (id: string): AccessValidator => {
    const view = model.filters.find(({ permission }) => permission === WRITE) ?? model.filters[0];
    return {
      id,
      role: view?.role ?? model.roles[0]!.id,
      resource: view?.resource ?? model.resources[0]!.id,
      permission: view?.permission ?? WRITE,
      handler: 'satisfies',
      parameters: { condition: 'true' },
    };
  };
  return (
    <RuleList
      kind="validator"
      title="Access validators"
      about="A validator checks what a role does with its view."
      empty="No validators yet. Add one to limit the values that a role may write."
      rowHeight={56}
      make={missingEnds(model) ?? make}
    >
      {(validator) => <HandlerRow item={validator} text={describeHandler('validator', validator)} />}
    </RuleList>
  );
}

export function ValidatorInspector(): ReactElement {
  const validator = useSelected('validator');
  if (validator) return <ValidatorForm key={lastingKey(`validator:${validator.id}`)} validator={validator} />;
  return (
    <Section title="Access validators">
      <p className="hint">
        Its hint is shown before an action, and its exception after one that it denies. It binds the view of
        its own role, not those of the principal’s other roles. Select a validator to edit it.
      </p>
    </Section>
  );
}

function ValidatorForm({ validator }: { validator: AccessValidator }): ReactElement {
  const model = useModel();
  const { id } = validator;
  const change = (patch: Partial<AccessValidator>): void =>
    edit('Edit validator', update('validator', id, patch));
  return (
    <>
      <Section title="Access validator" tools={<DeleteButton target={{ kind: 'validator', id }} />}>
        <HandlerFields kind="validator" item={validator} onChange={change}>
          <PickField
            label="Permission"
            options={[{ id: '', name: 'Any' }, ...asOptions(permissionsIn(model, validator.resource))]}
            value={validator.permission ?? ''}
            onPick={(permission) => change({ permission: permission || undefined })}
          />
        </HandlerFields>
      </Section>
      <Section title="Messages">
        <TextField
          label="Hint"
          placeholder="Shown before an action"
          value={validator.hint ?? ''}
          onCommit={(text) => change({ hint: text.trim() || undefined })}
        />
        <TextField
          label="Exception"
          placeholder="Shown when an action is denied"
          value={validator.exception ?? ''}
          onCommit={(text) => change({ exception: text.trim() || undefined })}
        />
      </Section>
    </>
  );
}
