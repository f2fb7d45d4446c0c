import fc from 'fast-check';
import { expect, test } from 'vitest';
import { effectiveAccess } from '../../engine/decision/effective';
import { policyOf } from '../../engine/decision/policy';
import { example } from '../../examples/examples';
import { LAYERS } from '../../model/layers';
import { modelSchema } from '../../model/schema';
import { DAY, models } from '../../model/testing/arbitrary';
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
        if (!['entry', 'regulation', 'disabled'].includes(kind) && !bare) continue;
        if (kind === 'orphan') {
          expect(
            model.users.map(({ id }) => effectiveAccess(policyOf(model), id, target.id, 0, 3).access),
          ).not.toContain('permitted');
        } else if (details().fix && (kind !== 'disabled' || bare))
          expect([kind, everything(details().fix.edit(model))]).toEqual([kind, before]);
        seen[kind]++;
      }
    }),
    { numRuns: 400 },
  );
  expect(Object.keys(seen).filter((kind) => seen[kind] < 3)).toEqual([]);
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
