import type { Condition } from '../../engine/condition/condition';
import { conditionOf, type Policy } from '../../engine/decision/policy';
import type { Request } from '../../engine/decision/request';
import type { Ruling } from '../../engine/decision/rule';
import { guardOf } from '../../engine/workflow/guards';
import type { Attempt } from '../../engine/workflow/instance';
import { label } from '../../model/lookup';
import type { Transition, Workflow } from '../../model/model';
import type { AttackProblem } from './problem';

/** Notices when something that a search treats inexactly has had a say. */
export class Doubts {
  /** Why finding no attack would not prove that there is none. */
  first: string | undefined;

  constructor(private readonly problem: AttackProblem) {}

  tried(workflow: Workflow, transition: Transition, result: Attempt): void {
    const guard = guardOf(transition);
    this.consulted(guard);
    // A guard can ask the engine about any operation.
    if (guard?.source.includes('permitted') && this.problem.depth === 4)
      for (const regulation of this.problem.model.regulations) this.consulted(conditionOf(regulation));
    if ('ruling' in result && result.ruling) this.ruled(result.policy, result.request, result.ruling);
    if (result.outcome === 'fired' || result.outcome === 'effect-fails')
      this.first ??= this.problem.effectDoubt(workflow, transition);
  }

  ruled(policy: Policy, { operation }: Request, { layer }: Ruling): void {
    if (layer === 4 || (layer === 3 && this.problem.depth === 4 && policy.model.exclusions.length > 0)) {
      for (const regulation of policy.regulationsFor(operation)) this.consulted(conditionOf(regulation));
    }
  }

  consulted(condition: Condition | undefined): void {
    if (condition && this.problem.splitting.sampled.has(condition))
      this.first ??= `${this.whyInexact(condition)}, so its values were only sampled`;
  }

  private whyInexact(condition: Condition): string {
    const attached = this.problem.model.regulations.find(
      (each) => each.xacml && conditionOf(each) === condition,
    );
    return attached
      ? `the XACML policy of “${label(attached)}” does more than compare numbers and instants with constants`
      : `the condition “${condition.source}” does more than compare with constants`;
  }
}
