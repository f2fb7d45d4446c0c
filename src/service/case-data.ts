import { byId, find, own } from '../model/lookup';
import type { Attributes, AttributeValue, Field, Model, Workflow } from '../model/model';
import { kindNamedBy, parseValue } from '../model/values';
import { listed, suggestion } from '../model/words';
import { Fault } from './faults';

/** The fields that effects read. Data is fixed at the start, so without one a case could stop half way. */
function fieldsNeeded({ transitions }: Workflow): string[] {
  const operands = transitions
    .flatMap(({ effects = [] }) => effects)
    .flatMap((effect) =>
      effect.kind === 'disable' ? [effect.user] : [effect.user, effect.target, effect.until],
    );
  return [...new Set(operands.flatMap((operand) => (operand?.from === 'field' ? [operand.id] : [])))];
}

function valueFor(model: Model, field: Field, given: unknown): AttributeValue {
  const [type, wanted] =
    field.type === 'yes-no'
      ? ['boolean', 'true or false']
      : field.type === 'number'
        ? ['number', 'a number']
        : ['string', 'text'];
  if (typeof given !== type && typeof given !== 'string')
    throw new Fault(400, `The field “${field.id}” must be ${wanted}.`);
  const parsed = parseValue(String(given), { ...field, name: `The field “${field.id}”` });
  if ('error' in parsed) throw new Fault(400, `${parsed.error}.`);
  const kind = kindNamedBy(field);
  if (kind && !find(model, kind, String(given))) {
    throw new Fault(
      400,
      `The field “${field.id}” must name a ${kind}, and there is none called “${String(given)}”.`,
    );
  }
  return parsed.value;
}

/** Checks a new instance's data against the workflow's fields. Text is read as the studio's form reads it. */
export function readCaseData(model: Model, workflow: Workflow, given: Record<string, unknown>): Attributes {
  const entries = Object.entries(given).map(([id, value]): [string, AttributeValue] => {
    const field = byId(workflow.fields, id);
    if (field) return [id, valueFor(model, field, value)];
    const hint = suggestion(
      id,
      workflow.fields.map((each) => each.id),
    );
    throw new Fault(400, `The workflow “${workflow.id}” has no field “${id}”.${hint}`);
  });
  const missing = fieldsNeeded(workflow).filter((id) => own(given, id) === undefined);
  if (missing.length > 0) {
    const names = listed(missing.map((id) => `“${id}”`));
    throw new Fault(400, `The workflow “${workflow.id}” needs a value for ${names}.`);
  }
  return Object.fromEntries(entries);
}
