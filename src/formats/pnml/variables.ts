import { compileCondition, mentions } from '../../engine/condition/condition';
import { arcEnds } from '../../model/arcs';
import { LIMITS } from '../../model/limits';
import { groupBy } from '../../model/memo';
import type { Field, Workflow } from '../../model/model';
import { childrenNamed, labelOf } from './labels';
import type { NetReader } from './net';

const TYPES: [RegExp, Pick<Field, 'type' | 'sample'>][] = [
  [/Double|Float|Long|Integer/, { type: 'number', sample: 0 }],
  [/Boolean/, { type: 'yes-no', sample: false }],
  [/Date/, { type: 'time' }],
  [/^/, { type: 'text', sample: '' }],
];

/** ProM's variables become case data and its guards stay guards. A case's data, though, are set once. */
export function readVariables({ workflow, pages, elementOf, remarks }: NetReader): void {
  const declared = pages.labels
    .filter(({ name }) => name === 'variables')
    .flatMap((each) => childrenNamed(each, 'variable'));
  for (const [id, [variable]] of groupBy(declared, (each) => labelOf(each, 'name'))) {
    const [, shape] = TYPES.find(([pattern]) => pattern.test(variable!.attributes.type ?? ''))!;
    if (id !== undefined) workflow.fields.push({ id, options: [], ...shape });
  }
  const writes = workflow.transitions.flatMap((transition) =>
    childrenNamed(elementOf.get(transition), 'writeVariable').map(({ text }) => ({
      name: text.trim(),
      by: transition.id,
    })),
  );
  const changing = [...groupBy(writes, ({ name }) => name)]
    .filter(([, writers]) => writers.length > 1 || isInLoop(workflow, writers[0]!.by))
    .map(([name]) => name);

  for (const transition of workflow.transitions) {
    const { attributes, line } = elementOf.get(transition)!;
    const guard = attributes.guard?.trim();
    if (!guard || guard === 'true') continue;
    // A primed name is the value that the transition writes, which CEL would take for the start of a text.
    const isReadable =
      workflow.fields.length > 0 && !guard.includes("'") && guard.length <= LIMITS.conditionLength;
    const condition = isReadable ? compileCondition(guard) : undefined;
    if (!condition || condition.kind === 'invalid') {
      remarks.approximate(transition, 'Its guard cannot be carried over. Here it has none.', line);
      continue;
    }
    transition.guard = guard;
    if (changing.some((name) => mentions(condition, name)))
      remarks.approximate(
        transition,
        'Its guard reads data that change during a case. Here they keep their first value.',
        line,
      );
  }
}

function isInLoop({ arcs }: Workflow, transition: string): boolean {
  const next = groupBy(arcs.map(arcEnds), ({ from }) => from);
  const reached = new Set((next.get(transition) ?? []).map(({ to }) => to));
  for (const id of reached) for (const { to } of next.get(id) ?? []) reached.add(to);
  return reached.has(transition);
}
