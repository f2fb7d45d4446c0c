import { byId, find } from '../../model/lookup';
import { groupBy } from '../../model/memo';
import type { Model, Threat, Transition, Workflow } from '../../model/model';
import { initialTokens } from '../../model/workflow-ends';
import { shareOf, type Budget, type Search } from '../search';
import { describeDependence } from '../state-space/approximation';
import type { AttackResult } from './attack';
import { servesGoal, type AttackProblem } from './problem';
import type { Witness } from './witness';

/** Answers a threat on the nets as they are drawn. */
type Ask = (model: Model, threat: Threat) => Search<AttackResult>;

/** Each costs a search of its own. With more, the verdict is taken to depend on them. */
const MOST_PLACES = 8;

const isApproximate = ({ unsupported }: Transition): boolean => unsupported !== undefined;

/** Keeps a verdict only if it would hold whatever the approximated transitions really do. */
export function* despiteApproximations(
  problem: AttackProblem,
  result: AttackResult,
  ask: Ask,
  budget: Budget,
): Search<AttackResult> {
  const { model, threat } = problem;
  const unknown = (transition: Transition): AttackResult => ({
    verdict: 'unknown',
    reason: describeDependence(transition),
    states: result.states,
  });
  if (result.verdict === 'unknown') return result;
  if (result.verdict === 'reachable') {
    const used = firedIn(model, result.witness).find(isApproximate);
    if (!used) return result;
    const other = yield* shareOf(budget, ask(withoutApproximations(model), threat));
    return other.verdict === 'reachable' ? { ...other, shortest: false } : unknown(used);
  }

  // Up to the moment that a token reaches an approximated transition, the net and its source agree.
  let asked = 0;
  for (const workflow of new Set([...problem.arenas, ...problem.helpers])) {
    for (const suspect of bearingOnGoal(problem, workflow).filter(isApproximate)) {
      const inputs = workflow.arcs.filter(
        ({ kind, transition }) => kind === 'input' && transition === suspect.id,
      );
      // A place goal counts only what attackers do themselves, so it says nothing of what colleagues get to.
      if (inputs.length === 0 || threat.others === 'working') return unknown(suspect);
      for (const { place } of inputs) {
        // If nothing feeds it, the source starts it in a way that the net does not show.
        const isFed = workflow.arcs.some((arc) => arc.kind === 'output' && arc.place === place);
        if (!isFed || initialTokens(workflow).get(place) || ++asked > MOST_PLACES) return unknown(suspect);
        const goal = { kind: 'place', workflow: workflow.id, place } as const;
        const { verdict } = yield* shareOf(budget, ask(model, { ...threat, goal, condition: undefined }));
        if (verdict !== 'unreachable') return unknown(suspect);
      }
    }
  }
  return result;
}

function firedIn(model: Model, { scenario: { cases, actions } }: Witness): Transition[] {
  return actions.flatMap((action) => {
    if (action.kind !== 'fire') return [];
    const workflow = find(model, 'workflow', byId(cases, action.instance)!.workflow)!;
    return byId(workflow.transitions, action.transition) ?? [];
  });
}

function withoutApproximations(model: Model): Model {
  const workflows = model.workflows.map((workflow) => ({
    ...workflow,
    transitions: workflow.transitions.map((each) =>
      isApproximate(each) ? { ...each, guard: 'false' } : each,
    ),
  }));
  return { ...model, workflows };
}

/** The transitions whose firing can help toward the goal, or toward a change of the organisation. */
function bearingOnGoal({ threat, remembersAll }: AttackProblem, workflow: Workflow): Transition[] {
  const { transitions, arcs } = workflow;
  if (remembersAll || !transitions.some(isApproximate)) return transitions;
  const [byTransition, byPlace] = [groupBy(arcs, (arc) => arc.transition), groupBy(arcs, (arc) => arc.place)];
  const bearing = new Set(
    transitions
      .filter((each) => each.effects?.length || servesGoal(threat, workflow, each))
      .map(({ id }) => id),
  );
  for (const id of bearing) {
    for (const { kind, place } of byTransition.get(id) ?? []) {
      const helps = kind === 'input' ? ['output'] : kind === 'inhibitor' ? ['input', 'reset'] : [];
      for (const arc of byPlace.get(place)!) if (helps.includes(arc.kind)) bearing.add(arc.transition);
    }
  }
  return transitions.filter(({ id }) => bearing.has(id));
}
