import { BUILTINS } from '../../../engine/condition/functions';
import { textOf, type Expression } from '../../../engine/condition/syntax';
import { asTime, Duration, Fields, isList, Timestamp, type Value } from '../../../engine/condition/values';
import type { Policy } from '../../../engine/decision/policy';
import { requestScope } from '../../../engine/decision/scope';
import { DAYS, FAMILIES, TERMS, type Term } from '../../../engine/xacml/vocabulary';
import { listOf } from '../../../model/lookup';
import { groupBy, obtain } from '../../../model/memo';
import type { Authority } from './authority';
import { Untranslatable, type Formulas, type Test } from './formula';
import { known, Operators, worked, type Case, type Operand } from './operators';
import { STRAIGHT } from './thresholds';

type Bindings = ReadonlyMap<string, Value>;

const SEARCHES = new Map(
  Object.entries({
    contains: 'string-contains',
    startsWith: 'string-starts-with',
    endsWith: 'string-ends-with',
  }),
);

function keyOf(value: Value): unknown {
  if (value instanceof Timestamp || value instanceof Duration)
    return `${value instanceof Duration} ${value.ms}`;
  const isPlain = (each: Value): boolean => typeof each !== 'object' || each === null;
  return (isList(value) ? value.every(isPlain) : isPlain(value)) ? JSON.stringify(value) : value;
}

/**
 * Translates CEL by cases. What the organisation decides is worked out here by the engine's own operators, for each
 * user or position in turn. Only what comes with the request is left for XACML to compare.
 */
export class Conditions extends Operators {
  private source = '';
  private operation = '';
  private readonly people = new Map<Fields, string>();
  private readonly lookups = new Map<string, Case[]>();
  /** The smallest part that could not be translated. */
  culprit: string | undefined;

  constructor(
    f: Formulas,
    private readonly policy: Policy,
    private readonly authority: Authority,
  ) {
    super(f);
  }

  /** When the condition is met, for a request that has passed layer 1. @throws Untranslatable */
  met({ source, expression }: { source: string; expression: Expression }, operation: string): Test {
    [this.source, this.operation] = [source, operation];
    return this.truthOf(this.cases(expression, new Map())).yes;
  }

  private cases(expression: Expression, bindings: Bindings): Case[] {
    try {
      const alike = groupBy(this.translate(expression, bindings), ({ is }) =>
        is.kind === 'known' ? keyOf(is.value) : is,
      );
      return [...alike.values()]
        .map((cases) =>
          cases.length === 1 ? cases[0]! : { ...cases[0]!, when: this.f.or(cases.map(({ when }) => when)) },
        )
        .filter(({ when }) => when !== false);
    } catch (error) {
      this.culprit ??= textOf(this.source, expression);
      throw error;
    }
  }

  private translate(expression: Expression, bindings: Bindings): Case[] {
    const { f } = this;
    const of = (inner: Expression): Case[] => this.cases(inner, bindings);
    const all = (parts: readonly Expression[], then: (operands: Operand[]) => Case[]): Case[] =>
      this.combined(parts.map(of), then);
    switch (expression.kind) {
      case 'literal':
        return [known(expression.value)];
      case 'name':
        return bindings.has(expression.name)
          ? [known(bindings.get(expression.name) as Value)]
          : this.variable(expression.name);
      case 'member':
      case 'has':
        if (this.isActorId(expression, bindings))
          return [{ when: true, is: { kind: 'text', term: TERMS.user, maybeTime: false } }];
        return all([expression.target, expression.key], ([target, key]) => {
          if (
            expression.kind === 'member' &&
            key!.kind === 'text' &&
            target!.kind === 'known' &&
            target!.value instanceof Fields
          ) {
            return target!.value
              .keys()
              .flatMap((name) =>
                this.across([known(name, f.among(key!.term, [name], true))], () =>
                  this.member(target!, name),
                ),
              );
          }
          const [name] = this.constants([key!], 'its key comes with the request');
          return expression.kind === 'has' ? this.has(target!, name!) : this.member(target!, name!);
        });
      case 'list':
        return all(expression.items, (items) => [
          known(this.constants(items, 'it makes a list of what comes with the request')),
        ]);
      case 'map':
        return all(expression.entries.flat(), (items) => {
          const values = this.constants(items, 'it makes a map of what comes with the request');
          const entries = expression.entries.map(
            (_, index) => [values[2 * index] as string, values[2 * index + 1]!] as const,
          );
          return entries.every(([key]) => typeof key === 'string')
            ? [known(Fields.of(new Map(entries)))]
            : [];
        });
      case 'not': {
        const { yes, no } = this.truthOf(of(expression.operand));
        return [known(true, no), known(false, yes)];
      }
      case 'negate':
        return all([expression.operand], ([operand]) =>
          operand!.kind === 'known' && operand!.value instanceof Duration
            ? [known(new Duration(-operand!.value.ms))]
            : this.calculate('*', operand!, known(-1).is),
        );
      case 'and':
      case 'or':
        return this.settled(
          expression.kind === 'or',
          expression.operands.map((each) => [of(each), true]),
        );
      case 'compare':
        return all([expression.left, expression.right], ([left, right]) =>
          this.compare(expression.operator, left!, right!),
        );
      case 'arithmetic':
        return expression.rest.reduce(
          (left, { operator, operand }) =>
            this.combined([left, of(operand)], ([a, b]) => this.calculate(operator, a!, b!)),
          of(expression.first),
        );
      case 'choice': {
        const { yes, no } = this.truthOf(of(expression.test));
        const branch = (when: Test, inner: Expression): Case[] =>
          this.across([known(true, when)], () => of(inner));
        return [...branch(yes, expression.then), ...branch(no, expression.otherwise)];
      }
      case 'call':
        return all(expression.args, (args) => this.call(expression.name, args));
      case 'macro':
        if (expression.name !== 'all' && expression.name !== 'exists')
          throw new Untranslatable(`${expression.name}() has no counterpart`);
        return this.across(of(expression.target), (list) => {
          const members = this.membersOf(list);
          if (
            !members &&
            (list.kind === 'known'
              ? list.value instanceof Fields
              : !['number', 'text', 'time', 'span'].includes(list.kind))
          )
            throw new Untranslatable('it goes through a map, or a list that comes with the request');
          f.spend(members?.length ?? 0);
          const body = (item: Value): Case[] =>
            this.cases(expression.body, new Map(bindings).set(expression.variable, item));
          return members
            ? this.settled(
                expression.name === 'exists',
                members.map(([item, there]) => [body(item), there]),
              )
            : [];
        });
    }
  }

