import fc from 'fast-check';
import { expect, test } from 'vitest';
import { attack } from '../../analysis/attack/attack';
import { compareModels } from '../../analysis/diff/diff';
import { findProblems } from '../../analysis/findings/problems';
import { DEFAULT_BUDGET, finish } from '../../analysis/search';
import { decide } from '../../engine/decision/decide';
import { policyOf } from '../../engine/decision/policy';
import { verdictsOf } from '../../engine/decision/verdicts';
import { makeKeys, sha256 } from '../../engine/evidence/crypto';
import { issueEvidence } from '../../engine/evidence/record';
import { clockId } from '../../engine/xacml/request';
import { FAMILIES, TERMS } from '../../engine/xacml/vocabulary';
import { exampleFile } from '../../examples/examples';
import { modelSchema } from '../../model/schema';
import { importFiles } from '../import';
import { writeModelFile } from '../model-file/write';
import { prepare } from './load';
import { apply, attribute, files, obligation, policy, rule, target, value, when } from './testing/policies';
import { evaluateRequest, readPolicies } from './xacml';

const example = (name) => importFiles([exampleFile(name)]).model;
const purchase = example('purchase');
const JULY = Date.UTC(2026, 6, 5, 12);

function attached(text, { notApplicable = 'fail', model = purchase, operations = ['approve-order'] } = {}) {
  const scope = { operations, roles: [], executionTypes: [] };
  return {
    ...model,
    regulations: [
      { id: 'x', name: 'Outside', scope, condition: '', xacml: { files: files(text), notApplicable } },
    ],
  };
}

const denyIf = (test) => policy(rule('Deny', test) + rule('Permit'));
const amount = (type) => attribute('resource', 'urn:example:amount', type);
const over = (type, limit) => target(`${type}-less-than`, value(type, limit), amount(type));
const actor = attribute('subject', TERMS.user.id);
const request = (attributes, user = 'head') => ({
  user,
  operation: 'approve-order',
  at: JULY,
  attributes,
  credentials: { kind: 'valid' },
});
const reason = (model, ...args) => decide(model, request(...args)).reason;

// The tests below rely on this one, which loads XACML.
test('an attached policy fails until XACML is loaded', async () => {
  const model = attached(denyIf(over('double', 100)));
  expect(reason(model, { amount: 5 })).toContain('XACML is not loaded');
  expect(verdictsOf(model).permits(request({ amount: 5 }), 4)).toBe(false);
  await prepare(model);
  expect(reason(model, { amount: 5 })).toMatch(/^Permitted/);
  expect(verdictsOf(model).permits(request({ amount: 5 }), 4)).toBe(true);
});

test.each(
  [
    [denyIf(over('double', 100)), { amount: 101 }, 'its XACML policy denies by “deny”'],
    [denyIf(over('double', 100)), { amount: '101' }, 'for amount, “101” is text, not a double'],
    [denyIf(over('integer', 100)), { amount: 100.5 }, 'for amount, 100.5 is a number, not an integer'],
    [policy(''), {}, 'nothing in its XACML policy applies'],
    [
      policy(
        rule('Permit', when(apply('boolean-one-and-only', attribute('resource', 'ok', 'boolean', true)))),
      ),
      {},
      'Indeterminate, as ok is missing',
    ],
    [policy(rule('Permit', obligation('urn:x:notify', 'Permit'))), {}, 'permits only with “notify”'],
    [
      policy(rule('Deny', '<Oops/>'), 'permit-unless-deny'),
      {},
      'cannot be used (0.xml, line 2: <Oops> cannot stand in <Rule>)',
    ],
    ['<Policy', {}, 'not well-formed XML'],
  ].map((row) => row.reverse()),
)('it is denied: %s', (text, attributes, policy) => {
  expect(reason(attached(policy), attributes)).toMatch(/^Denied at layer 4: “Outside” is not met/);
  expect(reason(attached(policy), attributes)).toContain(text);
});

test('NotApplicable passes only if the regulation says so, and a model file keeps the policy', () => {
  const model = attached(policy(''), { notApplicable: 'pass' });
  expect(reason(model, {})).toMatch(/^Permitted/);
  expect(
    importFiles([{ name: 'm', bytes: new TextEncoder().encode(writeModelFile(model)) }]).model.regulations,
  ).toEqual(model.regulations);
  expect(
    modelSchema.safeParse({ regulations: [{ ...model.regulations[0], condition: 'true' }] }).success,
  ).toBe(false);
});

test('case data cannot pose as a role', () => {
  const needs = (category) =>
    attached(
      policy(
        rule('Permit', target('string-equal', value('string', 'boss'), attribute(category, TERMS.role.id))),
      ),
    );
  for (const category of ['subject', 'resource'])
    expect(reason(needs(category), { role: 'boss' })).toMatch(/^Denied/);
});

