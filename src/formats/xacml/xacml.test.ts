import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ACTION, clockId } from '../../engine/xacml/request';
import { importFiles } from '../import';
import { NAMESPACE } from './elements';
import {
  apply,
  attribute,
  files,
  named,
  obligation,
  policy,
  policySet,
  rule,
  target,
  value,
  when,
} from './testing/policies';
import { evaluate, readPolicies, readRequest, rootFirst, writeRequest, writeResponse } from './xacml';

const read = (...texts) => readPolicies(files(...texts)[0], files(...texts).slice(1));
const run = (...texts) =>
  evaluate(read(...texts), { values: [], returnPolicyIds: true }, { at: 0, trace: true });
const missing = apply('boolean-one-and-only', attribute('resource', 'gone', 'boolean', true));
const RULES = {
  P: rule('Permit'),
  D: rule('Deny'),
  N: rule('Permit', when(value('boolean', false))),
  p: rule('Permit', when(missing)),
  d: rule('Deny', when(missing)),
};
const rules = (letters) => [...letters].map((each) => RULES[each]).join('');
const old = (of, name, version = '1.0') =>
  `urn:oasis:names:tc:xacml:${version}:${of}-combining-algorithm:${name}`;
const refer = (id, kind = 'PolicySet', more = '') => `<${kind}IdReference ${more}>${id}</${kind}IdReference>`;

test.each([
  ['deny-overrides', 'pP', 'Permit'],
  ['deny-overrides', 'dP', 'Indeterminate{DP}'],
  ['deny-overrides', 'dN', 'Indeterminate{D}'],
  ['deny-overrides', 'pN', 'Indeterminate{P}'],
  ['deny-overrides', 'pd', 'Indeterminate{DP}'],
  ['permit-overrides', 'dD', 'Deny'],
  ['permit-overrides', 'pD', 'Indeterminate{DP}'],
  ['first-applicable', 'NpD', 'Indeterminate{DP}'],
  ['deny-unless-permit', 'p', 'Deny'],
  ['permit-unless-deny', 'd', 'Permit'],
  [old('rule', 'deny-overrides'), 'dN', 'Indeterminate{DP}'],
  [old('rule', 'ordered-deny-overrides', '1.1'), 'pP', 'Permit'],
  [old('rule', 'permit-overrides'), 'dN', 'Indeterminate{D}'],
])('%s over %s is %s', (how, letters, wanted) => {
  expect(run(policy(rules(letters), how)).tree.outcome).toBe(wanted);
});

test('the older policy algorithms do not let a fault outweigh a denial', () => {
  const over = (how, letters) =>
    run(policySet([...letters].map((each) => policy(rules(each))).join(''), how)).decision;
  expect([over(old('policy', 'deny-overrides'), 'Pp'), over('deny-overrides', 'Pp')]).toEqual([
    'Deny',
    'Permit',
  ]);
  expect([over(old('policy', 'permit-overrides'), 'pD'), over('permit-overrides', 'pD')]).toEqual([
    'Deny',
    'Indeterminate',
  ]);
});

test('a policy whose target is Indeterminate keeps only the effect that it could have had', () => {
  const unsure = target('string-equal', value('string', 'a'), attribute('action', 'gone', 'string', true));
  expect(['P', 'D', 'N'].map((each) => run(policy(unsure + rules(each))).tree.outcome)).toEqual([
    'Indeterminate{P}',
    'Indeterminate{D}',
    'NotApplicable',
  ]);
});

const define = (id, body) => `<VariableDefinition VariableId="${id}">${body}</VariableDefinition>`;
const use = (id) => `<VariableReference VariableId="${id}"/>`;
const chain = (length) =>
  Array.from({ length }, (_, index) => define(index + 1, apply('and', use(index), use(index)))).join('') +
  define(0, value('boolean', true));

test('variables come in any order, can name a function, and are worked out once', () => {
  expect(run(policy(chain(60) + rule('Permit', when(use(60))))).decision).toBe('Permit');
  const spread = apply('any-of', use('f'), apply('boolean-bag', value('boolean', false)));
  expect(run(policy(define('f', named('not')) + rule('Permit', when(spread)))).decision).toBe('Permit');
});

test.each(
  [
    [define('a', use('a')), 'syntax-error', 'the variable “a” is defined by itself'],
    [chain(300), 'processing-error', 'nested deeper than the limit of 256'],
    [
      rule('Permit', '<Conditon/>'),
      'syntax-error',
      '0.xml, line 2: <Conditon> cannot stand in <Rule>. Did you mean “Condition”?',
    ],
    [rule('Allow'), 'syntax-error', 'Effect must be Permit or Deny'],
    [rule('Permit', when(value('integer', '1,000'))), 'syntax-error', '“1,000” is not an integer'],
    [rule('Permit', when(value('integer', 1))), 'processing-error', 'a condition must be a boolean'],
    [
      rule('Permit', when(apply('not', attribute('action', 'a', 'boolean')))),
      'processing-error',
      'not takes (boolean), not (bag of boolean)',
    ],
    [
      rule('Permit', when(apply('urn:oasis:names:tc:xacml:3.0:function:not'))),
      'processing-error',
      'Did you mean “urn:oasis:names:tc:xacml:1.0:function:not”?',
    ],
    [rule('Permit', when('<AttributeSelector/>')), 'syntax-error', 'needs XPath'],
  ].map((row) => row.reverse()),
)('a policy is Indeterminate as a whole: %s', (message, code, body) => {
  const text = policy(body + rule('Permit'), 'permit-unless-deny');
  expect(run(text)).toMatchObject({ decision: 'Indeterminate', status: { code } });
  expect(read(text).faults.join()).toContain(message);
});

