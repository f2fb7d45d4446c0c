import { brokenSeparation } from '../../engine/decision/duties';
import type { Execution } from '../../engine/decision/request';
import { fire, isEnabled, netOf, type Marking } from '../../engine/net/net';
import { label, nameIn } from '../../model/lookup';
import type { Workflow } from '../../model/model';
import { listed } from '../../model/words';
import type { Blocker } from './observations';
import { servesGoal, type AttackProblem } from './problem';

/** No attack takes fewer steps than `fewest`, which is infinite if there is none. */
export interface Outline {
  fewest: number;
  blockers: Blocker[];
}

interface State {
  marking: Marking;
  history: Execution[];
  deeds: string[];
}

const MOST_STATES = 2000;

/**
 * Searches as if everyone were permitted everything and every guard held, so that only the net, the separations
 * and the number of attackers count. What is out of reach here is so however the organisation is changed.
 */
export function outlineOf(problem: AttackProblem): Outline {
  if (problem.threat.goal.kind === 'roles') return { fewest: 0, blockers: [] };
  if (problem.loose.length > 0) return { fewest: 1, blockers: [] };
  const outlines = problem.arenas.map((workflow) => outlineIn(problem, workflow));
  return {
    fewest: Math.min(...outlines.map(({ fewest }) => fewest)),
    blockers: outlines.flatMap(({ blockers }) => blockers),
  };
}

function outlineIn({ threat, depth, controlled, recruits }: AttackProblem, workflow: Workflow): Outline {
  const { goal } = threat;
  const net = netOf(workflow);
  const constraints = depth >= 3 ? workflow.constraints.filter(({ kind }) => kind === 'separation') : [];
  const blockers = new Map<string, Blocker>();
  const seen = new Set<string>();
  let level: State[] = [{ marking: net.initial, history: [], deeds: [] }];

  for (let steps = 1; level.length > 0; steps++) {
    const next: State[] = [];
    const reach = (state: State): void => {
      const done = new Set(state.history.map(({ user, task }) => `${user} ${task}`));
      const key = JSON.stringify([state.marking, [...done].sort(), state.deeds]);
      if (!seen.has(key) && seen.add(key)) next.push(state);
    };
    for (const { marking, history, deeds } of level) {
      if (seen.size > MOST_STATES) return { fewest: steps, blockers: [] };
      // The attackers are alike here, so one who has not acted yet stands for all such.
      const known = new Set(history.map(({ user }) => user)).size;
      const attackers = Array.from({ length: Math.min(known + 1, controlled.size + recruits) }, (_, index) =>
        String(index),
      );
      for (const [index, transition] of workflow.transitions.entries()) {
        if (!isEnabled(net.transitions[index]!, marking)) continue;
        const after = fire(net.transitions[index]!, marking);
        const task = transition.id;
        if (threat.others === 'working') reach({ marking: after, history, deeds });
        const isBound =
          transition.operation !== undefined && constraints.some(({ tasks }) => tasks.includes(task));
        const aims = servesGoal(threat, workflow, transition);
        for (const user of attackers) {
          const broken =
            isBound && brokenSeparation({ workflow: workflow.id, task, constraints, history }, user);
          if (broken) {
            const { id, tasks } = broken.constraint;
            const names = listed(tasks.map((each) => `“${nameIn(workflow.transitions, each)}”`));
            blockers.set(id, {
              layer: 3,
              text: `In ${label(workflow)}, ${names} must be done by different people.`,
              rule: { kind: 'constraint', id, workflow: workflow.id },
            });
            continue;
          }
          const done = aims ? [...new Set([...deeds, task])].sort() : deeds;
          if (aims && (goal.kind !== 'tasks' || goal.tasks.every((each) => done.includes(each))))
            return { fewest: steps, blockers: [] };
          reach({
            marking: after,
            deeds: done,
            history: isBound ? [...history, { task, user, givers: [], roles: [] }] : history,
          });
        }
      }
    }
    level = next;
  }
  return { fewest: Infinity, blockers: [...blockers.values()] };
}
