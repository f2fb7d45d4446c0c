import type { Edit } from '../history';
import { renameInLessons } from '../lesson-references';
import { memberText } from '../identifiers';
import { indexOfId } from '../lookup';
import type { AccessFilter, AccessValidator, Cell, Model, Resource } from '../model';
import { mapList, patched } from '../references';
import { replace, sequence } from './entities';

function table(id: string, change: (resource: Resource) => Partial<Resource>): Edit {
  return replace('resource', id, (resource) => patched(resource, change(resource)));
}

/** Changes the parameters of every filter and validator on a resource. */
function inParameters(resource: string, change: (name: string, value: unknown) => unknown): Edit {
  const follow = <Item extends AccessFilter | AccessValidator>(item: Item): Item => {
    if (item.resource !== resource) return item;
    const entries = Object.entries(item.parameters);
    const next = mapList<[string, unknown]>(entries, (entry) => {
      const value = change(...entry);
      return value === entry[1] ? entry : [entry[0], value];
    });
    return next === entries ? item : { ...item, parameters: Object.fromEntries(next) };
  };
  return (model) =>
    patched(model, {
      filters: mapList(model.filters, follow),
      validators: mapList(model.validators, follow),
    });
}

export function addColumn(id: string): Edit {
  return table(id, ({ columns, rows }) => {
    let number = columns.length + 1;
    while (columns.includes(`column${number}`)) number++;
    return { columns: [...columns, `column${number}`], rows: rows.map((row) => [...row, null]) };
  });
}

const TEXT = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;
/** A quoted text is matched too, so that nothing inside one is taken for a column. */
const COLUMN = new RegExp(String.raw`${TEXT}|(?<![\w.])(row|old)(?:\.(\w+)|\[(${TEXT})\])`, 'g');

/** Handlers and their rules follow the new name. A taken name changes nothing. */
export function renameColumn(id: string, from: string, to: string): Edit {
  const renamed = (columns: string[]): string[] => mapList(columns, (each) => (each === from ? to : each));
  const inRule = (source: string): string =>
    source.replace(COLUMN, (whole, target?: string, plain?: string, quoted?: string) =>
      target && (plain === from || quoted === JSON.stringify(from) || quoted === `'${from}'`)
        ? memberText(target, to)
        : whole,
    );
  const follow = inParameters(id, (name, value) => {
    if (name === 'columns' && Array.isArray(value)) return renamed(value as string[]);
    if (name === 'condition' && typeof value === 'string') return inRule(value);
    return name === 'column' && value === from ? to : value;
  });
  return (model) => {
    const next = table(id, ({ columns }) =>
      to === '' || columns.includes(to) ? {} : { columns: renamed(columns) },
    )(model);
    return next === model ? model : renameInLessons('column', from, to, id)(follow(next));
  };
}

/** A handler that named no other column keeps the name, broken: an empty list can mean every column. */
export function removeColumn(id: string, column: string): Edit {
  return sequence([
    table(id, ({ columns, rows }) => {
      const index = columns.indexOf(column);
      return index < 0
        ? {}
        : { columns: columns.toSpliced(index, 1), rows: rows.map((row) => row.toSpliced(index, 1)) };
    }),
    inParameters(id, (name, value) =>
      name === 'columns' && Array.isArray(value) && value.some((each) => each !== column)
        ? mapList(value as string[], (each) => (each === column ? undefined : each))
        : value,
    ),
  ]);
}

export function addRow(id: string): Edit {
  return table(id, ({ columns, rows }) => ({ rows: [...rows, columns.map(() => null)] }));
}

export function removeRow(id: string, row: number): Edit {
  return table(id, ({ rows }) => ({ rows: rows.toSpliced(row, 1) }));
}

export function setCell(id: string, row: number, column: number, value: Cell): Edit {
  return table(id, ({ rows }) => {
    const old = rows[row]?.[column];
    return old === undefined || old === value ? {} : { rows: rows.with(row, rows[row]!.with(column, value)) };
  });
}

/** The filters that make one view together with this one, in order. */
export function chainOf({ filters }: Model, { role, resource, permission }: AccessFilter): AccessFilter[] {
  return filters.filter(
    (each) => each.role === role && each.resource === resource && each.permission === permission,
  );
}

export function swapFilters(first: string, second: string): Edit {
  return (model) => {
    const { filters } = model;
    const [a, b] = [indexOfId(filters, first), indexOfId(filters, second)];
    if (a === undefined || b === undefined) return model;
    return { ...model, filters: filters.with(a, filters[b]!).with(b, filters[a]!) };
  };
}
