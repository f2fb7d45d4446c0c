import type { Condition } from '../../engine/condition/condition';
import { Evaluation } from '../../engine/condition/evaluate';
import { childrenOf, descendants, type Expression } from '../../engine/condition/syntax';
import { asTime, isList, Timestamp, Unevaluable, type Value } from '../../engine/condition/values';
import { WHOLE } from '../../engine/decision/attached';
import type { Policy } from '../../engine/decision/policy';
import { requestScope } from '../../engine/decision/scope';
import { BUILT_IN_NAMES } from '../../model/identifiers';
import { outsiderIn } from '../../model/ids';
import { byId, listOf } from '../../model/lookup';
import { obtain } from '../../model/memo';
import type { Attributes, AttributeValue, Field } from '../../model/model';
import { isoTime } from '../../model/time';
import { kindNamedBy } from '../../model/values';
import { keyOf } from './cast';

const [HOUR, DAY] = [3_600_000, 86_400_000];

/** Stands for the request's time among the names of the case data. No attribute can be called this. */
const TIME = '';

/**
 * Reduces the endless choice of case data and times to a few that stand for all. A value that conditions only
 * compare with constants matters only by how it lies among them, so one value at each constant and one in each gap
 * is exact. A condition that does anything else with such a value is only sampled, and is listed in `sampled`.
 */
export class Splitting {
  readonly sampled = new Set<Condition>();
  /** The constants that each name is compared with. A name that is merely read has none. */
  private readonly constants = new Map<string, Value[]>();
  private readsClock = false;
  /** The names that an XACML policy reads as integers. */
  private readonly wholes = new Set<string>();

  private readonly namesRead = new Map<Condition, Set<string>>();

  constructor(
    private readonly policy: Policy,
    conditions: readonly Condition[],
    /** Whether every possible value of a name is tried anyway, wherever the condition is tested. */
    private readonly finite: (name: string, condition: Condition) => boolean,
  ) {
    for (const condition of conditions)
      if (condition.kind === 'valid') this.visit(condition, condition.expression, []);
  }

  reads(name: string): boolean {
    return this.constants.has(name);
  }

  /** The first moment of each stretch of time in which nothing changes. The first stretch has no start. */
  moments(more: readonly number[], usual: number): number[] {
    const constants = (this.constants.get(TIME) ?? []).flatMap((value) => asTime(value)?.ms ?? []);
    const cuts = [...more, ...constants.flatMap((ms) => [ms, ms + 1])].filter(Number.isFinite);
    if (this.readsClock) {
      const hours = [0, 12, ...this.numbers(TIME).flatMap((hour) => [hour - 1, hour, hour + 1])].filter(
        (hour) => hour >= 0 && hour < 24,
      );
      const week = [0, 1, 2, 3, 4, 5, 6].flatMap((day) =>
        hours.map((hour) => day * DAY + Math.floor(hour) * HOUR),
      );
      cuts.push(
        ...[usual, ...cuts].flatMap((cut) => week.map((offset) => Math.floor(cut / DAY) * DAY + offset)),
      );
    }
    return [-Infinity, ...[...new Set(cuts)].sort((a, b) => a - b)];
  }

  /** Every combination of the values that matter to some conditions. `alsoNeeded` are fields that effects read. */
  *data(
    fields: readonly Field[],
    conditions: readonly Condition[],
    alsoNeeded: ReadonlySet<string>,
  ): Generator<Attributes> {
    const read = new Set(conditions.flatMap((condition) => [...(this.namesRead.get(condition) ?? [])]));
    const names = new Set([...fields.map(({ id }) => id), ...read].filter((name) => name !== TIME));
    const domains = [...names].map((name) => {
      const field = byId(fields, name);
      return {
        name,
        values: read.has(name) || alsoNeeded.has(name) ? this.domain(name, field) : [field?.sample],
      };
    });
    const picks = domains.map(() => 0);
    for (;;) {
      let carry;
      yield Object.fromEntries(
        domains.flatMap(({ name, values }, index) =>
          values[picks[index]!] === undefined ? [] : [[name, values[picks[index]!]!]],
        ),
      );
      for (carry = 0; carry < domains.length && ++picks[carry]! === domains[carry]!.values.length; carry++)
        picks[carry] = 0;
      if (carry === domains.length) return;
    }
  }

