import { explain } from '../../engine/decision/decide';
import type { Policy } from '../../engine/decision/policy';
import type { Request } from '../../engine/decision/request';
import type { Cause, Ruling } from '../../engine/decision/rule';
import type { Attempt, Instance, Move } from '../../engine/workflow/instance';
import { reportAttempt } from '../../engine/workflow/report';
import type { Layer } from '../../model/layers';
import { find } from '../../model/lookup';
import { obtain } from '../../model/memo';
import type { Attributes, PartRef, Ref, Transition } from '../../model/model';
import { workflowsBearingOn, type AttackProblem } from './problem';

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
  /** Those of the transitions that they can fire without passing a result off. */
  plainly: Set<string>;
}

type Refused = Extract<Attempt, { outcome: 'refused' }>;

/** The rank of a refusal at the goal itself. */
const AIMED = 10;

/** The rank of a task that nobody at all gets past, in some case. */
const DEAD_END = 5;

/** The rank of a refusal in a workflow that gives nothing which the goal needs. */
const BESIDE_THE_POINT = -5;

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
  private readonly refusals = new Map<string, { rank: number; describe: () => Blocker; lack?: Request }>();
  /** Users and operations for which there was a grant at some time. Lacking it at another is no obstacle. */
  private readonly granted = new Set<string>();
  /** By case data and task: the refusal that got furthest, or `true` once anyone has done the task. */
  private readonly passages = new Map<Attributes, Map<Transition, Refused | true>>();
  /** Operations that an attacker has done at the goal. That others may not is then no obstacle. */
  private readonly done = new Set<string>();
  private readonly bearing: ReadonlySet<string>;

  constructor(private readonly setting: Pick<AttackProblem, 'model' | 'threat' | 'depth' | 'fluid'>) {
    this.bearing = new Set(workflowsBearingOn(setting.model, setting.threat).map(({ id }) => id));
  }

  marked({ workflow, marking }: Instance): void {
    const { places } = this.reachIn(workflow.id);
    marking.forEach((tokens, index) => tokens > 0 && places.add(workflow.places[index]!.id));
  }

  /** `aimed` is for an attempt that would have served the goal. */
  attempted(instance: Instance, move: Move, result: Attempt, aimed: boolean): void {
    if (result.outcome === 'fired') {
      const { transitions, plainly } = this.reachIn(instance.workflow.id);
      transitions.add(move.transition);
      if (move.passOff === undefined) plainly.add(move.transition);
      if (aimed) this.done.add(result.request.operation);
    } else if (result.outcome === 'refused')
      this.refused(result.policy, result.request, result.ruling, aimed);
    else if (result.outcome === 'guard-fails') {
      this.note(
        `guard ${instance.workflow.id} ${move.transition}`,
        aimed ? AIMED : this.rankIn(instance.workflow.id),
        () => ({
          text: reportAttempt(instance, move, result, this.setting.depth).text,
          rule: { kind: 'transition', id: move.transition, workflow: instance.workflow.id },
        }),
      );
    }
  }

  /** Anyone's attempt in the case under attack: a rule that stops a colleague can stop the attack too. */
  passing({ data }: Instance, transition: Transition, result: Attempt): void {
    if (result.outcome !== 'fired' && result.outcome !== 'refused') return;
    const tasks = obtain(this.passages, data, () => new Map());
    const known = tasks.get(transition);
    if (result.outcome === 'fired') tasks.set(transition, true);
    // That a trick fails too says less than why the honest way does.
    else if (
      known !== true &&
      result.request.operation === transition.operation &&
      result.ruling.layer > (known?.ruling.layer ?? 0)
    )
      tasks.set(transition, result);
  }

  refused(policy: Policy, request: Request, ruling: Ruling, aimed: boolean): void {
    this.noteRefusal(policy, request, ruling, aimed ? AIMED : this.rankIn(request.instance?.workflow));
  }

  private rankIn(workflow: string | undefined): number {
    return workflow === undefined || this.bearing.has(workflow) ? 0 : BESIDE_THE_POINT;
  }

  private noteRefusal(policy: Policy, request: Request, ruling: Ruling, rank: number): void {
    if (ruling.permitted) return;
    const { layer, cause } = ruling;
    // An account that the run itself has disabled stood in nobody's way.
    if (cause.kind === 'disabled' && find(this.setting.model, 'user', request.user)?.status === 'active')
      return;
    const rule = ruleBehind(cause, request);
    if (ruling.grant) this.granted.add(`${request.user}\0${request.operation}`);
    this.note(
      `${cause.kind} ${rule?.id ?? request.operation} ${cause.kind === 'constraint' && cause.party !== request.user}`,
      rank + layer + (rule ? 0.5 : 0),
      () => ({
        layer,
        rule,
        text: explain(policy, request, this.setting.depth, ruling).reason,
      }),
      cause.kind === 'no-grant' ? request : undefined,
    );
  }

  /** The refusals at the goal itself first, and of those the ones that got past the most layers. */
  blockers(): Blocker[] {
    for (const tasks of this.passages.values())
      for (const end of tasks.values())
        if (end !== true) this.noteRefusal(end.policy, end.request, end.ruling, DEAD_END);
    const all = [...this.refusals.values()].filter(
      ({ lack }) =>
        !lack || !(this.done.has(lack.operation) || this.granted.has(`${lack.user}\0${lack.operation}`)),
    );
    // Lesser refusals matter only if there are no others, or if changing the organisation is a way round.
    const floors = this.setting.fluid ? [0] : [AIMED, DEAD_END];
    const least = floors.find((floor) => all.some(({ rank }) => rank >= floor)) ?? -Infinity;
    const ranked = all
      .filter(({ rank }) => rank >= least)
      .sort((a, b) => b.rank - a.rank)
      .slice(0, 6)
      .map(({ describe }) => describe());
    return [...new Map(ranked.map((blocker) => [blocker.text, blocker])).values()];
  }

  private note(key: string, rank: number, describe: () => Blocker, lack?: Request): void {
    if (rank > (this.refusals.get(key)?.rank ?? -Infinity)) this.refusals.set(key, { rank, describe, lack });
  }

  private reachIn(workflow: string): Reach {
    return obtain(this.reach, workflow, () => ({
      places: new Set(),
      transitions: new Set(),
      plainly: new Set(),
    }));
  }
}
