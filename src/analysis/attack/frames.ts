import type { Decision } from '../../engine/decision/decide';
import type { Policy } from '../../engine/decision/policy';
import { shortestPath } from '../../engine/organisation/graph';
import { simulate, type Action, type Simulation } from '../../engine/workflow/simulation';
import type { Depth } from '../../model/layers';
import type { NodeRef } from '../../model/links';
import type { Model } from '../../model/model';
import type { OrgChange } from '../../model/org-changes';
import type { Witness } from './witness';

/** What there is to see of a witness at its start, or after one of its steps. */
export interface Frame extends Partial<Pick<Decision, 'path' | 'delegations'>> {
  /** The instance that the step is in. For any other step, the latest that one was in, or the first to come. */
  net?: { workflow: string; tokens: Map<string, number>; fired?: string };
  changes: OrgChange[];
  /** The operation that the step asked for. */
  operation?: string;
  /** At the end of an attack on roles: the ways by which the user holds them. */
  held?: NodeRef[][];
}

function pathsTo({ graph }: Policy, { user, roles }: NonNullable<Witness['holding']>): NodeRef[][] {
  return roles.map((role) => {
    const [from, to] = [graph.node('user', user)!, graph.node('role', role)!];
    // A role that is only lent lies on no path.
    return (shortestPath(graph, from, to) ?? [from, to]).map(({ kind, id }) => ({ kind, id }));
  });
}

export function framesOf(model: Model, { scenario, at, holding }: Witness, depth: Depth): Frame[] {
  const { start, steps } = simulate(model, scenario, depth);
  let shown = scenario.cases[0]?.id;
  const frameOf = (state: Simulation, action?: Action, decision?: Decision, operation?: string): Frame => {
    if (action?.kind === 'fire') shown = action.instance;
    const instance = shown === undefined ? undefined : state.instances.get(shown);
    const isLast = state === (steps.at(-1)?.after ?? start);
    return {
      path: decision?.path,
      delegations: decision?.delegations,
      operation,
      held: isLast && holding ? pathsTo(state.world.policyAt(at), holding) : undefined,
      changes: state.world.inForce(isLast ? at : state.now),
      net: instance && {
        workflow: instance.workflow.id,
        tokens: new Map(instance.workflow.places.map(({ id }, index) => [id, instance.marking[index]!])),
        fired: action?.kind === 'fire' ? action.transition : undefined,
      },
    };
  };
  return [
    frameOf(start),
    ...steps.map(({ after, action, attempt, report }) =>
      frameOf(
        after,
        action,
        report.decision,
        action.kind === 'perform'
          ? action.operation
          : attempt?.outcome === 'fired'
            ? attempt.request.operation
            : undefined,
      ),
    ),
  ];
}
