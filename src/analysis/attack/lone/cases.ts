import { brokenConstraint } from '../../../engine/decision/duties';
import type { Execution } from '../../../engine/decision/request';
import { fire, isEnabled, netOf } from '../../../engine/net/net';
import { startInstance, type Instance } from '../../../engine/workflow/instance';
import { listOf, own } from '../../../model/lookup';
import { obtain } from '../../../model/memo';
import type { Attributes, Effect, Transition, Workflow } from '../../../model/model';
import { effectsOf, type AttackProblem } from '../problem';
import type { Holdings, Slot } from './holdings';

/** Stands for all colleagues at once, and may do anything. No user's id is empty. */
export const ANYONE = '';

/** Who can act, each with all that they are known to come to hold. */
export type Actors = ReadonlyMap<string, ReadonlySet<Holdings>>;

export interface Firing {
  transition: Transition;
  user: string;
  holdings: Holdings;
  instance: Instance;
  /** What it has given or taken for a while only. */
  fleeting: Slot[];
}

/**
 * Cases as far as they concern one user, the subject. Their data is what the effects read, and a user in it is the
 * subject or left unsaid. Every guard is taken to hold. Equal cases are one object.
 */
export class Cases {
  private readonly known = new Map<string, Instance>();
  private readonly steps = new Map<Holdings, Map<Instance, Firing[]>>();

  constructor(
    private readonly problem: AttackProblem,
    private readonly subject: string,
    private readonly actors: Actors,
  ) {}

  get size(): number {
    return this.known.size;
  }

  /** A new case for each choice of data. */
  *fresh(workflow: Workflow): Generator<Instance> {
    const values = new Map<string, Set<string>>();
    const offer = (operand: Effect['user'], ids: string[]): void => {
      if (operand.from === 'field') for (const id of ids) obtain(values, operand.id, () => new Set()).add(id);
    };
    for (const effect of effectsOf(workflow)) {
      if (effect.kind === 'disable') continue;
      offer(effect.user, [this.subject]);
      offer(
        effect.target,
        listOf(this.problem.model, effect.what).map(({ id }) => id),
      );
    }
    function* choices([first, ...rest]: [string, Set<string>][]): Generator<Attributes> {
      if (!first) return yield {};
      for (const data of choices(rest)) {
        yield data;
        for (const value of first[1]) yield { ...data, [first[0]]: value };
      }
    }
    for (const data of choices([...values])) yield this.shared(startInstance(workflow, data));
  }

  /** Whether any effect of the case can fall on the subject. */
  concernsSubject({ workflow, data }: Instance): boolean {
    return effectsOf(workflow).some(
      (effect) => effect.kind !== 'disable' && this.idOf(effect.user, data, this.subject) === this.subject,
    );
  }

  firings(holdings: Holdings, instance: Instance): Firing[] {
    return obtain(
      obtain(this.steps, holdings, () => new Map()),
      instance,
      () =>
        [...instance.workflow.transitions.keys()].flatMap((index) =>
          [...this.actors.keys()].flatMap((user) => this.firing(holdings, instance, index, user) ?? []),
        ),
    );
  }

  private firing(before: Holdings, instance: Instance, index: number, user: string): Firing | undefined {
    const { workflow, data, marking } = instance;
    const [transition, arcs] = [workflow.transitions[index]!, netOf(workflow).transitions[index]!];
    const { id: task, operation, effects = [] } = transition;
    if (!isEnabled(arcs, marking)) return undefined;

    let history: readonly Execution[] = instance.history;
    if (operation !== undefined) {
      // With all colleagues as one, only these kinds still mean what they did.
      const constraints = workflow.constraints.filter(
        ({ kind }) => kind === 'binding' || (user !== ANYONE && kind === 'separation'),
      );
      if (brokenConstraint({ workflow: workflow.id, task, constraints, history }, user)) return undefined;
      const possible = user === this.subject ? [before] : [...this.actors.get(user)!];
      if (user !== ANYONE && !possible.some((each) => each.mayDo(operation, data, before))) return undefined;
      if (
        workflow.constraints.some(({ tasks }) => tasks.includes(task)) &&
        !history.some((each) => each.task === task && each.user === user)
      )
        history = [...history, { task, user, givers: [], roles: [] }];
    }

    let holdings = before;
    const fleeting: Slot[] = [];
    for (const effect of effects) {
      if (effect.kind === 'disable') continue;
      const target = this.idOf(effect.target, data, user);
      // Every id that exists is among the choices, so the effect would fail.
      if (target === undefined) return undefined;
      if (this.idOf(effect.user, data, user) !== this.subject) continue;
      holdings = holdings.with({ what: effect.what, target }, effect.kind === 'give');
      if (effect.until) fleeting.push({ what: effect.what, target });
    }
    return {
      transition,
      user,
      holdings,
      fleeting,
      instance: this.shared({ ...instance, history, marking: fire(arcs, marking) }),
    };
  }

  private idOf(operand: Effect['user'], data: Attributes, actor: string): string | undefined {
    return operand.from === 'actor'
      ? actor
      : operand.from === 'model'
        ? operand.id
        : (own(data, operand.id) as string | undefined);
  }

  private shared(instance: Instance): Instance {
    const { workflow, data, marking, history } = instance;
    const done = history.map(({ task, user }) => JSON.stringify([task, user])).sort();
    return obtain(this.known, JSON.stringify([workflow.id, data, marking, done]), () => instance);
  }
}
