import { X } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { outsiderIn } from '../../model/ids';
import { byId, label, listOf, own, without } from '../../model/lookup';
import type { AttributeValue, Credentials, Field } from '../../model/model';
import { isoTime, parseTime } from '../../model/time';
import { describeValue, kindNamedBy, parseValue, valueText } from '../../model/values';
import { capitalised } from '../../model/words';
import { setClock, useClock } from '../state/clock';
import { useModel } from '../state/document';
import { resolveData, type DataDraft } from '../state/case-data';
import { Button } from './Button';
import { LiveField, SelectField, TimeField } from './fields';
import { NamePicker, PickField, type Option } from './Picker';

export function ClockField({ bare }: { bare?: boolean }): ReactElement {
  const at = useClock();
  return (
    <TimeField
      bare={bare}
      label="Time"
      value={isoTime(at)}
      onCommit={(time) => setClock(parseTime(time ?? ''))}
    />
  );
}

/** The letters of a name that fit beside another field. */
const HALF_A_ROW = 12;

interface ActorProps {
  user: string;
  credentials: Credentials;
  onChange: (change: { user?: string; credentials?: Credentials }) => void;
}

/** Who acts, and what they present to layer 1. */
export function ActorFields({ user, credentials, onChange }: ActorProps): ReactElement {
  const [model, at] = [useModel(), useClock()];
  const [{ users, systemAccess }, outsider] = [model, outsiderIn(model)];
  const options = useMemo(
    (): Option[] => [...users, { id: outsider, name: 'An outsider', detail: 'no account' }],
    [users, outsider],
  );
  const kerberos = systemAccess.mechanism === 'kerberos';
  const kinds: [Credentials['kind'], string][] = [
    ['valid', kerberos ? 'A valid ticket' : 'The password'],
    ['none', 'Nothing'],
  ];
  if (kerberos || credentials.kind === 'ticket' || credentials.kind === 'password') {
    kinds.push(['password', 'Password only'], ['ticket', 'A ticket from…']);
  }
  return (
    <>
      <div className={label(byId(users, user) ?? { id: user }).length > HALF_A_ROW ? 'stack' : 'pair'}>
        <PickField label="Actor" options={options} value={user} onPick={(id) => onChange({ user: id })} />
        <SelectField
          label="Presents"
          value={credentials.kind}
          options={kinds}
          onChange={(kind) =>
            onChange({ credentials: kind === 'ticket' ? { kind, issued: isoTime(at) } : { kind } })
          }
        />
      </div>
      {credentials.kind === 'ticket' && (
        <TimeField
          label="Ticket issued"
          value={credentials.issued}
          onCommit={(issued) => issued && onChange({ credentials: { kind: 'ticket', issued } })}
        />
      )}
    </>
  );
}

function ValueField({
  name,
  field,
  value,
  onChange,
}: {
  name: string;
  field?: Field;
  value?: AttributeValue;
  onChange: (value: AttributeValue | null) => void;
}): ReactElement {
  const model = useModel();
  const title = field ? label(field) : name;
  const text =
    value === undefined ? '' : field || Array.isArray(value) ? describeValue(value) : valueText(value);
  const read = (typed: string): void => {
    const parsed = parseValue(typed, field);
    // Text that does not fit goes to the engine as it is, so that the answer on screen is for what is on screen.
    onChange(typed === '' ? null : 'value' in parsed ? parsed.value : typed);
  };
  const kind = field && kindNamedBy(field);
  if (kind)
    return (
      <PickField
        label={title}
        placeholder="Not given"
        options={listOf(model, kind)}
        value={text || undefined}
        onPick={onChange}
      />
    );
  if (field?.type === 'time')
    return <TimeField label={title} value={text} onCommit={(time) => onChange(time ?? null)} />;
  if (field?.type === 'choice' || field?.type === 'yes-no') {
    const options = field.type === 'choice' ? field.options : ['yes', 'no'];
    return (
      <SelectField
        label={title}
        value={text}
        options={[['', 'Not given'], ...options.map((each) => [each, each] as const)]}
        onChange={read}
      />
    );
  }
  const parsed = parseValue(text, field);
  const error = text !== '' && 'error' in parsed ? `${capitalised(parsed.error)}.` : undefined;
  return <LiveField label={title} value={text} placeholder="Not given" error={error} onChange={read} />;
}

/** The declared fields, and any other attribute that the user adds. */
export function DataFields({
  fields,
  draft,
  onChange,
}: {
  fields: readonly Field[];
  draft: DataDraft;
  onChange: (draft: DataDraft) => void;
}): ReactElement {
  const data = resolveData(fields, draft);
  const extras = Object.keys(draft).filter((name) => !byId(fields, name));
  const set = (name: string) => (value: AttributeValue | null) => onChange({ ...draft, [name]: value });
  return (
    <>
      {fields.map((field) => (
        <ValueField
          key={field.id}
          name={field.id}
          field={field}
          value={own(data, field.id)}
          onChange={set(field.id)}
        />
      ))}
      {extras.map((name) => (
        <div key={name} className="removable">
          <ValueField name={name} value={own(data, name)} onChange={set(name)} />
          <Button icon={X} label={`Remove ${name}`} onClick={() => onChange(without(draft, [name]))} />
        </div>
      ))}
      <NamePicker title="Attribute name" onName={(name) => set(name)(own(data, name) ?? null)}>
        Add attribute
      </NamePicker>
    </>
  );
}