  /** This needs no case for each user, unless an id can be taken for a time. */
  private isActorId(
    { kind, target, key }: Extract<Expression, { key: Expression }>,
    bindings: Bindings,
  ): boolean {
    const isActor = target.kind === 'name' && target.name === 'actor' && !bindings.has('actor');
    return (
      kind === 'member' &&
      isActor &&
      key.kind === 'literal' &&
      key.value === 'id' &&
      !this.policy.model.users.some(({ id }) => asTime(id))
    );
  }

  private combined(lists: readonly Case[][], then: (operands: Operand[]) => Case[]): Case[] {
    let picks = [{ when: true as Test, operands: [] as Operand[] }];
    for (const cases of lists) {
      this.f.spend(picks.length * cases.length * 4);
      picks = picks
        .flatMap(({ when, operands }) =>
          cases.map((each) => ({ when: this.f.and([when, each.when]), operands: [...operands, each.is] })),
        )
        .filter(({ when }) => when !== false);
    }
    return picks.flatMap(({ when, operands }) => this.across([known(true, when)], () => then(operands)));
  }

  /** As in CEL, one decisive operand settles it even if another has no answer. Each counts only if it is there. */
  private settled(decisive: boolean, operands: readonly [Case[], Test][]): Case[] {
    const { f } = this;
    const truths = operands.map(([cases, there]) => {
      const { yes, no } = this.truthOf(cases);
      return {
        settles: f.and([there, decisive ? yes : no]),
        passes: f.or([f.not(there), decisive ? no : yes]),
      };
    });
    return [
      known(decisive, f.or(truths.map(({ settles }) => settles))),
      known(!decisive, f.and(truths.map(({ passes }) => passes))),
    ];
  }

  private constants(operands: readonly Operand[], otherwise: string): Value[] {
    return operands.map((operand) => {
      if (operand.kind !== 'known') throw new Untranslatable(otherwise);
      return operand.value;
    });
  }

  private variable(name: string): Case[] {
    const { f } = this;
    if (name === 'actor') return this.lookUp('user', TERMS.user);
    if (name === 'operation') return [known(this.operation)];
    if (name === 'time')
      return [{ when: true, is: { kind: 'time', base: f.only(TERMS.dateTime, 'dateTime'), shift: 0 } }];
    if (name === 'request') return [{ when: true, is: { kind: name } }];
    return name === 'instance'
      ? [{ when: this.authority.inInstance, is: { kind: name } }]
      : this.caseData(name);
  }

  private caseData(name: string): Case[] {
    const { f } = this;
    const term = FAMILIES.case(name);
    const isList = f.among(TERMS.lists, [name]);
    const size = f.call('double-abs', [f.only(term, 'double')]);
    const isFinite = f.call('double-less-than-or-equal', [size, f.value('double', String(Number.MAX_VALUE))]);
    const flag = (value: boolean): Case =>
      known(
        value,
        f.and([
          f.hasCount(1, term, 'boolean'),
          value ? f.only(term, 'boolean') : f.not(f.only(term, 'boolean')),
        ]),
      );
    return [
      {
        when: f.named(`${name} is a number`, f.and([f.hasCount(1, term, 'double'), isFinite])),
        is: { kind: 'number', base: f.only(term, 'double'), curve: STRAIGHT },
      },
      {
        when: f.named(`${name} is text`, f.and([f.hasCount(1, term), f.not(isList)])),
        is: { kind: 'text', term, maybeTime: true },
      },
      { when: isList, is: { kind: 'bag', term } },
      flag(true),
      flag(false),
    ];
  }