test('access is conditional only where the policy reads the case', () => {
  const model = attached(
    policy(
      rule('Deny', target('string-equal', value('string', 'head'), actor)) +
        rule('Deny', over('double', 9)) +
        rule('Permit'),
    ),
  );
  const access = (each, user) => verdictsOf(each).access(user, 'approve-order', JULY, 4);
  expect([
    access(model, 'head'),
    access(model, 'deputy'),
    access(attached(policy(rule('Permit'))), 'head'),
  ]).toEqual(['denied', 'conditional', 'permitted']);
});

test('problems name a broken policy and what a policy names in vain', () => {
  const messages = (text) => findProblems(attached(text), false).map(({ message }) => message);
  expect(messages(denyIf(over('double', 1)))).toEqual([]);
  const checks = (task) => denyIf(target('sod-check', value('string', task), actor));
  expect([messages(checks('create')), messages(checks('make'))]).toEqual([
    [],
    [expect.stringContaining('the task “make”')],
  ]);
  expect(messages(denyIf(over('double', 1)).replace(':amount', ':sum'))).toEqual([
    expect.stringContaining('the case data “sum”'),
  ]);
  expect(messages(policy('<Oops/>'))).toEqual([expect.stringContaining('so it denies everything')]);
  expect(
    messages(
      denyIf(target('string-equal', value('string', 'aprove'), attribute('action', TERMS.operation.id))),
    ),
  ).toEqual([expect.stringContaining('names the operation “aprove”, which the model lacks')]);
});

const threat = purchase.threats.find(({ id }) => id === 'deputy-over-limit');
const verdict = (model, posed = threat) => finish(attack(model, posed, 4, DEFAULT_BUDGET));
const doubled = apply('double-multiply', apply('double-one-and-only', amount('double')), value('double', 2));
const now = (type) => attribute('environment', clockId(type), type);

test.each(
  [
    ['a cap at the limit', denyIf(over('double', 50_000)), 'unreachable'],
    ['a cap just above it', denyIf(over('double', 50_000.01)), 'reachable'],
    ['an integer cap at the limit', denyIf(over('integer', 50_000)), 'unreachable'],
    ['one integer left open', denyIf(over('integer', 50_001)), 'reachable'],
    [
      'a cap by arithmetic',
      denyIf(when(apply('double-greater-than', doubled, value('double', 100_000)))),
      'unknown',
    ],
    [
      'loose arithmetic',
      denyIf(when(apply('double-greater-than', doubled, value('double', 900_000)))),
      'reachable',
    ],
    ['a ban on the deputy', denyIf(target('string-equal', value('string', 'deputy'), actor)), 'unreachable'],
    [
      'a ban from before the delegation',
      denyIf(target('dateTime-less-than', value('dateTime', '2026-06-30T00:00:00Z'), now('dateTime'))),
      'unreachable',
    ],
    [
      'a ban from within it',
      denyIf(target('dateTime-less-than', value('dateTime', '2026-07-01T00:00:00Z'), now('dateTime'))),
      'reachable',
    ],
    [
      'an evening window',
      policy(rule('Permit', target('time-less-than', value('time', '21:30:00Z'), now('time')))),
      'reachable',
    ],
    [
      'a password in the case data',
      policy(
        rule('Permit', target('string-equal', value('string', 'sesame'), attribute('resource', 'word'))),
      ),
      'reachable',
    ],
    [
      'a pattern that no sample fits',
      policy(
        rule(
          'Permit',
          target('string-regexp-match', value('string', '^z{9}$'), attribute('resource', 'word')),
        ),
      ),
      'unknown',
    ],
    ['a policy that cannot be read', '<Policy', 'unknown'],
  ].map(([name, text, wanted]) => [name, wanted, text]),
)('under %s the threat is %s', (_, wanted, text) => {
  const result = verdict(attached(text));
  expect(result.verdict).toBe(wanted);
  if (wanted === 'unknown') expect(result.reason).toContain('the XACML policy of “Outside”');
});

test('a whole number is tried between fractions that other conditions name', () => {
  const posed = { ...threat, condition: 'amount > 10.5 && amount < 12.5 && amount != 11' };
  expect(verdict(attached(denyIf(over('integer', 500))), posed).verdict).toBe('reachable');
});

