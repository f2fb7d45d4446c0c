import { expect, test } from 'vitest';
import { mergeModels } from './merge';
import { modelSchema } from './schema';

test('the threats, conditions and layout of a merged workflow follow it to its new id', () => {
  const base = modelSchema.parse({ workflows: [{ id: 'w', name: 'Leave', places: [{ id: 'end' }] }] });
  const { model, warnings } = mergeModels(
    base,
    modelSchema.parse({
      workflows: [{ id: 'w', name: 'Payment', places: [{ id: 'end' }] }],
      regulations: [{ id: 'r', condition: 'instance.workflow != "w" || amount < 5' }],
      threats: [
        { id: 't', attackers: { kind: 'outsider' }, goal: { kind: 'place', workflow: 'w', place: 'end' } },
      ],
      layout: { workflows: { w: { end: [1, 2] } } },
    }),
  );
  expect(model.workflows.map(({ id, name }) => `${id} ${name}`)).toEqual(['w Leave', 'w-2 Payment']);
  expect(model.threats[0].goal.workflow).toBe('w-2');
  expect(model.regulations[0].condition).toBe('instance.workflow != "w-2" || amount < 5');
  expect(model.layout.workflows).toEqual({ 'w-2': { end: [1, 2] } });
  expect(warnings).toEqual([
    'A different workflow “Leave” is there already, so the new one gets the id “w-2”.',
  ]);
});
