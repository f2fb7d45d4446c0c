import type { Verdict } from './combining';
import type { Expression } from './policy';
import { shortName, typeIn } from './signature';
import { Indeterminate } from './status';
import { showValue, type Bag, type Value } from './values';

/** One step of an evaluation, with the steps that it took. */
export interface TraceNode {
  kind: string;
  title: string;
  /** The full id, where the title is a short form of it. */
  id?: string;
  note?: string;
  outcome: string;
  tone: 'permit' | 'deny' | 'true' | 'false' | 'fault' | 'idle' | 'value';
  children: TraceNode[];
  /** How many steps below it are not shown. */
  omitted?: number;
}

export type Heading = Pick<TraceNode, 'kind' | 'title' | 'id' | 'note'>;
type Ending = Pick<TraceNode, 'outcome' | 'tone'>;

/** Past this many, a step's children are kept only if they bear on the answer. */
const MOST_IDLE = 60;
const MOST_CHILDREN = 200;

export class Tracer {
  private readonly open: TraceNode[] = [{ kind: '', title: '', outcome: '', tone: 'idle', children: [] }];

  get tree(): TraceNode | undefined {
    return this.open[0]!.children[0];
  }

  step<Result>(heading: Heading, run: () => Result, describe: (result: Result) => Ending): Result {
    const node: TraceNode = { ...heading, outcome: 'stopped', tone: 'fault', children: [] };
    this.open.push(node);
    try {
      const result = run();
      Object.assign(node, describe(result));
      return result;
    } catch (error) {
      if (error instanceof Indeterminate) node.outcome = `Indeterminate: ${error.status.message}`;
      throw error;
    } finally {
      this.open.pop();
      this.add(node);
    }
  }

  skip(heading: Heading): void {
    this.add({ ...heading, outcome: 'not evaluated', tone: 'idle', children: [] });
  }

  omit(steps: number): void {
    const parent = this.open.at(-1)!;
    if (steps > 0) parent.omitted = (parent.omitted ?? 0) + steps;
  }

  private add(node: TraceNode): void {
    const parent = this.open.at(-1)!;
    const most = node.tone === 'idle' || node.tone === 'false' ? MOST_IDLE : MOST_CHILDREN;
    if (parent.children.length < most) parent.children.push(node);
    else this.omit(1);
  }
}

export function verdictEnding(verdict: Verdict): Ending {
  if (verdict.decision === 'Indeterminate')
    return { outcome: `Indeterminate{${verdict.could}}`, tone: 'fault' };
  return {
    outcome: verdict.decision,
    tone: ({ Permit: 'permit', Deny: 'deny', NotApplicable: 'idle' } as const)[verdict.decision],
  };
}

export function matchEnding(matches: boolean): Ending {
  return { outcome: matches ? 'match' : 'no match', tone: `${matches}` };
}

export function valueEnding({ shape }: Expression, value: Value | Bag): Ending {
  return {
    outcome: showValue(typeIn(shape), value),
    tone: typeof value === 'boolean' ? `${value}` : 'value',
  };
}

export function headingOf(expression: Expression): Heading {
  switch (expression.kind) {
    case 'value':
      return { kind: 'Value', title: typeIn(expression.shape) };
    case 'designator': {
      const { id, category, type } = expression.designation;
      return {
        kind: 'Attribute',
        title: attributeName(id),
        id,
        note: `${shortName(category)}, ${shortName(type)}`,
      };
    }
    case 'variable':
      return { kind: 'Variable', title: expression.id };
    case 'apply': {
      const { id, inner } = expression;
      return { kind: 'Apply', title: shortName(inner ?? id), id: inner ?? id, note: inner && shortName(id) };
    }
  }
}

/** Fourfold's own ids keep the word that says what they are about. */
export function attributeName(id: string): string {
  return id.startsWith('urn:fourfold:') ? id.split(':').slice(-2).join(':') : shortName(id);
}
