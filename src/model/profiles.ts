import { own } from './lookup';
import { groupBy, memo } from './memo';
import type { AccessFilter, AccessValidator, Attributes, Cell, Model } from './model';
import { describeValue, parseValue, valueText } from './values';
import { listed } from './words';

/** The permissions that mean something to Fourfold. A filter may name any other. */
export const [READ, WRITE, GRANT] = ['read', 'write', 'grant'] as const;

export interface Parameter {
  name: string;
  title: string;
  type: 'column' | 'columns' | 'number' | 'count' | 'condition';
  /** What leaving it out means. Without this, it is required. */
  absent?: string;
}

export interface HandlerForm {
  title: string;
  parameters: readonly Parameter[];
}

const columns: Parameter = { name: 'columns', title: 'Columns', type: 'columns' };
const condition: Parameter = { name: 'condition', title: 'Rule', type: 'condition' };

/** What the built-in handlers take. Forms, problems and the handlers' own checks all read this. */
export const HANDLER_FORMS: Record<'filter' | 'validator', ReadonlyMap<string, HandlerForm>> = {
  filter: new Map<string, HandlerForm>([
    ['allow', { title: 'Allow as it is', parameters: [] }],
    ['hide-column', { title: 'Hide columns', parameters: [columns] }],
    [
      'mask-value',
      {
        title: 'Mask values',
        parameters: [
          columns,
          { name: 'keep', title: 'Last characters shown', type: 'count', absent: 'None' },
        ],
      },
    ],
    ['filter-rows', { title: 'Filter rows', parameters: [{ ...condition, title: 'Keep rows where' }] }],
    ['read-only', { title: 'Read only', parameters: [{ ...columns, absent: 'All' }] }],
  ]),
  validator: new Map<string, HandlerForm>([
    ['not-empty', { title: 'Not empty', parameters: [columns] }],
    [
      'in-range',
      {
        title: 'In range',
        parameters: [
          { name: 'column', title: 'Column', type: 'column' },
          { name: 'min', title: 'At least', type: 'number', absent: 'No limit' },
          { name: 'max', title: 'At most', type: 'number', absent: 'No limit' },
        ],
      },
    ],
    ['satisfies', { title: 'Meets a rule', parameters: [condition] }],
  ]),
};

export type HandlerKind = keyof typeof HANDLER_FORMS;
type Handled = Pick<AccessFilter | AccessValidator, 'handler' | 'parameters'>;

const TYPES: Record<Parameter['type'], [string, (value: unknown) => boolean]> = {
  column: ['the name of a column', (value) => typeof value === 'string'],
  columns: ['a list of columns', Array.isArray],
  number: ['a number', Number.isFinite],
  count: ['a whole number from 0', (value) => Number.isInteger(value) && Number(value) >= 0],
  condition: ['a condition', (value) => typeof value === 'string'],
};

/** What is wrong with a built-in handler's parameters. A misspelt column must not leave the real one on show. */
export function parameterFault(
  form: HandlerForm,
  parameters: Attributes,
  known: readonly string[],
): string | undefined {
  const stray = Object.keys(parameters).find((key) => !form.parameters.some(({ name }) => name === key));
  if (stray !== undefined) return `its handler takes no parameter “${stray}”`;
  for (const { name, type, absent } of form.parameters) {
    const value = own(parameters, name);
    if (value === undefined || (type === 'columns' && Array.isArray(value) && value.length === 0)) {
      if (absent === undefined) return `it names no ${name}`;
      continue;
    }
    const [wanted, fits] = TYPES[type];
    if (!fits(value)) return `its parameter “${name}” must be ${wanted}`;
    const missing = type.startsWith('column')
      ? [value].flat().find((column) => !known.includes(String(column)))
      : undefined;
    if (missing !== undefined) return `the resource has no column “${missing}”`;
  }
  return undefined;
}

/** "Hide columns: salary and iban". */
export function describeHandler(kind: HandlerKind, { handler, parameters }: Handled): string {
  const form = HANDLER_FORMS[kind].get(handler);
  const rank = ([key]: [string, unknown]): number =>
    form?.parameters.findIndex(({ name }) => name === key) ?? 0;
  const entries = Object.entries(parameters).sort((a, b) => rank(a) - rank(b));
  const values = entries.map(([name, value]) => {
    const parameter = form?.parameters.find((each) => each.name === name);
    const text = Array.isArray(value) ? listed(value) : describeValue(value);
    const needsName = !parameter || parameter.type === 'number' || parameter.type === 'count';
    return needsName ? `${parameter?.title.toLowerCase() ?? name} ${text}` : text;
  });
  return [form?.title ?? handler, values.filter(Boolean).join(', ')].filter(Boolean).join(': ');
}

export function describeCell(cell: Cell): string {
  return cell === null ? '' : String(cell);
}

/** The text that `parseCell` reads back as this cell. */
export function cellText(cell: Cell): string {
  return cell === null ? '' : cell === '' ? '""' : valueText(cell);
}

/** The text's shape decides the type, and quotes force text. Nothing typed is an empty cell. */
export function parseCell(text: string): Cell {
  const parsed = parseValue(text);
  return text === '' ? null : 'value' in parsed ? (parsed.value as Cell) : text;
}

export function describeHours({ from, to, zone = 'UTC' }: NonNullable<AccessFilter['hours']>): string {
  return `from ${from} to ${to} ${zone}`;
}

/** "from 08:00 to 17:00 UTC", "in Princeton", "if actor.trained". */
export function describeConditions({
  hours,
  places = [],
  condition,
}: Partial<Pick<AccessFilter, 'hours' | 'places' | 'condition'>>): string[] {
  return [
    hours && describeHours(hours),
    places.length > 0 && `in ${listed(places, 'or')}`,
    condition?.trim() && `if ${condition}`,
  ].filter((text): text is string => !!text);
}

/** `read` and `write`, then the other permissions that filters name, on one resource or on any. */
export function permissionsIn({ filters }: Model, resource?: string): string[] {
  const named = filters.filter((filter) => resource === undefined || filter.resource === resource);
  return [...new Set([READ, WRITE, ...named.map(({ permission }) => permission)])];
}

export function placesIn({ filters }: Model): string[] {
  return [...new Set(filters.flatMap(({ places }) => places))];
}

export function outsidersIn({ grants, filters }: Model): string[] {
  const sets = [...grants.map(({ to }) => to), ...filters.flatMap(({ among }) => among ?? [])];
  return [...new Set(sets.flatMap(({ outsiders }) => outsiders))];
}

/** The roles that have a filter, or inherit from one that has. Their operations are not all that they give. */
export const rolesWithProfiles = memo(({ filters, roles }: Model): ReadonlySet<string> => {
  const found = new Set(filters.map(({ role }) => role));
  if (found.size === 0) return found;
  const heirs = groupBy(
    roles.flatMap(({ id, inherits }) => inherits.map((parent) => ({ id, parent }))),
    ({ parent }) => parent,
  );
  for (const role of found) for (const { id } of heirs.get(role) ?? []) found.add(id);
  return found;
});
