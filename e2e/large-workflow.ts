/**
 * A model file with a workflow of `lanes` parallel chains, each of `length` tasks and as many places. The lanes move
 * independently, so its state space is far beyond any budget, and so is the threat that one person ends several lanes.
 */
export function largeWorkflow(lanes: number, length: number): string {
  const cells = Array.from({ length: lanes * length }, (_, index) => {
    const [lane, step] = [Math.floor(index / length), index % length];
    return { lane, step, id: `${lane}-${step}`, next: `${lane}-${(step + 1) % length}` };
  });
  const places = cells.map(({ id, step }) => ({ id: `p${id}`, tokens: step === 0 ? 1 : 0 }));
  const transitions = cells.map(({ id }) => ({ id: `t${id}`, name: `Task ${id}`, operation: 'work' }));
  const arcs = cells.flatMap(({ id, next, step }) => [
    { id: `in${id}`, place: `p${id}`, transition: `t${id}`, kind: 'input' },
    ...(step + 1 < length
      ? [{ id: `out${id}`, place: `p${next}`, transition: `t${id}`, kind: 'output' }]
      : []),
  ]);
  const centres = cells.flatMap(({ id, lane, step }) => [
    [`p${id}`, [step * 250, lane * 90]],
    [`t${id}`, [step * 250 + 125, lane * 90]],
  ]);
  const lastTasks = cells.filter(({ step }) => step === length - 1).map(({ id }) => `t${id}`);
  return JSON.stringify({
    format: 'fourfold',
    version: 1,
    name: 'Lanes',
    users: ['ada', 'ben'].map((id) => ({ id, roles: ['worker'] })),
    roles: [{ id: 'worker', operations: ['work'] }],
    operations: [{ id: 'work' }],
    workflows: [{ id: 'lanes', places, transitions, arcs }],
    threats: [
      {
        id: 'ends',
        attackers: { kind: 'users', users: ['ada'] },
        goal: { kind: 'tasks', workflow: 'lanes', tasks: lastTasks.slice(0, 8) },
      },
    ],
    layout: { workflows: { lanes: Object.fromEntries(centres) } },
  });
}