test('a reference takes the latest version that fits', () => {
  const versions = ['1.2', '1.10', '2.0.1'].map((version) => policy(rule('Permit'), undefined, 'p', version));
  const taken = (pattern) => run(policySet(refer('p', 'Policy', pattern)), ...versions).policies[0]?.version;
  const patterns = [
    '',
    'Version="1.*"',
    'Version="2.+"',
    'Version="2.*"',
    'LatestVersion="1.9"',
    'EarliestVersion="3"',
  ];
  expect(patterns.map(taken)).toEqual(['2.0.1', '1.10', '2.0.1', undefined, '1.2', undefined]);
  expect(rootFirst(files(versions[0], policySet(refer('p', 'Policy'))))[0].name).toBe('1.xml');
  expect(() => read(policy(rule('Permit')), policy(rule('Deny')))).toThrow(
    '0.xml also defines version 1.0 of “p”',
  );
});

test('a circle, a long chain or an explosion of references never permits', () => {
  const lax = (id, body) => policySet(body, 'permit-unless-deny', id);
  const circle = [lax('a', refer('b')), lax('b', refer('a'))];
  expect(read(...circle).faults).toEqual(['the references round “a” run in a circle']);
  expect(run(...circle).status.message).toBe('the policy set “a” refers to itself');
  const sets = (length, copies) =>
    Array.from({ length }, (_, index) =>
      lax(index, index + 1 < length ? refer(index + 1).repeat(copies) : ''),
    );
  expect(run(...sets(400, 1)).status.message).toContain('limit of 256');
  expect(run(...sets(8, 50)).status.message).toContain('more than 10,000,000 steps');
});

test('skipping the rules about other actions changes no answer', () => {
  const action = fc.constantFrom(...'abcdefghijkl');
  const one = fc.tuple(
    fc.constantFrom('Permit', 'Deny'),
    action,
    fc.boolean(),
    fc.constantFrom('', '', when(missing)),
  );
  const how = fc.constantFrom('deny-overrides', 'permit-overrides', 'first-applicable');
  fc.assert(
    fc.property(
      fc.array(one, { minLength: 30, maxLength: 34 }),
      how,
      fc.array(action, { maxLength: 2 }),
      (some, algorithm, asked) => {
        // Only string-equal is indexed.
        const [indexed, plain] = ['string-equal', 'string-equal-ignore-case'].map((name) => {
          const body = some.map(([effect, text, must, condition], id) =>
            rule(
              effect,
              target(name, value('string', text), attribute('action', ACTION.id, 'string', must)) + condition,
              id,
            ),
          );
          return evaluate(
            read(policy(body.join(''), algorithm)),
            { values: asked.map((text) => ({ ...ACTION, text })) },
            { at: 0 },
          );
        });
        expect(indexed).toEqual(plain);
      },
    ),
    { numRuns: 40 },
  );
});

test('the time is an input, and a request may state its own', () => {
  const now = attribute('environment', clockId('dateTime'), 'dateTime');
  const policies = read(policy(rule('Permit', obligation('o', 'Permit', now))));
  const seen = (values) =>
    evaluate(policies, { values }, { at: 1500 }).obligations[0].assignments.map(({ text }) => text);
  const category = 'urn:oasis:names:tc:xacml:3.0:attribute-category:environment';
  expect(seen([])).toEqual(['1970-01-01T00:00:01.5Z']);
  expect(
    seen([{ category, id: clockId('dateTime'), type: 'dateTime', text: '2001-01-01T00:00:00' }]),
  ).toEqual(['2001-01-01T00:00:00']);
});

test('a request survives writing, and its text stays text in the response', () => {
  const values = [
    { category: 'c', id: '__proto__', type: 'string', text: ' <img src=x> & ', includeInResult: true },
  ];
  const request = readRequest({ name: 'r', text: writeRequest({ values }) });
  expect(request.values).toEqual(values);
  const response = writeResponse(evaluate(read(policy(rules('p'))), request, { at: 0 }));
  expect(response).toContain('> &lt;img src=x&gt; &amp; </AttributeValue>');
  expect(response).toMatch(/<MissingAttributeDetail [^>]*AttributeId="gone"/);
});

test('a request that breaks the standard is answered Indeterminate', () => {
  const status = (body) =>
    evaluate(
      read(policy(rules('P'))),
      readRequest({ name: 'r.xml', text: `<Request xmlns="${NAMESPACE}">${body}</Request>` }),
      { at: 0 },
    ).status;
  expect(status('<Attributes Category="c"/><Attributes Category="c"/>').code).toBe('processing-error');
  expect(
    status(
      `<Attributes Category="c"><Attribute AttributeId="a">${value('date', '5/7/26')}</Attribute></Attributes>`,
    ),
  ).toEqual({
    code: 'syntax-error',
    message: 'r.xml, line 1: “5/7/26” is not a date',
  });
});

test('another kind of file is refused, and Import says where XACML goes', () => {
  expect(() => read('{}')).toThrow('0.xml: this is not XML');
  expect(() => read('<Request/>')).toThrow('this is <Request>, not an XACML Policy or PolicySet');
  expect(() => read('<Policy xmlns="urn:oasis:names:tc:xacml:2.0:policy:schema:os"/>')).toThrow(
    'this is XACML 2.0',
  );
  const bytes = new TextEncoder().encode(`<?xml version="1.0"?><!-- <a> -->${policy('')}`);
  expect(() => importFiles([{ name: 'p.xml', bytes }])).toThrow('under Policy, XACML');
});
