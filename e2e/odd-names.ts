import { readFileSync } from 'node:fs';
import { readModelFile } from '../src/formats/model-file/read';
import { writeModelFile } from '../src/formats/model-file/write';
import { changeId, setProperties, update } from '../src/model/edits/entities';
import { changeNodeId, updatePart } from '../src/model/edits/workflow';
import { listOf } from '../src/model/lookup';
import { mergeModels } from '../src/model/merge';
import { COLLECTIONS, type Kind } from '../src/model/model';

export const MARKUP = '<img src=x onerror=alert(1)>';
export const ODD = ['__proto__', MARKUP, '=1+1', 'constructor', `"'&]]>`];

const example = (name: string) =>
  readModelFile({ name, text: readFileSync(`src/examples/${name}.json`, 'utf8') });

const odd = (index: number) => ODD[index] ?? `${ODD[1 + (index % 2)]} ${index}`;

/** A model file of the purchase and records examples, with one of every kind of thing, and odd text as every id and name. */
export function oddModelFile(): string {
  let model = mergeModels(example('purchase'), example('records')).model;
  model = {
    ...model,
    // A role that nobody holds gives Findings something to say.
    roles: [...model.roles, { ...model.roles[0], id: 'spare' }],
    exclusions: [{ id: 'x', name: 'x', kind: 'static', roles: ['approver', 'payer'] }],
    adminRules: [{ id: 'x', admin: 'payer', action: 'take', role: 'payer', holds: [], lacks: [] }],
  };
  model = setProperties({ name: MARKUP, description: MARKUP })(model);

  const [workflow] = model.workflows;
  for (const [kind, parts, first] of [
    ['place', workflow.places, ODD.length],
    ['transition', workflow.transitions, 0],
  ] as const) {
    parts.forEach(({ id }, index) => {
      model = updatePart(workflow.id, kind, id, { name: odd(index) })(model);
      model = changeNodeId(workflow.id, { kind, id }, odd(first + index))(model);
    });
  }
  model = updatePart(workflow.id, 'constraint', 'four-eyes', { id: odd(0), name: MARKUP })(model);
  model = updatePart(workflow.id, 'arc', 'arc-1', { id: odd(0) })(model);
  model = updatePart(workflow.id, 'field', 'amount', { name: MARKUP })(model);

  for (const kind of Object.keys(COLLECTIONS) as Kind[]) {
    listOf(model, kind).forEach((item, index) => {
      if ('name' in item) model = update(kind, item.id, { name: odd(index) } as never)(model);
      model = changeId({ kind, id: item.id }, odd(index))(model);
    });
  }
  // Case data and columns are also named in conditions and handlers.
  return writeModelFile(model)
    .replace(/"(amount|phone)"/g, '"__proto__"')
    .replace(/"amount /g, '"request[\\"__proto__\\"] ')
    .replaceAll('"account"', JSON.stringify(MARKUP));
}