test('a verdict under plain comparisons is that of trying every amount', () => {
  const relation = fc.constantFrom('equal', 'less-than', 'greater-than-or-equal');
  const comparison = fc.tuple(
    fc.constantFrom('Permit', 'Deny'),
    fc.constantFrom('integer', 'double'),
    relation,
    fc.integer({ min: 0, max: 4 }),
  );
  const amounts = Array.from({ length: 33 }, (_, index) => index / 4 - 2);
  const verdicts = new Set();
  fc.assert(
    fc.property(
      fc.array(comparison, { minLength: 1, maxLength: 3 }),
      fc.nat(8),
      fc.nat(4),
      (some, from, width) => {
        const rules = some.map(([effect, type, name, limit]) =>
          rule(effect, target(`${type}-${name}`, value(type, limit), amount(type))),
        );
        const [model, low, high] = [attached(policy(rules.join(''))), from / 2, (from + width) / 2];
        const works = amounts.some(
          (each) =>
            each > low &&
            each <= high &&
            decide(model, request({ amount: each }, 'deputy')).decision === 'permit',
        );
        const found = verdict(model, {
          ...threat,
          condition: `amount > ${low} && amount <= ${high}`,
        }).verdict;
        expect(found).toBe(works ? 'reachable' : 'unreachable');
        verdicts.add(found);
      },
    ),
    { numRuns: 25 * Number(process.env.FOURFOLD_RUNS ?? 1) },
  );
  expect(verdicts.size).toBe(2);
});

test('evidence names the policy by its hash', async () => {
  const text = denyIf(over('double', 100));
  const document = { name: 'order', bytes: new Uint8Array(1) };
  const { regulations } = await issueEvidence(
    policyOf(attached(text)),
    request({ amount: 5 }),
    document,
    await makeKeys(),
  );
  expect(regulations[0].xacml).toEqual([{ name: '0.xml', sha256: await sha256(text) }]);
});

test('a separation kept by the policy alone is proved, and a diff sees a changed policy', () => {
  const free = { ...purchase, workflows: purchase.workflows.map((each) => ({ ...each, constraints: [] })) };
  const own = purchase.threats.find(({ id }) => id === 'head-approves-own');
  const under = (test) => verdict(attached(policy(rule('Permit', test)), { model: free }), own).verdict;
  const creators = attribute('resource', FAMILIES.performers('create').id);
  expect(under('')).toBe('reachable');
  expect(under(target('sod-check', value('string', 'create'), actor))).toBe('unreachable');
  expect(under(when(apply('not', apply('string-subset', actor, creators))))).toBe('unreachable');

  const [before, after] = [5, 6].map((limit) => ({
    model: { ...attached(denyIf(over('double', limit))), threats: [] },
    depth: 4,
  }));
  expect(JSON.stringify(finish(compareModels(before, after, DEFAULT_BUDGET)))).toContain('approve-order');
});

test("the workflow functions follow the bank's role change", () => {
  const bank = example('bank');
  const done = [
    ['change-role', 'bob'],
    ['change-role-current-approve', 'mat'],
    ['change-role-new-approve', 'duncan'],
  ];
  const passing = (
    name,
    constant,
    steps,
    attributes = { employee: 'sam', from: 'settlements-clerk', to: 'trader' },
  ) => {
    const policies = readPolicies(
      files(policy(rule('Permit', target(name, value('string', constant), actor))))[0],
    );
    const history = done.slice(0, steps).map(([task, user]) => ({ task, user, givers: [], roles: [] }));
    const instance =
      steps === undefined ? undefined : { workflow: 'change-role', task: '', constraints: [], history };
    const decisions = ['bob', 'mat', 'duncan', 'sam'].map((user) => [
      user,
      evaluateRequest(policies, policyOf(bank), { ...request(attributes, user), instance }).decision,
    ]);
    return decisions
      .flatMap(([user, decision]) => (decision === 'NotApplicable' ? [] : decision === 'Permit' ? user : '?'))
      .join(' ');
  };
  expect(passing('role-check', 'manager')).toBe('mat duncan');
  expect(passing('sod-check', 'change-role', 1)).toBe('mat duncan sam');
  expect(passing('sod-check', 'change-role')).toBe('? ? ? ?');
  expect([0, 1].map((steps) => passing('bod-check', 'change-role', steps))).toEqual(['', 'bob']);
  expect(passing('role-change-check', 'coordinator', 0)).toBe('bob');
  expect(
    passing('role-change-check', 'coordinator', 0, {
      employee: 'sam',
      from: 'trader',
      to: 'settlements-clerk',
    }),
  ).toBe('');
  const stage = (name) => [0, 1, 2, 3].map((steps) => passing('role-change-approve-check', name, steps));
  expect(['current', 'new', 'close'].map(stage)).toEqual([
    ['', 'mat', '', ''],
    ['', '', 'duncan', ''],
    ['', '', '', 'bob'],
  ]);
});
