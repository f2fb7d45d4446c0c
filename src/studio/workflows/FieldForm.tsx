import type { ReactElement } from 'react';
import { addPart, updatePart } from '../../model/edits/workflow';
import { IdSource, slug } from '../../model/ids';
import { byId } from '../../model/lookup';
import type { Field, Workflow } from '../../model/model';
import { describeValue, parseValue } from '../../model/values';
import { capitalised } from '../../model/words';
import { edit } from '../state/document';
import { select } from '../state/location';
import { SelectField, TextField } from '../ui/fields';
import { followId, IdentityFields } from '../ui/Identity';
import { ChipsField, listBinding } from '../ui/Picker';
import { PartSection } from './PartInspector';

export const FIELD_TYPES = [
  ['number', 'Number'],
  ['text', 'Text'],
  ['choice', 'Choice'],
  ['yes-no', 'Yes or no'],
  ['time', 'Time'],
] as const;

export function addField(workflow: Workflow, name: string): void {
  // Conditions name a field by its id, and CEL would read a hyphen as a minus.
  const id = new IdSource(workflow.fields).like(slug(name) || 'field').replaceAll('-', '_');
  edit(
    'Add field',
    addPart(workflow.id, 'field', { id, ...(name !== id && { name }), type: 'number', options: [] }),
  );
  select([`field:${id}`]);
}

export function FieldForm({ workflow, part }: { workflow: Workflow; part: Field }): ReactElement {
  const change = (patch: Partial<Field>): void =>
    edit('Edit field', updatePart(workflow.id, 'field', part.id, patch));
  const target = { kind: 'field', id: part.id } as const;
  return (
    <PartSection workflow={workflow} target={target} title="Case data">
      <IdentityFields
        item={part}
        isTaken={(id) => !!byId(workflow.fields, id)}
        onName={(name) => change({ name: name.trim() || undefined })}
        onId={(id) => {
          change({ id });
          followId(target, id);
        }}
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
    </PartSection>
  );
}