  /** Leaving a value out is a choice too. A field's sample comes first, as it makes the most natural witness. */
  private domain(name: string, field: Field | undefined): (AttributeValue | undefined)[] {
    const constants = this.constants.get(name) ?? [];
    const texts = constants.filter((value) => typeof value === 'string');
    const times = constants.flatMap((value) => asTime(value)?.ms ?? []);
    const byType = {
      number: (this.wholes.has(name) ? wholeAndNot : around)(this.numbers(name)),
      time: [
        ...around(times, DAY).filter(Number.isInteger),
        ...times.flatMap((ms) => [ms - 1, ms + 1]),
        Date.UTC(9000, 0),
        Date.UTC(1000, 0),
      ].map(isoTime),
      text: [
        ...texts,
        ...times.map(isoTime),
        `other${'!'.repeat(texts.filter((text) => text.startsWith('other')).reduce((sum, text) => sum + text.length, 0))}`,
      ],
      'yes-no': [true, false],
    };
    const kind = field && kindNamedBy(field);
    let values: AttributeValue[];
    if (kind) values = listOf(this.policy.model, kind).map(({ id }) => id);
    else if (field?.type === 'text') values = [...byType.text, ...(times.length > 0 ? byType.time : [])];
    else if (field)
      values = field.type === 'choice' ? field.options : byType[field.type as keyof typeof byType];
    // An attribute that the workflow does not declare may be of any type.
    else
      values = [
        ...byType.number,
        ...byType.text,
        ...byType['yes-no'],
        ...(times.length > 0 ? byType.time : []),
      ];
    const sample =
      field?.sample !== undefined && (!kind || values.includes(field.sample)) ? [field.sample] : [];
    return field ? [...new Set([...sample, ...values]), undefined] : [undefined, ...new Set(values)];
  }

  private numbers(name: string): number[] {
    return (this.constants.get(name) ?? []).filter((value) => typeof value === 'number');
  }

  /** The name of the case data or the time that an expression is, if it is one. */
  private nameOf(part: Expression, bound: readonly string[]): string | undefined {
    const isFree = (each: Expression, name: string): boolean =>
      each.kind === 'name' && each.name === name && !bound.includes(name);
    if (isFree(part, 'time')) return TIME;
    if (part.kind === 'name')
      return bound.includes(part.name) || BUILT_IN_NAMES.includes(part.name) ? undefined : part.name;
    return (part.kind === 'member' || part.kind === 'has') && isFree(part.target, 'request')
      ? keyOf(part)
      : undefined;
  }