  private entity(kind: 'user' | 'position', id: Value): Case[] {
    const scope = requestScope(this.policy, {
      user: '',
      operation: '',
      at: 0,
      attributes: {},
      credentials: { kind: 'valid' },
    });
    return worked(() => {
      const fields = scope.call!(kind, [id]) as Fields;
      if (kind === 'user') this.people.set(fields, id as string);
      return fields;
    });
  }

  private lookUp(kind: 'user' | 'position', term: Term): Case[] {
    return obtain(this.lookups, `${kind} ${term.id}`, () =>
      listOf(this.policy.model, kind).map(({ id }) => ({
        ...this.entity(kind, id)[0]!,
        when: this.f.among(term, [id], true),
      })),
    );
  }

  private member(target: Operand, key: Value): Case[] {
    if (target.kind === 'known' && isList(target.value))
      return worked(() => (typeof key === 'number' ? (target.value as Value[])[key] : undefined));
    if (typeof key === 'number' && (target.kind === 'bag' || target.kind === 'set'))
      throw new Untranslatable('it takes an item by its place, and a bag has no order');
    if (typeof key !== 'string') return [];
    const text = (term: Term): Case[] => [{ when: true, is: { kind: 'text', term, maybeTime: false } }];
    if (target.kind === 'request') return this.caseData(key);
    if (target.kind === 'performers')
      return [{ when: true, is: { kind: 'bag', term: FAMILIES.performers(key) } }];
    if (target.kind === 'instance')
      return key === 'performers'
        ? [{ when: true, is: { kind: key } }]
        : key === 'workflow' || key === 'task'
          ? text(TERMS[key])
          : [];
    if (target.kind !== 'known' || !(target.value instanceof Fields)) return [];
    const [fields, user] = [target.value, this.people.get(target.value)];
    if (user === undefined || key !== 'roles' || this.policy.delegationsTo(user).length === 0)
      return worked(() => fields.get(key));
    return [{ when: true, is: { kind: 'set', members: this.authority.rolesOf(user) } }];
  }

  private has(target: Operand, key: Value): Case[] {
    const { f } = this;
    if (typeof key !== 'string') return [];
    if (target.kind === 'request') {
      // A value of a type that no condition can use is there all the same.
      const lacks = ['string', 'double', 'boolean', 'integer', 'dateTime'].map((type) =>
        f.hasCount(0, FAMILIES.case(key), type),
      );
      return this.decided(f.or([f.among(TERMS.lists, [key]), f.not(f.and(lacks))]));
    }
    const isMap =
      target.kind === 'known'
        ? target.value instanceof Fields
        : target.kind === 'instance' || target.kind === 'performers';
    return isMap ? [known(this.member(target, key).length > 0)] : [];
  }

  private call(name: string, args: Operand[]): Case[] {
    const { f } = this;
    const [first, second] = args as [Operand, Operand?];
    if (name === 'user' || name === 'position')
      return first.kind === 'known'
        ? this.entity(name, first.value)
        : first.kind === 'text'
          ? this.lookUp(name, first.term)
          : [];
    if (args.every((arg) => arg.kind === 'known'))
      return worked(() => BUILTINS.get(name)!.run(args.map(({ value }) => value)));
    if (SEARCHES.has(name)) {
      const [whole, part] = args.map((arg) => this.asText(arg));
      return whole && part ? this.decided(f.call(SEARCHES.get(name)!, [part, whole], 3)) : [];
    }
    if (name === 'size' && first.kind === 'bag' && first.term.about === 'instance') {
      const people = f.call('string-union', [f.bag(first.term), f.bag(first.term)]);
      const base = f.call('integer-to-double', [f.call('string-bag-size', [people])]);
      return [{ when: true, is: { kind: 'number', base, curve: STRAIGHT } }];
    }
    if (name === 'timestamp') return [this.asTime(first) ?? []].flat();
    const isNow =
      first.kind === 'time' && first.shift === 0 && first.base === f.only(TERMS.dateTime, 'dateTime');
    const isUtc = !second || (second.kind === 'known' && ['UTC', '+00:00'].includes(second.value as string));
    if (isNow && isUtc && name === 'getDayOfWeek')
      return DAYS.map((day, index) =>
        known(index, f.and([f.hasCount(1, TERMS.day), f.among(TERMS.day, [day], true)])),
      );
    if (isNow && isUtc && name === 'getHours')
      return Array.from({ length: 24 }, (_, hour) =>
        known(
          hour,
          f.and([
            f.hasCount(1, TERMS.time, 'time'),
            f.among(TERMS.time, [String(hour).padStart(2, '0')], true),
          ]),
        ),
      );
    throw new Untranslatable(
      isUtc || !name.startsWith('get')
        ? `${name}() has no counterpart for what comes with the request`
        : 'XACML knows no time zone by name',
    );
  }
}
