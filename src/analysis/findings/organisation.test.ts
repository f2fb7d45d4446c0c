import fc from 'fast-check';
import { expect, test } from 'vitest';
import { effectiveAccess } from '../../engine/decision/effective';
import { policyOf } from '../../engine/decision/policy';
import { example } from '../../examples/examples';
import { LAYERS } from '../../model/layers';
import { structuralProblems } from '../../model/problems';
import { modelSchema } from '../../model/schema';
import { DAY, models, one, ROLES } from '../../model/testing/arbitrary';
import { finish } from '../search';
import { findingsOf } from './findings';

const found = (model) => finish(findingsOf(model));

test('the ministry’s planted faults are found, the gravest first, and each fix removes its finding', () => {
  const model = example('ministry');
  expect(found(model).map(({ kind, target }) => `${kind} ${target.id}`)).toEqual([
    'exclusion lena',
    'disabled petra',
    'orphan send-telex',
    'regulation deputy-signing',
    'regulation old-grant-ceiling',
    'entry ivo-ledger',
    'redundant controller',
    'redundant farah',
    'equal inspector',
    'unused telex-operator',
    'contained records-clerk',
  ]);
  for (const { text, details } of found(model))
    expect(found(details().fix.edit(model)).map((each) => each.text)).not.toContain(text);
});

test('what is called idle, redundant or surplus can go without changing anyone’s access', () => {
  const seen = {
    entry: 0,
    regulation: 0,
    redundant: 0,
    equal: 0,
    contained: 0,
    unused: 0,
    orphan: 0,
    disabled: 0,
  };
  fc.assert(
    fc.property(models, fc.boolean(), (drawn, bare) => {
      fc.pre(!policyOf(drawn).cycle);
      // With no rule that names a role, a fix among roles can be judged by the operations alone.
      const model = bare ? { ...drawn, exclusions: [], regulations: [], delegations: [] } : drawn;
      const everything = (version) =>
        model.users.flatMap(({ id }) =>
          model.operations.flatMap((operation) =>
            LAYERS.slice(1).flatMap((depth) =>
              [0, 1, 2].map(
                (days) => effectiveAccess(policyOf(version), id, operation.id, days * DAY, depth).access,
              ),
            ),
          ),
        );
      const before = everything(model);
      for (const { kind, target, details } of found(model)) {
        if (!['entry', 'regulation', 'disabled', 'equal', 'unused'].includes(kind) && !bare) continue;
        if (kind === 'orphan') {
          expect(
            model.users.map(({ id }) => effectiveAccess(policyOf(model), id, target.id, 0, 3).access),
          ).not.toContain('permitted');
        } else if (kind !== 'disabled' || bare)
          expect([kind, everything(details().fix.edit(model))]).toEqual([kind, before]);
        seen[kind]++;
      }
    }),
    { numRuns: 400 },
  );
  expect(Object.keys(seen).filter((kind) => seen[kind] < 3)).toEqual([]);
});

