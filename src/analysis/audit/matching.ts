import { descendants } from '../../engine/condition/syntax';
import { conditionOf } from '../../engine/decision/policy';
import { BUILT_IN_NAMES } from '../../model/identifiers';
import { byId } from '../../model/lookup';
import { groupBy, memo } from '../../model/memo';
import type { Model, Named, Transition, Workflow } from '../../model/model';

const byName = memo((list: readonly Named[]) => groupBy(list, ({ name }) => name));
const byLooseName = memo((list: readonly Named[]) =>
  groupBy(
    list.flatMap((item) =>
      [...new Set([item.id, item.name ?? item.id].map(loose))].map((key) => ({ key, item })),
    ),
    ({ key }) => key,
  ),
);

function loose(text: string): string {
  return text.toLowerCase().replace(/[\s_-]+/g, ' ');
}

/** What a log's word stands for: an id, else the one item of that name. Logs tell people apart by exact spelling. */
export function exactMatch<Item extends Named>(list: readonly Item[], word: string): Item | undefined {
  const named = byName(list).get(word);
  return byId(list, word) ?? (named?.length === 1 ? (named[0] as Item) : undefined);
}

/** Activities may also differ from the model's names in case, spaces, hyphens and underscores. */
function looseMatch<Item extends Named>(list: readonly Item[], word: string): Item | undefined {
  const alike = byLooseName(list).get(loose(word));
  return exactMatch(list, word) ?? (alike?.length === 1 ? (alike[0]!.item as Item) : undefined);
}

export interface ActivityMatch {
  /** The task that it is, in each workflow that has one. */
  tasks: Map<Workflow, Transition>;
  operation?: string;
  /** It is a transition that needs no permission. */
  free: boolean;
}

export function matchActivity(model: Model, activity: string): ActivityMatch {
  const operation = looseMatch(model.operations, activity)?.id;
  const tasks = new Map<Workflow, Transition>();
  let free = false;
  for (const workflow of model.workflows) {
    const bound = workflow.transitions.filter(
      (each) => operation !== undefined && each.operation === operation,
    );
    const transition =
      looseMatch(workflow.transitions, activity) ?? (bound.length === 1 ? bound[0] : undefined);
    if (transition?.operation !== undefined) tasks.set(workflow, transition);
    else if (transition) free = true;
  }
  return { tasks, operation, free };
}

/** The attributes that replaying against this model can need, each with the names that a log may give it. */
export function wantedAttributes(model: Model): Map<string, string[]> {
  const wanted = new Map<string, string[]>();
  for (const condition of model.regulations.map(conditionOf)) {
    for (const part of condition.kind === 'valid' ? descendants(condition.expression) : []) {
      if (part.kind === 'name' && !BUILT_IN_NAMES.includes(part.name)) wanted.set(part.name, [part.name]);
      if (
        (part.kind === 'member' || part.kind === 'has') &&
        part.target.kind === 'name' &&
        part.target.name === 'request' &&
        part.key.kind === 'literal'
      ) {
        wanted.set(String(part.key.value), [String(part.key.value)]);
      }
    }
  }
  for (const { id, name } of model.workflows.flatMap(({ fields }) => fields)) {
    if (name !== undefined) wanted.get(id)?.push(name);
  }
  return wanted;
}
