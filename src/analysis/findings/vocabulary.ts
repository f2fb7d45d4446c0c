import type { ExtraFunctions } from '../../engine/condition/condition';
import { BUILTINS } from '../../engine/condition/functions';
import { LOOKUPS } from '../../engine/decision/policy';
import { ACTOR_FIELDS, type ValueType } from '../../engine/decision/scope';
import { GUARD_FUNCTIONS } from '../../engine/workflow/guards';
import { BUILT_IN_NAMES, caseDataText, memberText } from '../../model/identifiers';
import { find, label, listOf } from '../../model/lookup';
import { memo } from '../../model/memo';
import type { AttributeValue, Model, Named } from '../../model/model';

/** Where a condition stands: in a regulation, as a guard in a workflow, or in a profile. */
export type Setting =
  | { kind: 'regulation' }
  | { kind: 'guard'; workflow: string }
  /** With a resource it reads a `row` of it, and in a validator the `old` row too. */
  | { kind: 'profile'; resource?: string; withOld?: boolean };

export function functionsIn({ kind }: Setting): ExtraFunctions {
  return kind === 'guard' ? GUARD_FUNCTIONS : kind === 'regulation' ? LOOKUPS : new Map();
}

/** The names that a condition can use whatever the model holds. */
export function namesIn(setting: Setting): readonly string[] {
  if (setting.kind !== 'profile') return BUILT_IN_NAMES;
  const rows = setting.resource === undefined ? [] : setting.withOld ? ['row', 'old'] : ['row'];
  return ['actor', 'time', 'place', ...rows];
}

/** Something a condition can read. */
export interface Term {
  /** As it is written in CEL. */
  text: string;
  title: string;
  type: ValueType;
  /** The values it can have, or for a list, hold. */
  options?: { value: string; title: string }[];
}

export interface Vocabulary {
  terms: Term[];
  functions: { name: string; usage: string }[];
}

function typeOf(value: AttributeValue): ValueType {
  if (Array.isArray(value)) return 'list';
  return typeof value === 'number' ? 'number' : typeof value === 'boolean' ? 'yes-no' : 'text';
}

const userAttributes = memo((users: Model['users']) => {
  const types = new Map<string, ValueType>();
  for (const { attributes } of users) {
    for (const [name, value] of Object.entries(attributes))
      if (!ACTOR_FIELDS.has(name)) types.set(name, typeOf(value));
  }
  return types;
});

const MOST_OPTIONS = 2000;

function optionsOf(list: readonly Named[]): Term['options'] {
  return list.length > MOST_OPTIONS
    ? undefined
    : list.map((item) => ({ value: item.id, title: label(item) }));
}

/** A column has the type of its first sample value. */
function profileTerms(model: Model, { resource, withOld }: Setting & { kind: 'profile' }): Term[] {
  const { columns = [], rows = [] } = find(model, 'resource', resource ?? '') ?? {};
  const cells = (withOld ? ['row', 'old'] : ['row']).flatMap((target) =>
    columns.map((column, index) => ({
      text: memberText(target, column),
      title: `${target === 'row' ? "Row's" : 'Former'} ${column}`,
      type: typeOf(rows.find((row) => row[index] !== null)?.[index] ?? ''),
    })),
  );
  return [...cells, { text: 'place', title: 'Place', type: 'text' }];
}

export function vocabularyOf(model: Model, setting: Setting): Vocabulary {
  const workflows = model.workflows.filter(({ id }) =>
    setting.kind === 'guard' ? id === setting.workflow : setting.kind === 'regulation',
  );
  const terms = new Map<string, Term>();
  const add = (term: Term): void => void terms.set(term.text, terms.get(term.text) ?? term);

  if (setting.kind === 'profile') profileTerms(model, setting).forEach(add);
  for (const field of workflows.flatMap(({ fields }) => fields)) {
    const [text, title] = [caseDataText(field.id), label(field)];
    const { type } = field;
    if (type === 'choice')
      add({ text, title, type: 'text', options: optionsOf(field.options.map((id) => ({ id }))) });
    else if (type === 'user' || type === 'position' || type === 'role')
      add({ text, title, type: 'text', options: optionsOf(listOf(model, type)) });
    else add({ text, title, type });
  }
  for (const { attributes } of setting.kind === 'regulation' ? model.expectations : []) {
    for (const [name, value] of Object.entries(attributes))
      add({ text: caseDataText(name), title: name, type: typeOf(value) });
  }

  const departments = [...new Set(model.positions.flatMap(({ department }) => department ?? []))].map(
    (id) => ({ id }),
  );
  const { users: id, groups, positions, roles } = model;
  const choices = new Map<string, readonly Named[]>(
    Object.entries({ id, groups, positions, roles, departments }),
  );
  for (const [name, { type, title }] of ACTOR_FIELDS) {
    const list = choices.get(name);
    add({ text: `actor.${name}`, title, type, options: list && optionsOf(list) });
  }
  for (const [name, type] of userAttributes(model.users)) {
    add({
      text: memberText('actor', name),
      title: `Actor's ${name}`,
      type,
    });
  }

  add({ text: 'time', title: 'Time', type: 'time' });
  add({ text: 'time.getHours()', title: 'Hour of the day (UTC)', type: 'number' });
  add({ text: 'time.getDayOfWeek()', title: 'Weekday (0 is Sunday)', type: 'number' });
  if (setting.kind !== 'profile') {
    add({ text: 'operation', title: 'Operation', type: 'text', options: optionsOf(model.operations) });
    add({ text: 'instance.workflow', title: 'Workflow', type: 'text', options: optionsOf(model.workflows) });
    add({ text: 'instance.task', title: 'Task', type: 'text' });
  }
  for (const task of workflows.flatMap(({ transitions }) => transitions)) {
    if (task.operation === undefined) continue;
    const text = `instance.performers[${JSON.stringify(task.id)}]`;
    add({ text, title: `Who did “${label(task)}”`, type: 'list', options: optionsOf(model.users) });
  }

  const functions = [...BUILTINS, ...functionsIn(setting)];
  return { terms: [...terms.values()], functions: functions.map(([name, { usage }]) => ({ name, usage })) };
}
