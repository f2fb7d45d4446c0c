import type { Edit } from '../history';
import type { AccessFilter, AccessValidator, Model } from '../model';
import { mapList, patched } from '../references';
import { kindNamedBy } from '../values';

/** What stands before and after a quoted id of each kind, where a condition can mean nothing else by it. */
const SURROUNDINGS: Record<string, { before: string[]; after: string[] }> = {
  user: {
    before: ['actor\\.id\\s*[=!]=', '\\buser\\('],
    after: ['in\\s+instance\\.performers', '[=!]=\\s*actor\\.id'],
  },
  group: { before: [], after: ['in\\s+[\\w.()]+\\.groups'] },
  position: { before: ['\\bposition\\('], after: ['in\\s+[\\w.()]+\\.positions'] },
  role: { before: [], after: ['in\\s+[\\w.()]+\\.roles'] },
  operation: { before: ['\\boperation\\s*[=!]=', '\\b(?:permitted|listed)\\('], after: [] },
  workflow: { before: ['instance\\.workflow\\s*[=!]='], after: [] },
  transition: { before: ['instance\\.task\\s*[=!]=', 'instance\\.performers\\['], after: [] },
};

/**
 * Follows a changed id into conditions, in the forms that the builder writes and their like. Any other mention is
 * the user's own text and stays. A transition's id is followed into regulations only if no other workflow has it.
 */
export function renameInConditions(kind: string, from: string, to: string, workflow?: string): Edit {
  return (model: Model) => {
    const { before = [], after = [] } = SURROUNDINGS[kind] ?? {};
    const fields = model.workflows
      .flatMap((each) => each.fields)
      .filter((field) => kindNamedBy(field) === kind && /^\w+$/.test(field.id));
    const leads = new RegExp(
      `(?:${[...before, ...fields.map(({ id }) => `\\b${id}\\s*[=!]=`), '(?!)'].join('|')})\\s*$`,
    );
    const follows = new RegExp(`^\\s*(?:${[...after, '(?!)'].join('|')})`);
    const rewrite = (source: string): string =>
      source.replace(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g, (literal, at: number) => {
        const isMeant =
          leads.test(source.slice(Math.max(0, at - 100), at)) ||
          follows.test(source.slice(at + literal.length));
        return isMeant && (literal === JSON.stringify(from) || literal === `'${from}'`)
          ? JSON.stringify(to)
          : literal;
      });

    const shared =
      workflow !== undefined &&
      model.workflows.some(
        ({ id, transitions }) => id !== workflow && transitions.some((each) => each.id === from),
      );
    const inParameters = <Item extends AccessFilter | AccessValidator>(item: Item): Item => {
      const { condition } = item.parameters;
      if (typeof condition !== 'string' || rewrite(condition) === condition) return item;
      return { ...item, parameters: { ...item.parameters, condition: rewrite(condition) } };
    };
    return patched(model, {
      filters: mapList(model.filters, (each) =>
        patched(inParameters(each), { condition: each.condition && rewrite(each.condition) }),
      ),
      validators: mapList(model.validators, inParameters),
      regulations: shared
        ? model.regulations
        : mapList(model.regulations, (each) => patched(each, { condition: rewrite(each.condition) })),
      threats: shared
        ? model.threats
        : mapList(model.threats, (each) =>
            patched(each, { condition: each.condition && rewrite(each.condition) }),
          ),
      workflows: mapList(model.workflows, (each) =>
        workflow !== undefined && each.id !== workflow
          ? each
          : patched(each, {
              transitions: mapList(each.transitions, (task) =>
                patched(task, { guard: task.guard && rewrite(task.guard) }),
              ),
            }),
      ),
    });
  };
}