test('every finding has a fix, which removes it and breaks no reference', () => {
  const extras = fc.record({
    condition: one(['false', '"r1" in actor.roles', '!("r2" in actor.roles) && amount < 3']),
    adminRules: fc.array(
      fc.record({
        id: one(['a']),
        admin: one(ROLES),
        action: one(['give', 'take']),
        role: one(ROLES),
        holds: fc.subarray(ROLES, { maxLength: 1 }),
        lacks: one([[]]),
      }),
      { maxLength: 1 },
    ),
    active: one([3, 3, 3, 1, 0]),
    hasTasks: fc.boolean(),
    denied: one([[], [], ['g0', 'g1']]),
  });
  const titles = new Set();
  fc.assert(
    fc.property(models, extras, (drawn, { condition, adminRules, active, hasTasks, denied }) => {
      const model = modelSchema.parse({
        ...drawn,
        adminRules,
        accessList: [
          ...drawn.accessList,
          ...denied.map((id) => ({ id, subject: { kind: 'group', id }, operation: 'o0', effect: 'deny' })),
        ],
        users: drawn.users.map((user, index) => (index < active ? user : { ...user, status: 'disabled' })),
        regulations: [...drawn.regulations, { id: 'quoting', condition, scope: { operations: ['o1'] } }],
        workflows: hasTasks ? drawn.workflows : [],
      });
      const errors = (version) =>
        structuralProblems(version)
          .filter(({ severity }) => severity === 'error')
          .map(({ message }) => message);
      for (const { kind, text, target, details } of found(model)) {
        const { title, edit } = details().fix;
        const fixed = edit(model);
        const again = found(fixed).filter(
          (each) =>
            each.kind === kind && each.target.id === target.id && (kind === 'orphan' || each.text === text),
        );
        // Two rules may be broken in the same words.
        expect(again.length, title).toBeLessThan(
          found(model).filter((each) => each.text === text && each.target.id === target.id).length,
        );
        expect(errors(model), title).toEqual(expect.arrayContaining(errors(fixed)));
        titles.add(`${kind} ${title.split(' ')[0]}`);
      }
    }),
    { numRuns: 300 },
  );
  expect([...titles]).toEqual(
    expect.arrayContaining([
      ...['Let', 'Remove', 'Permit', 'Add', 'Delete'].map((word) => `orphan ${word}`),
      ...['Merge', 'Make', 'Move'].map((word) => `equal ${word}`),
    ]),
  );
});

const fixOf = (model, kind) =>
  found(model)
    .find((each) => each.kind === kind)
    .details().fix;

test('a needed operation goes to the role closest to the work that no duty keeps from it', () => {
  const tasks = ['order', 'check', 'receive', 'pay'];
  const model = modelSchema.parse({
    users: ['porter', 'buyer', 'clerk'].map((id) => ({ id, roles: [id] })),
    roles: [
      { id: 'porter' },
      { id: 'buyer', operations: ['order', 'check'] },
      { id: 'clerk', operations: ['receive'] },
    ],
    operations: tasks.map((id) => ({ id })),
    workflows: [
      {
        id: 'w',
        transitions: tasks.map((id) => ({ id, operation: id })),
        constraints: [{ id: 'c', kind: 'separation', tasks: ['order', 'pay'] }],
      },
    ],
  });
  expect(fixOf(model, 'orphan').title).toBe('Let the role clerk permit “pay”');
});

test('an unused role takes with it the rules that are about nothing else, and says so', () => {
  const model = modelSchema.parse({
    users: [{ id: 'ann', roles: ['r'] }],
    roles: [{ id: 'r', operations: ['o'] }, { id: 'old' }],
    operations: [{ id: 'o' }],
    exclusions: [{ id: 'x', kind: 'static', roles: ['r', 'old'] }],
    regulations: [
      { id: 'only', scope: { roles: ['old'] }, condition: 'false' },
      { id: 'both', scope: { roles: ['old', 'r'] }, condition: '"old" in actor.roles || amount < 5' },
    ],
  });
  const { notes, edit } = fixOf(model, 'unused');
  expect(notes).toEqual([
    'Deleted with it: the exclusion “x” and the regulation “only”.',
    'Kept, without the mention of it: the regulation “both”.',
  ]);
  expect(edit(model)).toMatchObject({
    exclusions: [],
    regulations: [{ id: 'both', scope: { roles: ['r'] }, condition: 'false || amount < 5' }],
  });
});

test.each([
  ['amount <= 10', 'amount <= 10', ['b']],
  ['amount < 10', 'amount <= 10', ['b']],
  ['amount <= 10', 'amount < 10', ['a']],
  ['amount > 10 && urgent', 'amount >= 5', ['b']],
  ['amount > 10', 'amount < 20', []],
  ['amount == 10', 'amount < 10', []],
  ['amount > 10 || urgent', 'amount > 5', []],
])('of the regulations %s and %s, the shadowed ones are %j', (a, b, shadowed) => {
  const model = modelSchema.parse({
    users: [{ id: 'ann', roles: ['r'] }],
    roles: [{ id: 'r', operations: ['o'] }],
    operations: [{ id: 'o' }],
    regulations: Object.entries({ a, b }).map(([id, condition]) => ({ id, condition })),
  });
  expect(found(model).map(({ target }) => target.id)).toEqual(shadowed);
});
