import { byId, find, own } from '../../model/lookup';
import type { Model } from '../../model/model';
import { comparedWith } from './footprint';
import { expressionsOf, partsOf, type Expression, type Policies } from './policy';
import { WORKFLOW_FUNCTION } from './stores';
import { FAMILIES, nameIn, termFor, TERMS } from './vocabulary';

const COMPARED = ['user', 'operation', 'role', 'group', 'position', 'workflow', 'task'] as const;

type Mention = [kind: (typeof COMPARED)[number] | 'case data', id: string];

const FIRST_ARGUMENTS = new Map(
  (
    [
      ['role-check', 'role'],
      ['role-change-check', 'role'],
      ['sod-check', 'task'],
      ['bod-check', 'task'],
    ] as const
  ).map(([name, kind]) => [WORKFLOW_FUNCTION + name, kind]),
);

function mentionsIn(policies: Policies, expression: Expression): Mention[] {
  if (expression.kind === 'apply') {
    const [kind, first] = [FIRST_ARGUMENTS.get(expression.inner ?? expression.id), expression.args[0]];
    return kind && first?.kind === 'value' ? [first.value].flat().map((id) => [kind, String(id)]) : [];
  }
  const term = expression.kind === 'designator' && termFor(expression.designation);
  if (!term) return [];
  const name = nameIn(term.id);
  if (term.id === FAMILIES.case(name).id) return [['case data', name]];
  if (term.id === FAMILIES.performers(name).id || term.id === FAMILIES.givers(name).id)
    return [['task', name]];
  const kind = COMPARED.find((each) => TERMS[each] === term);
  return kind ? (comparedWith(policies, expression) ?? []).map((id) => [kind, String(id)]) : [];
}

function exists(model: Model, [kind, id]: Mention): boolean {
  if (kind === 'task') return model.workflows.some(({ transitions }) => byId(transitions, id));
  if (kind !== 'case data') return !!find(model, kind, id);
  // A model that declares no case data leaves its names free.
  const fields = model.workflows.flatMap((workflow) => workflow.fields);
  return (
    fields.length === 0 ||
    !!byId(fields, id) ||
    model.expectations.some(({ attributes }) => own(attributes, id) !== undefined)
  );
}

/** A policy's text is never rewritten, so after a rename it can name what is gone, and a rule that denies then stops applying. */
export function warningsAbout(policies: Policies, model: Model): string[] {
  const strays = [...expressionsOf(policies).keys()].flatMap((expression) =>
    expression.kind === 'designator' && !termFor(expression.designation)
      ? `asks for “${expression.designation.id}” with an issuer, a category or an id that no request has`
      : mentionsIn(policies, expression)
          .filter((mention) => !exists(model, mention))
          .map(([kind, id]) => `names the ${kind} “${id}”, which the model lacks`),
  );
  const obligations = partsOf(policies).flatMap(({ directives }) =>
    directives
      .filter(({ kind, on }) => kind === 'obligation' && on === 'Permit')
      .map(({ id }) => `puts the obligation “${id}” on a permit, and such a permit fails`),
  );
  return [...new Set([...obligations, ...strays])].slice(0, 10).map((text) => `its XACML policy ${text}.`);
}
