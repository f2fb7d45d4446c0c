import type { ReactElement } from 'react';
import { addPart, changeFieldId, updatePart } from '../../model/edits/workflow';
import { update } from '../../model/edits/entities';
import { slug } from '../../model/ids';
import { byId, listOf } from '../../model/lookup';
import type { Field, Workflow } from '../../model/model';
import { describeValue, kindNamedBy, parseValue } from '../../model/values';
import { capitalised } from '../../model/words';
import { edit, useModel } from '../state/document';
import { select } from '../state/location';
import { CheckField, SelectField, TextField } from '../ui/fields';
import { IdentityFields } from '../ui/Identity';
import { ChipsField, listBinding, PickField } from '../ui/Picker';
import { PartSection } from './PartSection';

export const FIELD_TYPES = [
  ['number', 'Number'],
  ['text', 'Text'],
  ['choice', 'Choice'],
  ['yes-no', 'Yes or no'],
  ['time', 'Time'],
  ['user', 'A user'],
  ['position', 'A position'],
  ['role', 'A role'],
] as const;

export function addField(workflow: Workflow, name: string): void {
  // Conditions name a field by its id, and CEL would read a hyphen as a minus.
  const stem = slug(name).replaceAll('-', '_') || 'field';
  let id = stem;
  for (let number = 2; byId(workflow.fields, id); number++) id = `${stem}_${number}`;
  edit(
    'Add field',
    addPart(workflow.id, 'field', { id, ...(name !== id && { name }), type: 'number', options: [] }),
  );
  select([`field:${id}`]);
}

export function FieldForm({ workflow, part }: { workflow: Workflow; part: Field }): ReactElement {
  const change = (patch: Partial<Field>): void =>
    edit('Edit field', updatePart(workflow.id, 'field', part.id, patch));
  const [model, kind] = [useModel(), kindNamedBy(part)];
  const target = { kind: 'field', id: part.id } as const;
  return (
    <PartSection workflow={workflow} target={target} title="Case data">
      <IdentityFields
        item={part}
        isTaken={(id) => !!byId(workflow.fields, id)}
        onName={(name) => change({ name: name.trim() || undefined })}
        onId={(id) => edit('Change id', changeFieldId(workflow.id, part.id, id))}
      />
      <SelectField
        label="Type"
        value={part.type}
        options={FIELD_TYPES}
        onChange={(type) => change({ type, sample: undefined })}
      />
      {part.type === 'choice' && (
        <ChipsField
          free
          label="Options"
          options={[]}
          {...listBinding(part.options, (options) => change({ options }))}
          other={{
            describe: (text) => `Add “${text}”`,
            pick: (text) => change({ options: [...new Set([...part.options, text])] }),
          }}
        />
      )}
      <CheckField
        label="Names the resource in the execution list"
        checked={workflow.resource === part.id}
        onChange={(on) =>
          edit('Edit field', update('workflow', workflow.id, { resource: on ? part.id : undefined }))
        }
      />
      {kind ? (
        <PickField
          label="Sample value"
          options={listOf(model, kind)}
          value={part.sample?.toString()}
          onPick={(sample) => change({ sample })}
        />
      ) : (
        <TextField
          label="Sample value"
          hint="What a new run starts with. A request that lacks the value does not get it."
          value={part.sample === undefined ? '' : describeValue(part.sample)}
          check={(text) => {
            const parsed = parseValue(text, part);
            return text !== '' && 'error' in parsed ? `${capitalised(parsed.error)}.` : undefined;
          }}
          onCommit={(text) => {
            const parsed = parseValue(text, part);
            change({ sample: text !== '' && 'value' in parsed ? parsed.value : undefined });
          }}
        />
      )}
    </PartSection>
  );
}
