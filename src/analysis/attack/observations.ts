import { explain } from '../../engine/decision/decide';
import type { Policy } from '../../engine/decision/policy';
import type { Request } from '../../engine/decision/request';
import type { Cause, Ruling } from '../../engine/decision/rule';
import type { Attempt, Instance, Move } from '../../engine/workflow/instance';
import { reportAttempt } from '../../engine/workflow/report';
import type { Depth, Layer } from '../../model/layers';
import { obtain } from '../../model/memo';
import type { PartRef, Ref } from '../../model/model';

/** A rule that stood in the attackers' way. */
export interface Blocker {
  text: string;
  layer?: Layer;
  rule?: Ref | PartRef;
}

/** The places that can be marked and the transitions that attackers can fire, in one workflow. */
export interface Reach {
  places: Set<string>;
  transitions: Set<string>;
}

/** The rank of a refusal at the goal itself. */
const AIMED = 10;

function ruleBehind(cause: Cause, { instance }: Request): Blocker['rule'] {
  switch (cause.kind) {
    case 'denied-by-entry':
      return { kind: 'entry', id: cause.entry.id };
    case 'regulation':
      return { kind: 'regulation', id: cause.regulation.id };
    case 'exclusion':
    case 'would-combine':
      return { kind: 'exclusion', id: cause.exclusion.id };
    case 'constraint':
      return { kind: 'constraint', id: cause.constraint.id, workflow: instance!.workflow };
    default:
      return undefined;
  }
}

/** What a search notices on its way, to explain its verdict. */
export class Observations {
  readonly reach = new Map<string, Reach>();
  private readonly refusals = new Map<string, { rank: number; describe: () => Blocker; lack?: string }>();
  /** Users and operations for which there was a grant at some time. Lacking it at another is no obstacle. */
  private readonly granted = new Set<string>();

  constructor(private readonly setting: { depth: Depth; fluid: boolean }) {}

  marked({ workflow, marking }: Instance): void {
    const { places } = this.reachIn(workflow.id);
    marking.forEach((tokens, index) => tokens > 0 && places.add(workflow.places[index]!.id));
  }

  /** `aimed` is for an attempt that would have served the goal. */
  attempted(instance: Instance, move: Move, result: Attempt, aimed: boolean): void {
    if (result.outcome === 'fired') this.reachIn(instance.workflow.id).transitions.add(move.transition);
    else if (result.outcome === 'refused') this.refused(result.policy, result.request, result.ruling, aimed);
    else if (result.outcome === 'guard-fails') {
      this.note(`guard ${instance.workflow.id} ${move.transition}`, aimed ? AIMED : 0, () => ({
        text: reportAttempt(instance, move, result, this.setting.depth).text,
        rule: { kind: 'transition', id: move.transition, workflow: instance.workflow.id },
      }));
    }
  }

  refused(policy: Policy, request: Request, ruling: Ruling, aimed: boolean): void {
    if (ruling.permitted) return;
    const { layer, cause } = ruling;
    const rule = ruleBehind(cause, request);
    if (ruling.grant) this.granted.add(`${request.user}\0${request.operation}`);
    this.note(
      `${cause.kind} ${rule?.id ?? request.operation} ${cause.kind === 'constraint' && cause.party !== request.user}`,
      (aimed ? AIMED : 0) + layer + (rule ? 0.5 : 0),
      () => ({
        layer,
        rule,
        text: explain(policy, request, this.setting.depth, ruling).reason,
      }),
      cause.kind === 'no-grant' ? `${request.user}\0${request.operation}` : undefined,
    );
  }

  /** The refusals at the goal itself first, and of those the ones that got past the most layers. */
  blockers(): Blocker[] {
    const all = [...this.refusals.values()].filter(({ lack }) => !this.granted.has(lack ?? ''));
    // Where the organisation cannot change, other refusals matter only if the goal never came up.
    const isDirect = !this.setting.fluid && all.some(({ rank }) => rank >= AIMED);
    const ranked = all
      .filter(({ rank }) => !isDirect || rank >= AIMED)
      .sort((a, b) => b.rank - a.rank)
      .slice(0, 6)
      .map(({ describe }) => describe());
    return [...new Map(ranked.map((blocker) => [blocker.text, blocker])).values()];
  }

  private note(key: string, rank: number, describe: () => Blocker, lack?: string): void {
    if (rank > (this.refusals.get(key)?.rank ?? -1)) this.refusals.set(key, { rank, describe, lack });
  }

  private reachIn(workflow: string): Reach {
    return obtain(this.reach, workflow, () => ({ places: new Set(), transitions: new Set() }));
  }
}
