import { remove } from '../../model/edits/entities';
import { find, nameOf } from '../../model/lookup';
import type { Model, Ref, Threat } from '../../model/model';
import { describeOwner } from '../../model/problems';
import { mapList, patched } from '../../model/references';
import { listed } from '../../model/words';
import type { Fix } from './finding';
import { referrersOf, rulesNaming, spellingsOf, type Owner } from './mentions';

type Idle = Ref<'role' | 'operation'>;

export function describeOwners(model: Model, owners: readonly Owner[]): string {
  return listed([...new Set(owners.map((owner) => `the ${describeOwner(model, owner)}`))], 'and', 6);
}

/**
 * Deletes a role that nobody can hold, or an operation that nobody can do. A rule that is about nothing else goes
 * with it, since an emptied scope would cover everything. Every other rule decides as before.
 */
export function retire(model: Model, idle: Idle): Fix {
  const edit = (before: Model): Model => {
    const trimmed = remove([idle])(withoutTests(before, idle));
    const spent = [
      ...referrersOf(trimmed, idle).filter(({ kind }) =>
        ['regulation', 'rule', 'threat', 'expectation'].includes(kind),
      ),
      ...referrersOf(before, idle).filter(
        ({ kind, id }) => kind === 'exclusion' && find(trimmed, kind, id)!.roles.length < 2,
      ),
    ];
    return remove(spent as Ref[])(trimmed);
  };
  const after = edit(model);
  const owners = rulesNaming(model, idle);
  const gone = owners.filter((owner) => !('workflow' in owner) && !find(after, owner.kind, owner.id));
  const left = rulesNaming(after, idle);
  const isLeft = (owner: Owner): boolean =>
    left.some(({ kind, id }) => kind === owner.kind && id === owner.id);
  const notes = (
    [
      ['Deleted with it:', gone],
      ['Kept, without the mention of it:', owners.filter((owner) => !gone.includes(owner) && !isLeft(owner))],
      ['Still mentioning it, and yours to check:', left],
    ] as const
  ).flatMap(([lead, some]) => (some.length > 0 ? [`${lead} ${describeOwners(model, some)}.`] : []));
  const name = nameOf(model, idle.kind, idle.id);
  return { title: `Delete the ${idle.kind} ${idle.kind === 'role' ? name : `“${name}”`}`, notes, edit };
}

/** Settles what `remove` would leave broken, in rules that are about other things too. */
function withoutTests(model: Model, { kind, id }: Idle): Model {
  const settled = (source: string): string => (kind === 'role' ? neverHeld(source, id) : source);
  const goalOf = ({ goal }: Threat): Threat['goal'] =>
    kind === 'operation' && 'operations' in goal && goal.operations.some((each) => each !== id)
      ? patched(goal, { operations: mapList(goal.operations, (each) => (each === id ? undefined : each)) })
      : goal;
  return patched(model, {
    regulations: mapList(model.regulations, (each) => patched(each, { condition: settled(each.condition) })),
    threats: mapList(model.threats, (each) =>
      patched(each, { goal: goalOf(each), condition: each.condition && settled(each.condition) }),
    ),
    workflows: mapList(model.workflows, (workflow) =>
      patched(workflow, {
        transitions: mapList(workflow.transitions, (task) =>
          patched(task, {
            guard: task.guard && settled(task.guard),
            effects:
              task.effects &&
              mapList(task.effects, (effect) =>
                effect.kind === 'take' &&
                effect.what === kind &&
                effect.target.from === 'model' &&
                effect.target.id === id
                  ? undefined
                  : effect,
              ),
          }),
        ),
      }),
    ),
  });
}

/** Whole strings are matched first, so that a test which stands inside one is left alone. */
const TEST_OR_STRING =
  /(?<=(?:^|[(?:]|&&|\|\|)\s*)("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')\s*in\s+actor\.roles(?=\s*(?:$|[)?:]|&&|\|\|))|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g;

function neverHeld(source: string, role: string): string {
  return source.replace(TEST_OR_STRING, (whole, tested?: string) =>
    tested !== undefined && spellingsOf(role).includes(tested) ? 'false' : whole,
  );
}
