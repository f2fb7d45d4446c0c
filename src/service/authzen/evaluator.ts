import { decide, type Decision } from '../../engine/decision/decide';
import type { Request } from '../../engine/decision/request';
import { verdictsOf } from '../../engine/decision/verdicts';
import { profileOf } from '../../engine/profile/access-control';
import { validateAction } from '../../engine/profile/action';
import { viewOf, type Table } from '../../engine/profile/view';
import type { Instance } from '../../engine/workflow/instance';
import { find } from '../../model/lookup';
import { obtain } from '../../model/memo';
import type { Transition } from '../../model/model';
import { permissionsIn } from '../../model/profiles';
import { CREDENTIALS, resume, tryOut, wouldFire } from '../instances';
import { occasionOf, type Occasion, type Setting } from '../occasion';
import type { Moment } from '../store/ledger';
import { readInstance } from '../store/tables';
import { attributesOf } from './attributes';
import type { Answered, Evaluation } from './messages';

export const USER = 'user';

/** A resource of this type is a workflow instance, and an action on it is one of its tasks. */
export const INSTANCE = 'instance';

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
    private readonly setting: Setting,
    private readonly moment: Moment,
  ) {}

  evaluate(wanted: Evaluation, explain = false): Answered | Promise<Answered> {
    const { subject, resource } = wanted;
    if (subject.type !== USER) return denial(`A subject's type must be “${USER}”.`);
    if (resource.type === INSTANCE) {
      return this.instance(resource.id).then((instance) =>
        'misfit' in instance ? denial(instance.misfit) : this.inInstance(instance, wanted, explain),
      );
    }
    const occasion = occasionOf(this.setting, this.moment, wanted.context?.time);
    const { model, at, depth } = occasion;
    const { name } = wanted.action;
    // Importers call an operation on a resource "resource:action".
    const joined = find(model, 'operation', `${resource.id}:${name}`)?.id;
    const table = joined === undefined && find(model, 'resource', resource.id);
    if (table && permissionsIn(model, table.id).includes(name))
      return this.onResource(occasion, table, wanted, explain);

    const request: Request = {
      user: subject.id,
      operation: joined ?? name,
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
      const stored = await readInstance(this.setting.ledger.database, id);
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

  /** A table is permitted if there is a view of it. On a resource with no rows, such as a room, validators have a say too. */
  private onResource(occasion: Occasion, table: Table, wanted: Evaluation, explain: boolean): Answered {
    const { model, at, depth } = occasion;
    const { handlers } = this.setting;
    const permission = wanted.action.name;
    const place = typeof wanted.context?.place === 'string' ? wanted.context.place : undefined;
    const profile = profileOf(model, { principal: wanted.subject.id, resource: table.id, at, place, depth });
    let refusal: string | undefined;
    if (table.columns.length > 0) {
      const { permitted, denials } = viewOf(profile, table, permission, { handlers });
      if (!permitted) refusal = denials.join(' ');
    } else {
      const result = validateAction(profile, table, { permission }, handlers);
      if (!result.permitted) refusal = result.exception;
    }
    const decision = refusal === undefined;
    return explain ? { decision, context: { reason: refusal ?? 'Permitted by the profile.' } } : { decision };
  }
}
