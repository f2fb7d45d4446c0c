import { expect, test } from 'vitest';
import { example } from '../../examples/examples';
import { arcRefusal } from '../arcs';
import { linkRefusal } from '../links';
import { find } from '../lookup';
import { BLANK } from '../model';
import { structuralProblems } from '../problems';
import { copyNodes, pastingNodes } from './clipboard';
import { add, changeId, naming, remove, update } from './entities';
import { removeParts } from './workflow';

const purchase = example('purchase');
const ref = (kind, id) => ({ kind, id });

test('deleting a user takes their delegations along', () => {
  const model = remove([ref('user', 'head')])(purchase);
  expect(model.delegations).toEqual([]);
  expect(model.roles).toBe(purchase.roles);
});

test('deleting an operation neither frees its task nor widens its regulation', () => {
  const model = remove([ref('operation', 'approve-order')])(purchase);
  expect(model.workflows[0].transitions[1].operation).toBe('approve-order');
  expect(model.regulations[0].scope.operations).toEqual(['approve-order']);
  expect(find(model, 'role', 'approver').operations).toEqual([]);
  expect(structuralProblems(model).map(({ message }) => message)).toContain(
    'Transition “Approve” names the operation “approve-order”, which does not exist.',
  );
});

test('deleting a task takes its arcs, and a constraint that is left with one task', () => {
  const [workflow] = removeParts('purchase', [ref('transition', 'create')])(purchase).workflows;
  expect([workflow.arcs.length, workflow.constraints.length]).toEqual([6, 0]);
});

test('a changed id leaves no reference behind', () => {
  const edits = [
    ref('user', 'deputy'),
    ref('group', 'clerks'),
    ref('position', 'purchasing-clerk'),
    ref('role', 'approver'),
    ref('operation', 'approve-order'),
  ];
  const model = edits.reduce((current, each) => changeId(each, 'new')(current), purchase);
  expect(structuralProblems(model)).toEqual([]);
  expect(model.delegations[0]).toMatchObject({ to: 'new', role: 'new' });
});

test('a changed id is followed into conditions, where it can mean nothing else', () => {
  const condition = `actor.id != "clerk" && !('clerk' in instance.performers["create"]) && note != "clerk"`;
  const model = changeId(
    ref('user', 'clerk'),
    'kim',
  )(update('regulation', 'delegated-limit', { condition })(purchase));
  expect(model.regulations[0].condition).toBe(
    'actor.id != "kim" && !("kim" in instance.performers["create"]) && note != "clerk"',
  );
  expect(changeId(ref('operation', 'approve-order'), 'ok')(purchase).workflows[0].transitions[2].guard).toBe(
    'permitted("ok")',
  );
});

test('the first name gives a readable id, and later names leave it alone', () => {
  const drawn = add('user', BLANK.user('user-1'))(purchase);
  const first = naming(drawn, ref('user', 'user-1'), 'Zoë Öztürk');
  expect(first.id).toBe('zoë-öztürk');
  expect(naming(first.edit(drawn), ref('user', first.id), 'Other').id).toBe(first.id);
  expect(naming(drawn, ref('user', 'user-1'), 'Head').id).toBe('head-2');
});

test('an illegal link or arc is refused with the reason', () => {
  const refusal = (from, to) => linkRefusal(purchase, { from: ref(...from), to: ref(...to) });
  expect(refusal(['user', 'head'], ['operation', 'pay-order'])).toBe(
    'A user links to a position or a role, not to an operation.',
  );
  expect(refusal(['position', 'purchasing-clerk'], ['position', 'head-of-purchasing'])).toContain('cycle');
  expect(refusal(['role', 'payer'], ['role', 'buyer'])).toBeUndefined();
  expect(arcRefusal(purchase.workflows[0], 'start', 'paid')).toContain('never two places');
});

test('pasted nodes link to each other, and keep their links to the rest', () => {
  const { edit } = pastingNodes(
    purchase,
    copyNodes(purchase, [ref('user', 'treasurer'), ref('position', 'treasury-officer')]),
  );
  expect(edit(purchase).users.at(-1)).toMatchObject({
    name: 'Treasurer copy',
    positions: ['treasury-officer-2'],
  });
  expect(edit(purchase).positions.at(-1).roles).toEqual(['payer']);
});

test('deleting a task keeps the team rule on the one that is left', () => {
  const team = { id: 'team', kind: 'one-team', tasks: ['create', 'pay'], teams: [['clerk']] };
  const model = { ...purchase, workflows: [{ ...purchase.workflows[0], constraints: [team] }] };
  const { workflows } = removeParts('purchase', [ref('transition', 'pay')])(model);
  expect(workflows[0].constraints).toEqual([{ ...team, tasks: ['create'] }]);
});
