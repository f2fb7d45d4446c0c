import type { Arithmetic, Comparison } from '../../../engine/condition/syntax';
import {
  asTime,
  calculate,
  compare,
  Duration,
  Fields,
  isList,
  Unevaluable,
  type Value,
} from '../../../engine/condition/values';
import { formatDayTime, MILLISECOND, momentAt } from '../../../engine/xacml/temporal';
import { formatValue, OLD_DURATIONS } from '../../../engine/xacml/values';
import type { Term } from '../../../engine/xacml/vocabulary';
import { Untranslatable, type Formula, type Formulas, type Test } from './formula';
import { extended, leastPassing, STRAIGHT, type Curve } from './thresholds';

/** A moment so many milliseconds after `base`, or after 1970. */
type Time = { kind: 'time'; base?: Formula; shift: number };

/** A value of a condition, as far as it is known when the policy is written. */
export type Operand =
  | { kind: 'known'; value: Value }
  | { kind: 'number'; base: Formula; curve: Curve }
  /** Text in the case data may spell a time, and is then given as one too. */
  | { kind: 'text'; term: Term; maybeTime: boolean }
  | Time
  | { kind: 'span'; from: Time; to: Time }
  | { kind: 'bag'; term: Term }
  /** A list of known texts, each of which is in it or not. */
  | { kind: 'set'; members: ReadonlyMap<string, Test> }
  | { kind: 'request' | 'instance' | 'performers' };

/** An expression's cases exclude each other. When none holds, it cannot be evaluated. */
export interface Case {
  when: Test;
  is: Operand;
}

export function known(value: Value, when: Test = true): Case {
  return { when, is: { kind: 'known', value } };
}

/** The engine's own answer, or no case if it has none. */
export function worked(run: () => Value | undefined): Case[] {
  try {
    const value = run();
    return value === undefined ? [] : [known(value)];
  } catch (error) {
    if (error instanceof Unevaluable) return [];
    throw error;
  }
}

type Relation = Exclude<Comparison, 'in' | '!='>;

