import { isoTime } from '../../model/time';
import { READS_EVERYTHING, WHOLE } from '../decision/attached';
import { expressionsOf, type Expression, type Policies } from './policy';
import { shortName, typeIn } from './signature';
import { WORKFLOW_FUNCTION } from './stores';
import { MILLISECOND, Moment } from './temporal';
import { formatValue, isBag, type Value } from './values';
import { termFor, TERMS } from './vocabulary';

const EQUALITY = /-(equal|is-in|at-least-one-member-of|subset|set-equals)$/;
const ORDER = /-(greater|less)-than(-or-equal)?$/;

/** How many of a policy's constants are tried for a value that is only sampled. */
const MOST_SAMPLES = 40;

function constantsIn(expression: Expression): readonly Value[] | undefined {
  if (expression.kind === 'variable') return constantsIn(expression.expression);
  return expression.kind !== 'value'
    ? undefined
    : isBag(expression.value)
      ? expression.value
      : [expression.value];
}

/** The constants that an attribute is compared with, if nothing else is done with it. */
export function comparedWith(policies: Policies, expression: Expression): Value[] | undefined {
  const found = expressionsOf(policies)
    .get(expression)!
    .map((parent) => {
      if (parent.kind !== 'apply' || parent.id.endsWith('-one-and-only'))
        return comparedWith(policies, parent);
      const id = parent.inner ?? parent.id;
      if (id.endsWith('-bag-size')) return [];
      const isOrdered = ORDER.test(id) && !shortName(id).startsWith('string');
      const others = parent.args.filter((arg) => arg !== expression).map(constantsIn);
      return (isOrdered || EQUALITY.test(id)) && others.every((each) => !!each) ? others.flat() : undefined;
    });
  return found.every((each) => !!each) ? found.flat() : undefined;
}

/** A constant in CEL, if CEL can hold it exactly. */
function literal(type: string, value: Value): string | undefined {
  if (typeof value === 'boolean') return String(value);
  if (type === 'integer' || type === 'double') {
    const number = Number(value);
    const isExact = Number(number.toPrecision(15)) === number && Math.abs(number) < 1e15;
    return isExact ? String(number) : undefined;
  }
  if (!(value instanceof Moment)) return JSON.stringify(formatValue(type, value));
  const ms = Number(value.instant / MILLISECOND);
  if (type === 'time') return String(new Date(ms).getUTCHours());
  return /^\d{4}-/.test(isoTime(ms)) ? JSON.stringify(isoTime(ms)) : undefined;
}

/** See `Attachment.footprint`. */
export function footprintIn(policies: Policies): string {
  const expressions = [...expressionsOf(policies).keys()];
  const samples = (type: string, values: readonly Value[]): string[] =>
    values.slice(0, MOST_SAMPLES).flatMap((value) => literal(type, value) ?? []);
  const ofType = (type: string): Value[] =>
    expressions.flatMap((each) =>
      each.kind === 'value' && typeIn(each.shape) === type ? constantsIn(each)! : [],
    );
  const sampled = new Set<string>();

  const items = expressions.flatMap((expression): string[] => {
    if (expression.kind === 'apply') {
      const id = expression.inner ?? expression.id;
      if (!id.startsWith(WORKFLOW_FUNCTION)) return [];
      if (id.includes('role-change')) return [READS_EVERYTHING];
      return ['actor', id.endsWith(':role-check') ? 'user("")' : 'instance'];
    }
    const term = expression.kind === 'designator' && termFor(expression.designation);
    if (!term) return [];
    const { type } = expression.designation;
    const constants = comparedWith(policies, expression);
    const literals = constants?.map((value) => literal(type, value));
    // A search tries times as case data only if there is one to compare with.
    if (type === 'dateTime' && literals?.length === 0) literals.push('"2000-01-01"');
    // Text in the case data is not split exactly, since a list of texts can match several constants at once.
    const isSplit =
      term === TERMS.user
        ? type === 'string'
        : term.about === 'case'
          ? ['integer', 'double', 'boolean', 'dateTime'].includes(type)
          : term === TERMS.dateTime;
    const marks = type === 'integer' && term.about === 'case' ? [`${WHOLE}(${term.reads})`] : [];
    if (isSplit && literals?.every((each) => each !== undefined))
      return [...marks, `${term.reads} in [${literals.join(', ')}]`];
    if (term.about !== 'case' && term.reads !== 'time') return [term.reads];
    if (!constants && !sampled.has(type))
      return (sampled.add(type), [...marks, term.reads, ...samples(type, ofType(type))]);
    return [...marks, term.reads, ...samples(type, constants ?? [])];
  });
  return `[${[...new Set(items)].join(', ')}]`;
}