  private visit(
    condition: Extract<Condition, { kind: 'valid' }>,
    part: Expression,
    bound: readonly string[],
    parent?: Expression,
  ): void {
    const name = this.nameOf(part, bound);
    if (name === undefined) {
      if (part.kind === 'name' && part.name === 'request') this.sampled.add(condition);
      if (part.kind === 'macro') {
        this.visit(condition, part.target, bound, part);
        this.visit(condition, part.body, [...bound, part.variable], part);
      } else for (const child of childrenOf(part)) this.visit(condition, child, bound, part);
      return;
    }

    const known = obtain(this.constants, name, () => []);
    obtain(this.namesRead, condition, () => new Set()).add(name);
    if (parent?.kind === 'call' && parent.name === WHOLE) return void this.wholes.add(name);
    const isTruth =
      !parent ||
      ['and', 'or', 'not'].includes(parent.kind) ||
      (parent.kind === 'choice' && parent.test === part);
    if (part.kind === 'has' || isTruth || (name !== TIME && this.finite(name, condition))) return;
    if (
      parent.kind === 'compare' &&
      !bound.includes('actor') &&
      !(parent.operator === 'in' && parent.right === part)
    ) {
      const values = this.valuesOf(condition.source, parent.left === part ? parent.right : parent.left);
      // Text has no gaps to speak of, so it can be split for equality only. ISO times are ordered as times.
      const isSplittable = (value: Value): boolean =>
        typeof value === 'number' ||
        value instanceof Timestamp ||
        !!asTime(value) ||
        typeof value === 'boolean' ||
        value === null ||
        (typeof value === 'string' && ['==', '!=', 'in'].includes(parent.operator));
      const flat = values?.flatMap((value) => (parent.operator === 'in' && isList(value) ? value : [value]));
      if (flat?.every(isSplittable)) return void known.push(...new Set(flat));
    }

    this.sampled.add(condition);
    this.readsClock ||= name === TIME;
    const literals = descendants(condition.expression).flatMap((each) =>
      each.kind === 'literal' ? [each.value] : [],
    );
    const attributes = descendants(condition.expression).flatMap((each) =>
      each.kind === 'member' ? (this.valuesOf(condition.source, each) ?? []) : [],
    );
    const numbers = [
      ...new Set([...literals, ...attributes].filter((value) => typeof value === 'number')),
    ].slice(0, 6);
    // For `amount * 1.2 > 600`, the interesting amounts lie round 600 / 1.2.
    const derived =
      name === TIME
        ? []
        : numbers.flatMap((a) =>
            numbers.flatMap((b) => (a === b || b === 0 ? [] : [a / b, a * b, a - b, a + b])),
          );
    known.push(...literals, ...numbers, ...derived.filter(Number.isFinite).slice(0, 40));
  }

  /** All the values that an expression can have, if it depends on nothing but the actor's own attributes. */
  private valuesOf(source: string, expression: Expression): Value[] | undefined {
    const isFixed = (part: Expression): boolean => {
      if (part.kind === 'member' && part.target.kind === 'name' && part.target.name === 'actor') {
        return ![undefined, 'roles', 'positions', 'departments', 'loggedIn', 'authenticated'].includes(
          keyOf(part),
        );
      }
      const asksModel =
        part.kind === 'call' && ['user', 'position', 'permitted', 'listed'].includes(part.name);
      return part.kind !== 'name' && !asksModel && childrenOf(part).every(isFixed);
    };
    if (!isFixed(expression)) return undefined;
    const perUser = descendants(expression).some(({ kind }) => kind === 'name');
    // The outsider has an id too.
    const users = perUser
      ? [...this.policy.model.users.map(({ id }) => id), outsiderIn(this.policy.model)]
      : [''];
    return users.flatMap((user) => {
      const scope = requestScope(this.policy, {
        user,
        operation: '',
        at: 0,
        attributes: {},
        credentials: { kind: 'valid' },
      });
      try {
        return [new Evaluation(source, scope).value(expression)];
      } catch (error) {
        if (error instanceof Unevaluable) return [];
        throw error;
      }
    });
  }
}

/** As `around`, with a whole number and a fraction in each gap that has them. */
function wholeAndNot(constants: readonly number[]): number[] {
  const marks = (constants.length > 0 ? constants : [0]).flatMap((value) => [
    Math.ceil(value) - 1,
    value,
    Math.floor(value) + 1,
  ]);
  const sorted = [...new Set(marks)].sort((a, b) => a - b);
  return [...sorted, ...sorted.slice(1).map((value, index) => (value + sorted[index]!) / 2)];
}

/** Each constant, a value in each gap between them, and one beyond either end. Round values are preferred. */
function around(constants: readonly number[], step = 1): number[] {
  const sorted = [...new Set(constants)].sort((a, b) => a - b);
  if (sorted.length === 0) return [0];
  const beyond = (value: number, sign: number): number =>
    value + sign * step === value ? value + sign * Math.abs(value) : value + sign * step;
  const gaps = sorted.map((value, index) => {
    const next = sorted[index + 1] ?? Infinity;
    return beyond(value, 1) < next ? beyond(value, 1) : value + (next - value) / 2;
  });
  return [...sorted.flatMap((value, index) => [value, gaps[index]!]), beyond(sorted[0]!, -1)];
}