const NAMES = {
  '==': 'equal',
  '<': 'less-than',
  '<=': 'less-than-or-equal',
  '>': 'greater-than',
  '>=': 'greater-than-or-equal',
};
const MIRRORED = { '==': '==', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

/** CEL's operators over operands, with the engine's rules on types. */
export class Operators {
  constructor(protected readonly f: Formulas) {}

  protected decided(test: Test): Case[] {
    return [known(true, test), known(false, this.f.not(test))];
  }

  /** The cases of `then` for each case given. */
  protected across(cases: readonly Case[], then: (operand: Operand) => Case[]): Case[] {
    this.f.spend(cases.length * 4);
    return cases
      .flatMap(({ when, is }) =>
        when === false ? [] : then(is).map((each) => ({ ...each, when: this.f.and([when, each.when]) })),
      )
      .filter(({ when }) => when !== false);
  }

  protected truthOf(cases: readonly Case[]): { yes: Test; no: Test } {
    const given = (wanted: boolean): Test =>
      this.f.or(cases.flatMap(({ when, is }) => (is.kind === 'known' && is.value === wanted ? [when] : [])));
    return { yes: given(true), no: given(false) };
  }

  protected asText(operand: Operand): Formula | undefined {
    if (operand.kind === 'text') return this.f.only(operand.term);
    return operand.kind === 'known' && typeof operand.value === 'string'
      ? this.f.value('string', operand.value)
      : undefined;
  }

  protected asTime(operand: Operand): { when: Test; is: Time } | undefined {
    if (operand.kind === 'time') return { when: true, is: operand };
    if (operand.kind === 'text' && operand.maybeTime)
      return {
        when: this.f.hasCount(1, operand.term, 'dateTime'),
        is: { kind: 'time', base: this.f.only(operand.term, 'dateTime'), shift: 0 },
      };
    const time = operand.kind === 'known' ? asTime(operand.value) : undefined;
    return time && { when: true, is: { kind: 'time', shift: time.ms } };
  }

  protected compare(operator: Comparison, left: Operand, right: Operand): Case[] {
    if (operator === 'in') return this.isIn(left, right);
    if (operator === '!=') {
      const { yes, no } = this.truthOf(this.compare('==', left, right));
      return [known(true, no), known(false, yes)];
    }
    const isWhole = (each: Operand): boolean =>
      each.kind === 'known'
        ? each.value instanceof Fields
        : ['request', 'instance', 'performers'].includes(each.kind);
    const isListed = (each: Operand): boolean =>
      each.kind === 'known' ? isList(each.value) : each.kind === 'bag' || each.kind === 'set';
    if ([left, right].some(isWhole)) throw new Untranslatable('it compares maps');
    if (left.kind === 'known' && right.kind === 'known')
      return worked(() => compare(operator, left.value, right.value));
    if (left.kind === 'known') return this.compare(MIRRORED[operator], right, left);
    if (right.kind === 'known' && right.value === null) return operator === '==' ? [known(false)] : [];
    if (isListed(left) && isListed(right)) {
      // Two names of case data could both be lists. That is left unevaluable, which fails.
      if (left.kind === 'bag' && right.kind === 'bag') return [];
      throw new Untranslatable('it compares lists, and a bag has no order');
    }
    if (left.kind === 'number') return this.compareNumber(operator, left, right);
    if (left.kind === 'span') {
      if (right.kind === 'span') throw new Untranslatable('it compares two differences of times');
      if (right.kind !== 'known' || !(right.value instanceof Duration)) return [];
      return this.decided(
        this.compareTimes(operator, left.to, { ...left.from, shift: left.from.shift + right.value.ms }),
      );
    }

    const [early, late] = [this.asTime(left), this.asTime(right)];
    const [first, second] = [this.asText(left), this.asText(right)];
    const timed = !!early && !!late && this.f.and([early.when, late.when]);
    const asTimes =
      timed &&
      this.across([known(true, timed)], () => this.decided(this.compareTimes(operator, early!.is, late!.is)));
    const asTexts = (): Case[] =>
      this.decided(
        operator === '==' && left.kind === 'text' && right.kind === 'known'
          ? this.f.among(left.term, [right.value as string], true)
          : this.f.call(`string-${NAMES[operator]}`, [first!, second!]),
      );
    return [
      ...(asTimes || []),
      ...(first && second ? this.across([known(true, this.f.not(timed))], asTexts) : []),
    ];
  }

  private compareTimes(operator: Relation, left: Time, right: Time): Test {
    const { f } = this;
    if (!left.base)
      return right.base
        ? this.compareTimes(MIRRORED[operator], right, left)
        : compare(operator, left.shift, right.shift);
    const shift = right.shift - left.shift;
    if (!Number.isInteger(shift) || Math.abs(shift) > 2.5e14)
      throw new Untranslatable('a time is out of range, or finer than a millisecond');
    // Balana knows only the older ids of the duration type and its functions. XACML 3.0 still has them.
    const span = f.value(`${OLD_DURATIONS}dayTimeDuration`, formatDayTime(BigInt(shift) * MILLISECOND));
    const bound = !right.base
      ? this.instant(shift)
      : shift === 0
        ? right.base
        : f.call('dateTime-add-dayTimeDuration', [right.base, span]);
    return f.call(`dateTime-${NAMES[operator]}`, [left.base, bound]);
  }

  private instant(ms: number): Formula {
    return this.f.value('dateTime', formatValue('dateTime', momentAt('dateTime', ms)));
  }

  private compareNumber(
    operator: Relation,
    { base, curve }: Extract<Operand, { kind: 'number' }>,
    right: Operand,
  ): Case[] {
    const { f } = this;
    const against = (relation: Relation, other: Formula): Formula =>
      f.call(`double-${NAMES[relation]}`, [base, other]);
    const number = (value: number): Formula => f.value('double', formatValue('double', value));
    if (right.kind === 'number') {
      if (curve !== STRAIGHT || right.curve !== STRAIGHT) throw new Untranslatable(TWO_UNKNOWNS);
      return this.decided(against(operator, right.base));
    }
    if (right.kind !== 'known' || typeof right.value !== 'number') return [];
    if (curve === STRAIGHT) return this.decided(against(operator, number(right.value)));

    const from = (passes: (height: number) => boolean): Test => {
      f.spend(500);
      const least = leastPassing((x) => passes(curve.direction * curve.at(x)));
      return typeof least === 'boolean' ? least : against('>=', number(least));
    };
    const level = curve.direction * right.value;
    const [reaches, exceeds] = [from((height) => height >= level), from((height) => height > level)];
    const tests = {
      '>=': reaches,
      '>': exceeds,
      '<': f.not(reaches),
      '<=': f.not(exceeds),
      '==': f.and([reaches, f.not(exceeds)]),
    };
    const isFinite = f.and([
      from((height) => height > -Infinity),
      f.not(from((height) => height === Infinity)),
    ]);
    return this.across([known(true, isFinite)], () =>
      this.decided(tests[curve.direction > 0 ? operator : MIRRORED[operator]]),
    );
  }

  /** A list's items, each with whether it is there. */
  protected membersOf(list: Operand): [Value, Test][] | undefined {
    if (list.kind === 'set') return [...list.members];
    return list.kind === 'known' && isList(list.value) ? list.value.map((item) => [item, true]) : undefined;
  }

  private isIn(item: Operand, list: Operand): Case[] {
    const { f } = this;
    if (item.kind === 'known' && list.kind === 'known')
      return worked(() => compare('in', item.value, list.value));
    if (list.kind === 'bag') {
      const [text, time] = [this.asText(item), this.asTime(item)];
      if (!text) return [known(false, f.hasCount(0, list.term))];
      const found =
        item.kind === 'known'
          ? f.among(list.term, [item.value as string])
          : f.call('string-is-in', [text, f.bag(list.term)]);
      // A time may be in the list under another spelling, so its absence is not certain.
      return [
        known(true, found),
        known(false, f.and([f.not(found), f.or([f.not(time?.when ?? false), f.hasCount(0, list.term)])])),
      ];
    }
    if (['request', 'instance', 'performers'].includes(list.kind))
      throw new Untranslatable('it looks for a key with “in”. Use has()');
    if (list.kind === 'known' && list.value instanceof Fields)
      return this.asText(item) ? this.isIn(item, known(list.value.keys()).is) : [];
    const members = this.membersOf(list);
    if (!members) return [];
    if (
      item.kind === 'text' &&
      members.every(([value, there]) => there === true && typeof value === 'string' && !asTime(value))
    )
      return this.decided(
        f.among(
          item.term,
          members.map(([value]) => value as string),
          true,
        ),
      );

    // The engine finds an identical item anywhere. Otherwise it compares in order, and stops at one of another type.
    const [found, absent]: [Test[], Test[]] = [[], []];
    for (const [value, there] of members) {
      const { yes, no } = this.truthOf(this.compare('==', item, known(value).is));
      const isLoose = !!asTime(value) || value instanceof Duration;
      const identical =
        item.kind === 'text' && typeof value === 'string' && f.among(item.term, [value], true);
      found.push(
        f.and([there, isLoose ? f.or([identical, f.and([f.or([f.and(absent), f.or(found)]), yes])]) : yes]),
      );
      absent.push(f.or([f.not(there), no]));
    }
    return [known(true, f.or(found)), known(false, f.and(absent))];
  }

  protected calculate(operator: Arithmetic, left: Operand, right: Operand): Case[] {
    if (left.kind === 'known' && right.kind === 'known')
      return worked(() => calculate(operator, left.value, right.value));
    const [constant, other] =
      left.kind === 'known' ? [left.value, right] : right.kind === 'known' ? [right.value, left] : [];
    if (other?.kind === 'number' && typeof constant === 'number') {
      const curve = extended(other.curve, operator, constant, other === right);
      if (!curve)
        throw new Untranslatable('it takes a remainder of case data, divides by it, or scales it by zero');
      return [{ when: true, is: { ...other, curve } }];
    }
    if (left.kind === 'number' && right.kind === 'number') throw new Untranslatable(TWO_UNKNOWNS);
    if (left.kind === 'span' || right.kind === 'span')
      throw new Untranslatable('it calculates with a difference of times');
    const isJoined =
      [left, right].every((each) => this.asText(each)) ||
      [left, right].every((each) => each.kind === 'bag' || this.membersOf(each));
    if (operator === '+' && isJoined)
      throw new Untranslatable('it joins texts or lists that come with the request');

    const time = other && this.asTime(other);
    if (time && constant instanceof Duration && (operator === '+' || (operator === '-' && other === left)))
      return [
        { ...time, is: { ...time.is, shift: time.is.shift + (operator === '+' ? 1 : -1) * constant.ms } },
      ];
    const [to, from] = [this.asTime(left), this.asTime(right)];
    if (operator !== '-' || !to || !from) return [];
    return [{ when: this.f.and([to.when, from.when]), is: { kind: 'span', from: from.is, to: to.is } }];
  }
}

const TWO_UNKNOWNS =
  'it calculates with two values of the case data, and XACML would round the result differently';
