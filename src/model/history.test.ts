import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyChanges, diff, invert } from './changes';
import { findCycles } from './cycles';
import { copyNet, copyNodes, pastingNet, pastingNodes } from './edits/clipboard';
import { add, changeId, naming, newId, remove, setProperties, update } from './edits/entities';
import { connect, disconnect, placeInColumns } from './edits/organisation';
import {
  addPart,
  changeNodeId,
  drawArc,
  newPartId,
  placeNodes,
  removeParts,
  updatePart,
} from './edits/workflow';
import { amend, commit, redo, startHistory, undo } from './history';
import { NODE_KINDS, nodeKey } from './links';
import { listOf } from './lookup';
import { mergeModels } from './merge';
import { BLANK, COLLECTIONS } from './model';
import { modelSchema } from './schema';
import { models } from './testing/arbitrary';

const NAMES = ['Ann Lee', '__proto__', 'constructor', '=1+1', 'r0', 'a'];

/** Each makes an edit for the model as it then is. `pick` chooses from a list by the generated numbers. */
function editsOn(model, pick) {
  const refs = (kinds) => kinds.flatMap((kind) => listOf(model, kind).map(({ id }) => ({ kind, id })));
  const node = () => pick(refs(NODE_KINDS)) ?? { kind: 'user', id: 'none' };
  const workflow = model.workflows[0] ?? BLANK.workflow('none');
  const parts = (...kinds) => kinds.flatMap((kind) => workflow[`${kind}s`].map(({ id }) => ({ kind, id })));
  const netNode = () => pick(parts('place', 'transition')) ?? { kind: 'place', id: 'none' };
  return [
    (kind = pick(Object.keys(BLANK))) => add(kind, BLANK[kind](newId(model, kind))),
    () => remove([pick(refs(Object.keys(COLLECTIONS))) ?? node(), node()]),
    () => naming(model, node(), pick(NAMES)).edit,
    () => changeId(pick([node(), { kind: 'workflow', id: workflow.id }]), pick(NAMES)),
    () => connect({ from: node(), to: node() }),
    () => disconnect({ from: node(), to: node() }),
    () => update('user', node().id, { attributes: { [pick(NAMES)]: pick([1, 'x', ['y']]) } }),
    () => setProperties({ description: pick([undefined, 'text']) }),
    () => placeInColumns([[nodeKey(node()), pick([30, 90])]]),
    () => pastingNodes(model, copyNodes(model, [node(), node()])).edit,
    () => addPart(workflow.id, 'place', { id: newPartId(workflow, 'place'), tokens: 1 }),
    () => drawArc(workflow.id, netNode().id, netNode().id),
    () => updatePart(workflow.id, 'transition', netNode().id, { guard: pick([undefined, 'true']) }),
    () => changeNodeId(workflow.id, netNode(), pick(NAMES)),
    () => placeNodes(workflow.id, [[netNode().id, [pick([0, 5]), 7]]]),
    () => removeParts(workflow.id, [pick(parts('place', 'transition', 'arc', 'constraint')) ?? netNode()]),
    () => pastingNet(workflow, copyNet(workflow, {}, [netNode().id, netNode().id]), [0, 90]).edit,
    () => (current) => mergeModels(current, copyNodes(current, [node()])).model,
  ];
}

const scripts = fc.array(
  fc.record({ numbers: fc.array(fc.nat(1000), { minLength: 6, maxLength: 6 }), amends: fc.nat(5) }),
  { maxLength: 25, size: 'max' },
);

test('undoing any sequence of edits restores each earlier document, and redoing restores each later one', () => {
  fc.assert(
    fc.property(models, scripts, (model, script) => {
      let history = startHistory(model);
      let mirror = structuredClone(model);
      const snapshots = [structuredClone(model)];
      for (const { numbers, amends } of script) {
        const queue = [...numbers];
        const pick = (list) => list[(queue.shift() ?? 0) % list.length];
        const edit = pick(editsOn(history.model, pick))();
        const before = history.model;
        history = amends === 0 ? amend(history, edit) : commit(history, 'Edit', edit);
        snapshots[history.past.length] = structuredClone(history.model);
        // The worker's copy is kept current with the same changes.
        mirror = applyChanges(mirror, structuredClone(diff(before, history.model)));
      }
      expect(mirror).toEqual(history.model);
      expect(modelSchema.safeParse(history.model).error).toBeUndefined();
      expect(findCycles(history.model)).toEqual([]);

      while (history.past.length > 0)
        expect((history = undo(history)).model).toEqual(snapshots[history.past.length]);
      while (history.future.length > 0)
        expect((history = redo(history)).model).toEqual(snapshots[history.past.length]);
    }),
    { numRuns: 400 },
  );
});

test('the changes between any two JSON values lead from either to the other', () => {
  fc.assert(
    fc.property(fc.jsonValue(), fc.jsonValue(), (a, b) => {
      expect(JSON.parse(JSON.stringify(applyChanges(a, diff(a, b))))).toEqual(JSON.parse(JSON.stringify(b)));
      expect(JSON.parse(JSON.stringify(applyChanges(b, invert(diff(a, b)))))).toEqual(
        JSON.parse(JSON.stringify(a)),
      );
    }),
    { numRuns: 500 },
  );
});

test('an edit of one user in many is recorded as that one change', () => {
  const model = modelSchema.parse({ users: Array.from({ length: 5000 }, (_, i) => ({ id: `u${i}` })) });
  const changes = (edit) => commit(startHistory(model), 'Edit', edit).past[0]?.changes;
  expect(changes(update('user', 'u77', { name: 'Ann' }))).toEqual([
    { kind: 'set', path: ['users', 77, 'name'], after: 'Ann' },
  ]);
  expect(changes(remove([{ kind: 'user', id: 'u0' }]))).toMatchObject([
    { kind: 'splice', before: [{ id: 'u0' }], after: [] },
  ]);
  expect(changes(update('user', 'u1', { status: 'active' }))).toBeUndefined();
});
