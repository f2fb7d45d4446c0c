import { functionId } from '../../../engine/xacml/signature';
import { typeId } from '../../../engine/xacml/values';
import type { Term } from '../../../engine/xacml/vocabulary';
import { groupBy, obtain } from '../../../model/memo';

/** An XACML expression. Equal ones are one object, so that what is shared can be written once. */
export type Formula = { id: number; height: number; parts: readonly Formula[]; name?: string } & (
  | { kind: 'and' | 'or' | 'not' }
  | { kind: 'call'; function: string }
  | { kind: 'value'; type: string; text: string }
  | { kind: 'bag'; term: Term; type: string }
  /** One of the attribute's texts is among these. With `single`, a guard has made sure that it has just one. For the time of day they are hours. */
  | { kind: 'among'; term: Term; texts: readonly string[]; single: boolean }
);

export type Test = Formula | boolean;
type Among = Extract<Formula, { kind: 'among' }>;
type Draft<Each = Formula> = Each extends Formula ? Omit<Each, 'id' | 'height'> : never;

/** Why something has no form in XACML, as a clause. */
export class Untranslatable extends Error {}

/** Each level may become a variable too, and the result must stay within the limit on nesting. */
const MOST_HEIGHT = 120;
const MOST_WORK = 30_000_000;

/**
 * Builds formulas, and simplifies them as it goes. Engines differ on `and` and `or` over an Indeterminate, so no
 * formula may meet one: a guard comes before what it protects, and no simplification changes their order.
 */
export class Formulas {
  private readonly known = new Map<string, Formula>();
  private work = 0;

  spend(work: number): void {
    if ((this.work += work) > MOST_WORK) throw new Untranslatable('the policy would be too large');
  }

  value(type: string, text: string): Formula {
    return this.intern([type, text], { kind: 'value', type: typeId(type), text, parts: [] });
  }

  bag(term: Term, type = 'string'): Formula {
    return this.intern([term.id, type], { kind: 'bag', term, type: typeId(type), parts: [] });
  }

  call(name: string, parts: readonly Formula[], version = 1): Formula {
    return this.intern(name, { kind: 'call', function: functionId(version, name), parts });
  }

  only(term: Term, type = 'string'): Formula {
    return this.call(`${type}-one-and-only`, [this.bag(term, type)]);
  }

  hasCount(count: number, term: Term, type = 'string'): Formula {
    return this.call('integer-equal', [
      this.call(`${type}-bag-size`, [this.bag(term, type)]),
      this.value('integer', String(count)),
    ]);
  }

  texts(texts: readonly string[]): Formula {
    return this.call(
      'string-bag',
      texts.map((text) => this.value('string', text)),
    );
  }

  among(term: Term, some: readonly string[], single = false): Test {
    const texts = [...new Set(some)].sort();
    this.spend(texts.length);
    return (
      texts.length > 0 &&
      this.intern([term.id, single, texts], { kind: 'among', term, texts, single, parts: [] })
    );
  }

  /** It is written as a variable, under the first name that it is given. */
  named(name: string, test: Test): Test {
    if (typeof test !== 'boolean') test.name ??= name;
    return test;
  }

  not(test: Test): Test {
    if (typeof test === 'boolean') return !test;
    return test.kind === 'not' ? test.parts[0]! : this.intern('', { kind: 'not', parts: [test] });
  }

  and(tests: readonly Test[]): Test {
    if (tests.includes(false)) return false;
    const narrowed = new Map<string | Formula, Test>();
    for (const part of flattened('and', tests)) {
      if (part.kind !== 'among' || !part.single) narrowed.set(part, part);
      else {
        const earlier = narrowed.get(part.term.id) as Among | undefined;
        const both = earlier
          ? this.among(part.term, earlier.texts.filter(Set.prototype.has, new Set(part.texts)), true)
          : part;
        if (!both) return false;
        narrowed.set(part.term.id, both);
      }
    }
    return this.join('and', [...narrowed.values()] as Formula[]);
  }

  or(tests: readonly Test[]): Test {
    if (tests.includes(true)) return true;
    let parts = flattened('or', tests);
    const terms = new Set(
      parts.flatMap(conjunctsOf).flatMap((each) => (each.kind === 'among' ? [each.term.id] : [])),
    );
    for (const term of terms) parts = this.merged(parts, term);
    return this.join('or', parts);
  }

  /** Options that differ only in which texts they accept for a term become one. */
  private merged(options: readonly Formula[], term: string): Formula[] {
    this.spend(options.length);
    const varying = (option: Formula): Among | undefined =>
      conjunctsOf(option).find(
        (each): each is Among => each.kind === 'among' && each.term.id === term && !each.name,
      );
    const keyOf = (option: Formula): string => {
      const varied = varying(option);
      return varied
        ? conjunctsOf(option)
            .map((each) => (each === varied ? varied.single : each.id))
            .join()
        : `=${option.id}`;
    };
    return [...groupBy(options, keyOf).values()].map((alike) => {
      const [first, varied] = [alike[0]!, varying(alike[0]!)];
      if (!varied || alike.length === 1) return first;
      const wide = this.among(
        varied.term,
        alike.flatMap((each) => varying(each)!.texts),
        varied.single,
      );
      return this.and(conjunctsOf(first).map((each) => (each === varied ? wide : each))) as Formula;
    });
  }

  private join(kind: 'and' | 'or', parts: readonly Formula[]): Test {
    const distinct = new Set(parts);
    if (parts.some((part) => part.kind === 'not' && distinct.has(part.parts[0]!))) return kind === 'or';
    return distinct.size < 2 ? (parts[0] ?? kind === 'and') : this.intern('', { kind, parts: [...distinct] });
  }

  private intern(key: unknown, draft: Draft): Formula {
    this.spend(draft.parts.length + 1);
    return obtain(this.known, JSON.stringify([draft.kind, key, draft.parts.map(({ id }) => id)]), () => {
      const height = draft.parts.reduce((most, part) => Math.max(most, part.height), 0) + 1;
      if (height > MOST_HEIGHT) throw new Untranslatable('the policy would be nested too deeply');
      return { ...draft, id: this.known.size, height };
    });
  }
}

function flattened(kind: 'and' | 'or', tests: readonly Test[]): Formula[] {
  return tests.flatMap((test) =>
    typeof test === 'boolean' ? [] : test.kind === kind && !test.name ? test.parts : [test],
  );
}

function conjunctsOf(formula: Formula): Formula[] {
  return flattened('and', [formula]);
}
