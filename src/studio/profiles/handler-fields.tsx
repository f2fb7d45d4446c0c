import { Plus, X } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { memberText } from '../../model/identifiers';
import { find, label, nameOf, own, without } from '../../model/lookup';
import type { AccessFilter, AccessValidator, AttributeValue, Model, Principals } from '../../model/model';
import {
  GRANT,
  HANDLER_FORMS,
  outsidersIn,
  parseCell,
  permissionsIn,
  type HandlerKind,
  type Parameter,
} from '../../model/profiles';
import { parseNumber, valueText } from '../../model/values';
import { ConditionField } from '../conditions/ConditionField';
import { unlessTrivial } from '../conditions/rules';
import { useModel } from '../state/document';
import { Button } from '../ui/Button';
import { TextField } from '../ui/fields';
import { Identity } from '../ui/Identity';
import { ChipsField, listBinding, NamePicker, Picker, PickField, type Option } from '../ui/Picker';

type Handled = AccessFilter | AccessValidator;

interface Props {
  kind: HandlerKind;
  item: Handled;
  onChange: (patch: Partial<Pick<Handled, 'role' | 'resource' | 'handler' | 'parameters'>>) => void;
}

export function asOptions(ids: readonly string[]): Option[] {
  return ids.map((id) => ({ id }));
}

export function permissionOptions(model: Model): Option[] {
  return asOptions([...new Set([...permissionsIn(model), GRANT])]);
}

/** Why nothing can be made that needs a role and a resource. */
export function missingEnds({ roles, resources }: Model): string | undefined {
  if (resources.length === 0) return 'Add a resource first.';
  return roles.length === 0 ? 'Draw a role in Organisation first.' : undefined;
}

export function HandlerRow({ item, text }: { item: Handled; text: string }): ReactElement {
  const model = useModel();
  return (
    <>
      <span className="cell two-lines wide">
        <b>{label(item)}</b>
        <span className="hint">{text}</span>
      </span>
      <span className="cell two-lines">
        <span>{nameOf(model, 'role', item.role)}</span>
        <span className="hint">{nameOf(model, 'resource', item.resource)}</span>
      </span>
      <span className="cell fixed end">
        <span className="tag">{item.permission ?? 'any'}</span>
      </span>
    </>
  );
}

/** What the forms of a filter and a validator share. `children` is the field for the permission, where they differ. */
export function HandlerFields({ children, ...props }: Props & { children: ReactNode }): ReactElement {
  const [{ roles, resources }, { kind, item, onChange }] = [useModel(), props];
  return (
    <>
      <Identity kind={kind} item={item} />
      <div className="pair">
        <PickField label="Role" options={roles} value={item.role} onPick={(role) => onChange({ role })} />
        <PickField
          label="Resource"
          options={resources}
          value={item.resource}
          onPick={(resource) => onChange({ resource })}
        />
        {children}
        <HandlerPicker {...props} />
      </div>
      <ParameterFields {...props} />
    </>
  );
}

function HandlerPicker({ kind, item, onChange }: Props): ReactElement {
  const forms = HANDLER_FORMS[kind];
  const pick = (handler: string): void => {
    const kept = (forms.get(handler)?.parameters ?? []).flatMap(
      ({ name, type }): [string, AttributeValue][] => {
        const value = own(item.parameters, name) ?? (type === 'condition' ? 'true' : undefined);
        return value === undefined ? [] : [[name, value]];
      },
    );
    if (handler !== item.handler) onChange({ handler, parameters: Object.fromEntries(kept) });
  };
  return (
    <PickField
      label="Handler"
      options={[...forms].map(([id, { title }]) => ({ id, name: title, detail: id }))}
      value={item.handler}
      onPick={pick}
      other={{ describe: (id) => `The platform’s own “${id}”`, pick }}
    />
  );
}

function ParameterFields({ kind, item, onChange }: Props): ReactElement {
  const form = HANDLER_FORMS[kind].get(item.handler);
  const { parameters } = item;
  const set = (name: string, value: AttributeValue | undefined): void =>
    onChange({
      parameters: value === undefined ? without(parameters, [name]) : { ...parameters, [name]: value },
    });
  const strays = Object.keys(parameters).filter((key) => !form?.parameters.some(({ name }) => name === key));
  return (
    <>
      {form?.parameters.map((parameter) => (
        <ParameterField
          key={parameter.name}
          kind={kind}
          resource={item.resource}
          parameter={parameter}
          value={own(parameters, parameter.name)}
          onChange={(value) => set(parameter.name, value)}
        />
      ))}
      {!form && (
        <p className="hint">
          This handler is not built in, so it denies here. A platform that has it gets these parameters.
        </p>
      )}
      {strays.map((name) => (
        <div key={name} className="removable">
          <TextField
            label={name}
            value={looseText(parameters[name]!)}
            onCommit={(text) => set(name, parseLoose(text))}
          />
          <Button icon={X} label={`Remove ${name}`} onClick={() => set(name, undefined)} />
        </div>
      ))}
      {!form && (
        <NamePicker title="Parameter name" onName={(name) => set(name, own(parameters, name) ?? '')}>
          Add parameter
        </NamePicker>
      )}
    </>
  );
}

