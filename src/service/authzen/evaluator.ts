import { decide, type Decision } from '../../engine/decision/decide';
import type { Request } from '../../engine/decision/request';
import { verdictsOf } from '../../engine/decision/verdicts';
import type { Instance } from '../../engine/workflow/instance';
import { find } from '../../model/lookup';
import { obtain } from '../../model/memo';
import type { Model, Transition } from '../../model/model';
import { parseTime, TIME_HINT } from '../../model/time';
import { Fault } from '../faults';
import { CREDENTIALS, resume, tryOut, wouldFire } from '../instances';
import type { Moment } from '../store/ledger';
import type { Sql } from '../store/sql';
import { readInstance } from '../store/tables';
import { attributesOf } from './attributes';
import type { Answered, Evaluation } from './messages';

export const USER = 'user';

/** A resource of this type is a workflow instance, and an action on it is one of its tasks. */
export const INSTANCE = 'instance';

/** Importers call an operation on a resource "resource:action". */
export function operationFor(model: Model, resource: string, action: string): string {
  const joined = `${resource}:${action}`;
  return find(model, 'operation', joined) ? joined : action;
}

function transitionsFor({ workflow }: Instance, action: string): Transition[] {
  const named = workflow.transitions.filter(({ id }) => id === action);
  return named.length > 0 ? named : workflow.transitions.filter(({ operation }) => operation === action);
}

function explained({ decision, reason, layer, executionType, trace }: Decision): Answered {
  return { decision: decision === 'permit', context: { reason, layer, executionType, trace } };
}

const denial = (reason: string): Answered => ({ decision: false, context: { reason } });

type Resumed = ReturnType<typeof resume>;

/** Answers the evaluations of one call, all from the same state of the organisation. */
export class Evaluator {
  private instances: Map<string, Promise<Resumed>> | undefined;

  constructor(
    readonly moment: Moment,
    private readonly sql: Sql,
    private readonly trustTime: boolean,
  ) {}

  evaluate(wanted: Evaluation, explain = false): Answered | Promise<Answered> {
    const { subject, resource } = wanted;
    if (subject.type !== USER) return denial(`A subject's type must be “${USER}”.`);
    if (resource.type === INSTANCE) {
      return this.instance(resource.id).then((instance) =>
        'misfit' in instance ? denial(instance.misfit) : this.inInstance(instance, wanted, explain),
      );
    }
    const { world, now, policy, depth } = this.moment;
    const at = this.timeOf(wanted);
    const { model } = at === now ? policy : world.policyAt(at);
    const request: Request = {
      user: subject.id,
      operation: operationFor(model, resource.id, wanted.action.name),
      at,
      attributes: attributesOf(wanted),
      credentials: CREDENTIALS,
    };
    return explain
      ? explained(decide(model, request, depth))
      : { decision: verdictsOf(model).permits(request, depth) };
  }

  instance(id: string): Promise<Resumed> {
    return obtain((this.instances ??= new Map()), id, async () => {
      const stored = await readInstance(this.sql, id);
      return stored
        ? resume(this.moment.world.document, stored)
        : { misfit: `There is no instance “${id}”.` };
    });
  }

  /** The instance's own data and the present time count, as they would in the act itself. */
  inInstance(instance: Instance, wanted: Pick<Evaluation, 'subject' | 'action'>, explain = false): Answered {
    const [user, transitions] = [wanted.subject.id, transitionsFor(instance, wanted.action.name)];
    const able = transitions.find(({ id }) => wouldFire(this.moment, instance, user, id));
    if (!explain) return { decision: !!able };
    const transition = able ?? transitions[0];
    if (!transition) return denial(`The workflow has no task “${wanted.action.name}”.`);
    const { text, decision } = tryOut(this.moment, instance, user, transition.id);
    return { decision: !!able, context: { ...(decision && explained(decision).context), reason: text } };
  }

  private timeOf({ context }: Evaluation): number {
    if (!this.trustTime || context?.time === undefined) return this.moment.now;
    const time = typeof context.time === 'string' ? parseTime(context.time) : undefined;
    if (time === undefined) throw new Fault(400, `context.time: expected ${TIME_HINT}.`);
    return time;
  }
}
