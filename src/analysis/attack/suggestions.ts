import { IdSource } from '../../model/ids';
import { byId, label } from '../../model/lookup';
import type { Model, Threat } from '../../model/model';
import { boundaryOf } from '../../model/workflow-ends';
import { taskOperations } from './problem';

/** The threats that are worth asking of any model that has the parts for them. */
export function suggestThreats(model: Model): Threat[] {
  const anyone = {
    attackers: { kind: 'any', count: 1 },
    stolen: [],
    others: 'working',
  } satisfies Partial<Threat>;
  const alone = model.workflows.flatMap((net) => {
    const { id: workflow, places, transitions, arcs } = net;
    const isTask = (id: string): boolean => byId(transitions, id)?.operation !== undefined;
    const fedByTask = new Set(
      arcs
        .filter(({ kind, transition }) => kind === 'output' && isTask(transition))
        .map(({ place }) => place),
    );
    const hasEnds = places.some(({ end }) => end);
    const ends = boundaryOf(net).sinks.filter(({ tokens, end }) => (end || !hasEnds) && tokens === 0);
    // An end that no task leads to, such as an automatic rejection, is the lesser prize.
    const prizes = ends.filter(({ id }) => fedByTask.has(id));
    if (transitions.filter(({ id }) => isTask(id)).length < 2) return [];
    return (prizes.length > 0 && !hasEnds ? prizes : ends).slice(0, hasEnds ? 6 : 3).map((end): Threat => ({
      ...anyone,
      id: `${workflow}-alone`,
      name: `One person takes ${label(net)} to “${label(end)}” alone`,
      others: 'idle',
      goal: { kind: 'place', workflow, place: end.id },
    }));
  });

  const threats: (Threat | false)[] = [
    ...alone,
    model.operations.length > 0 && {
      ...anyone,
      id: 'outsider-acts',
      name: 'An outsider does any task',
      attackers: { kind: 'outsider' },
      goal: { kind: 'operation', operations: [] },
    },
    model.operations.some(({ passesAs }) => passesAs.some((id) => taskOperations(model).has(id))) && {
      ...anyone,
      id: 'passing-off',
      name: 'A result is passed off as another',
      goal: { kind: 'pass-off', operations: [] },
    },
    ...model.exclusions
      .filter(({ kind }) => kind === 'static')
      .flatMap(({ id, roles }) =>
        roles.flatMap((first, index) =>
          roles.slice(index + 1).map((second) => ({ id, roles: [first, second] })),
        ),
      )
      .slice(0, 10)
      .map(({ id, roles }): Threat => ({
        ...anyone,
        id: `breaks-${id}`,
        goal: { kind: 'roles', roles, holder: { kind: 'anyone' } },
      })),
  ];
  const ids = new IdSource(model.threats);
  return threats
    .filter((threat) => threat !== false)
    .map((threat) => ({ ...threat, id: ids.like(threat.id) }));
}