/** A list is written in square brackets, with commas. */
function looseText(value: AttributeValue): string {
  if (Array.isArray(value)) return `[${value.join(', ')}]`;
  return /^\[.*\]$/s.test(String(value)) ? `"${value}"` : valueText(value);
}

function parseLoose(text: string): AttributeValue {
  const items = /^\[(.*)\]$/s.exec(text)?.[1]?.split(',');
  return items?.map((item) => item.trim()).filter(Boolean) ?? parseCell(text) ?? '';
}

/** The commonest rules on rows compare two fields, which the rule builder cannot write. */
function matchesOf(column: string): Option[] {
  const cell = memberText('row', column);
  return [
    ...['id', 'name'].map((field) => ({
      id: `${cell} == actor.${field}`,
      name: `${column} is their ${field}`,
    })),
    ...['departments', 'groups', 'roles'].map((field) => ({
      id: `${cell} in actor.${field}`,
      name: `${column} is one of their ${field}`,
    })),
  ];
}

interface ParameterProps {
  kind: HandlerKind;
  resource: string;
  parameter: Parameter;
  value: AttributeValue | undefined;
  onChange: (value: AttributeValue | undefined) => void;
}

function ParameterField({
  kind,
  resource,
  parameter: { title, type, absent },
  value,
  onChange,
}: ParameterProps): ReactElement {
  const columns = asOptions(find(useModel(), 'resource', resource)?.columns ?? []);
  const text = value === undefined ? undefined : String(value);
  if (type === 'column') return <PickField label={title} options={columns} value={text} onPick={onChange} />;
  if (type === 'columns')
    return (
      <ChipsField
        label={title}
        empty={absent ?? 'Pick at least one'}
        options={columns}
        {...listBinding([value ?? []].flat().map(String), (next) =>
          onChange(next.length > 0 ? next : undefined),
        )}
      />
    );
  if (type === 'condition')
    return (
      <>
        <ConditionField
          label={title}
          source={text ?? ''}
          setting={{ kind: 'profile', resource, withOld: kind === 'validator' }}
          onCommit={onChange}
        />
        <Picker
          title="Match a column to the principal"
          options={() => columns.flatMap(({ id }) => matchesOf(id))}
          onPick={(match) =>
            onChange(
              text && unlessTrivial(text) ? `${/[|?]/.test(text) ? `(${text})` : text} && ${match}` : match,
            )
          }
        >
          <Button icon={Plus} look="quiet" className="inline">
            Match a column to the principal
          </Button>
        </Picker>
      </>
    );
  const check = (typed: string): string | undefined => {
    const number = parseNumber(typed);
    if (typed.trim() === '') return undefined;
    if (type === 'number') return number === undefined ? 'Give a number.' : undefined;
    return Number.isInteger(number) && number! >= 0 ? undefined : 'Give a whole number from 0.';
  };
  return (
    <TextField
      label={title}
      placeholder={absent}
      value={text ?? ''}
      check={check}
      onCommit={(typed) => onChange(parseNumber(typed))}
    />
  );
}

export function PrincipalFields({
  value,
  onChange,
}: {
  value: Principals;
  onChange: (value: Principals) => void;
}): ReactElement {
  const model = useModel();
  const outsiders = listBinding(value.outsiders, (next) => onChange({ ...value, outsiders: next }));
  return (
    <>
      <ChipsField
        label="Users"
        empty="None"
        options={model.users}
        {...listBinding(value.users, (users) => onChange({ ...value, users }))}
      />
      <ChipsField
        free
        label="Outsiders"
        empty="None"
        hint="People with no account, by the name that their own identity provider gives."
        options={asOptions(outsidersIn(model))}
        other={{ describe: (name) => `The outsider “${name}”`, pick: outsiders.onPick }}
        {...outsiders}
      />
    </>
  );
}
