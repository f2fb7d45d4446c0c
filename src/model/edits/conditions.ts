import type { Edit } from '../history';
import { caseDataText, memberText } from '../identifiers';
import { byId } from '../lookup';
import type { AccessFilter, AccessValidator, Model } from '../model';
import { mapList, patched } from '../references';
import { kindNamedBy } from '../values';

const QUOTED = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g;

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
      source.replace(QUOTED, (literal, at: number) => {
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
    const inProfiles = patched(model, {
      filters: mapList(model.filters, (each) =>
        patched(inParameters(each), { condition: each.condition && rewrite(each.condition) }),
      ),
      validators: mapList(model.validators, inParameters),
    });
    return rewriteConditions(inProfiles, rewrite, workflow, shared);
  };
}

/** Rewrites the guards of one workflow or of all. Regulations and threats span workflows, so `shared` leaves them. */
function rewriteConditions(
  model: Model,
  rewrite: (source: string) => string,
  workflow: string | undefined,
  shared: boolean,
): Model {
  const guarded = patched(model, {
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
  if (shared) return guarded;
  return patched(guarded, {
    regulations: mapList(model.regulations, (each) => patched(each, { condition: rewrite(each.condition) })),
    threats: mapList(model.threats, (each) =>
      patched(each, { condition: each.condition && rewrite(each.condition) }),
    ),
  });
}

/** A read of case data through `request`, a text, a comment, or a name with any dot before it and bracket after it. */
const TOKENS = new RegExp(
  `(?<![\\w.])request\\s*(?:\\.\\s*(\\w+)|\\[\\s*(${QUOTED.source})\\s*\\])|${QUOTED.source}|//.*|(?:\\.\\s*)?\\w+(?:\\s*\\()?`,
  'g',
);

/** Follows a field's changed id into conditions and expectations. What another workflow's field may mean stays. */
export function renameCaseData(workflow: string, from: string, to: string): Edit {
  const rewrite = (source: string): string => {
    // A macro's variable hides the field of the same name.
    const isBare =
      caseDataText(from) === from &&
      !new RegExp(`\\.\\s*(all|exists|exists_one|map|filter)\\(\\s*${from}\\s*,`).test(source);
    return source.replace(TOKENS, (token, member?: string, key?: string) => {
      if (member === from || key === JSON.stringify(from) || key === `'${from}'`)
        return memberText('request', to);
      return isBare && token === from ? caseDataText(to) : token;
    });
  };
  return (model) => {
    const shared = model.workflows.some(({ id, fields }) => id !== workflow && byId(fields, from));
    const next = rewriteConditions(model, rewrite, workflow, shared);
    if (shared) return next;
    return patched(next, {
      expectations: mapList(next.expectations, (each) =>
        Object.hasOwn(each.attributes, from)
          ? {
              ...each,
              attributes: Object.fromEntries(
                Object.entries(each.attributes).map(([name, value]) => [name === from ? to : name, value]),
              ),
            }
          : each,
      ),
    });
  };
}
