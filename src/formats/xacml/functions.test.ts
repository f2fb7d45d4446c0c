import { expect, test } from 'vitest';
import { FUNCTIONS } from '../../engine/xacml/functions';
import { typeIn } from '../../engine/xacml/signature';
import { apply, files, named, obligation, policy, rule, value } from './testing/policies';
import { evaluate, readPolicies } from './xacml';

/** An expression's values as text, or the status of its Indeterminate. */
function outcome(expression) {
  const policies = readPolicies(files(policy(rule('Permit', obligation('o', 'Permit', expression))))[0]);
  const { status, obligations } = evaluate(policies, { values: [] }, { at: 0 });
  return obligations[0]?.assignments.map(({ text }) => text).join() ?? status.code;
}

function call(name, ...args) {
  const { params, rest } = [...FUNCTIONS].findLast(([id]) => id.endsWith(`:${name}`))[1];
  const typed = args.map((arg, index) => {
    const type = typeIn(params[index] ?? rest);
    return Array.isArray(arg)
      ? apply(`${type}-bag`, ...arg.map((each) => value(type, each)))
      : value(type, arg);
  });
  return outcome(apply(name, ...typed));
}

test.each(
  [
    ['integer-add', ['9007199254740993', '1', '+1'], '9007199254740995'],
    ['integer-multiply', ['99999999999999999999', '10'], '999999999999999999990'],
    ['integer-multiply', ['9'.repeat(3000), '9'.repeat(3000)], 'processing-error'],
    ['integer-equal', ['9007199254740993', '9007199254740992'], 'false'],
    ['integer-divide', [-7, 2], '-3'],
    ['integer-mod', [-7, 2], '-1'],
    ['integer-mod', [1, 0], 'processing-error'],
    ['double-divide', [1, '-0'], 'processing-error'],
    ['double-add', ['INF', 1], 'INF'],
    ['double-less-than-or-equal', ['NaN', 1], 'false'],
    ['double-equal', ['-0', '0'], 'true'],
    ['round', [2.5], '2'],
    ['round', [-3.5], '-4'],
    ['double-to-integer', [-2.9], '-2'],
    ['double-to-integer', ['NaN'], 'processing-error'],
    ['integer-to-double', [`1${'0'.repeat(400)}`], 'processing-error'],
    ['n-of', [0], 'true'],
    ['n-of', [2, true, false, true], 'true'],
    ['n-of', [2, true, false, false], 'false'],
    ['n-of', [2, true], 'processing-error'],
    ['string-equal', ['a ', 'a'], 'false'],
    ['string-equal-ignore-case', ['ÉA', 'éa'], 'true'],
    ['string-less-than', ['\uff5e', '😀'], 'true'],
    ['string-concatenate', ['a', ' ', 'b'], 'a b'],
    ['uri-string-concatenate', ['http://a/', 'b'], 'http://a/b'],
    ['string-normalize-space', ['\t a  b\u00a0 '], 'a  b\u00a0'],
    ['string-substring', ['a😀bc', 1, 3], '😀b'],
    ['string-substring', ['abc', 1, -1], 'bc'],
    ['string-substring', ['abc', 1, 4], 'processing-error'],
    ['anyURI-substring', ['urn:a', -1, 2], 'processing-error'],
    ['string-union', [['a'], ['b', 'a'], ['c']], 'a,b,c'],
    ['time-in-range', ['23:30:00Z', '22:00:00Z', '06:00:00Z'], 'true'],
    ['time-in-range', ['12:00:00Z', '22:00:00Z', '06:00:00Z'], 'false'],
    ['time-in-range', ['17:00:00-05:00', '09:00:00', '17:00:00'], 'true'],
    ['time-in-range', ['17:00:00-05:00', '09:00:00Z', '17:00:00Z'], 'false'],
    ['time-equal', ['24:00:00', '00:00:00Z'], 'true'],
    ['dateTime-equal', ['2026-01-01T24:00:00Z', '2026-01-02T01:00:00+01:00'], 'true'],
    ['dateTime-less-than', ['2026-01-01T00:00:00.0000001Z', '2026-01-01T00:00:00.0000002Z'], 'true'],
    ['date-add-yearMonthDuration', ['2024-01-31', 'P1M'], '2024-02-29'],
    [
      'dateTime-subtract-yearMonthDuration',
      ['2024-02-29T10:00:00+02:00', 'P1Y'],
      '2023-02-28T10:00:00+02:00',
    ],
    ['dateTime-add-dayTimeDuration', ['1969-12-31T23:59:59.5Z', '-PT0.75S'], '1969-12-31T23:59:58.75Z'],
    ['dateTime-add-dayTimeDuration', ['2026-01-01T00:00:00Z', 'P999999999999D'], 'processing-error'],
    ['x500Name-equal', ['CN=A\\2C  b+UID=x;2.5.4.10=Bank', 'uid=X+cn="a, B", o=bank'], 'true'],
    ['x500Name-equal', ['cn=a\\,o=b', 'cn=a,o=b'], 'false'],
    ['x500Name-match', ['o=b', 'o=b,c=x'], 'false'],
    ['rfc822Name-match', ['.east.example', 'a@X.EAST.example'], 'true'],
    ['rfc822Name-match', ['.east.example', 'a@beast.example'], 'false'],
    ['rfc822Name-match', ['Ann@example.org', 'ann@example.org'], 'false'],
    ['ipAddress-one-and-only', [['[::1]/[ffff::]:80-']], '[::1]/[ffff::]:80-'],
    ['ipAddress-bag-size', [['10.0.0.1', '10.0.0.1']], '2'],
    ['dnsName-one-and-only', [['a.example', 'b.example']], 'processing-error'],
    ['dnsName-bag-size', [[]], '0'],
    ['anyURI-regexp-match', ['^https:', 'https://a'], 'true'],
    ['ipAddress-regexp-match', ['^10\\.', '10.0.0.1:80'], 'true'],
    ['dnsName-regexp-match', ['\\.org$', 'a.example'], 'false'],
    ['rfc822Name-regexp-match', ['@A', 'x@A.example'], 'true'],
    ['x500Name-regexp-match', ['O=Bank$', 'CN=a, O=Bank'], 'true'],
    ['string-regexp-match', ['^\\d\\w\\s\\W$', '٣é !'], 'true'],
    ['string-regexp-match', ['^[a-z-[aeiou]]+$', 'xyz'], 'true'],
    ['string-regexp-match', ['^[a-z-[aeiou]]+$', 'xaz'], 'false'],
    ['string-regexp-match', ['^[\\D1]\\i\\c$', 'x_-'], 'true'],
    ['string-regexp-match', ['^(a+)+$', `${'a'.repeat(5000)}!`], 'false'],
    ['string-regexp-match', ['(a)\\1', 'aa'], 'syntax-error'],
    ['string-regexp-match', ['[a', 'a'], 'syntax-error'],
  ].map((row) => [row[0], row[2], row[1]]),
)('%s gives %s', (name, wanted, args) => {
  expect(call(name, ...args)).toBe(wanted);
});

test.each([
  ['boolean', '1', 'true', 'yes'],
  ['integer', '+007', '7', '1.0'],
  ['double', '100', '1.0E2', '0x10'],
  ['time', '00:30:00.500+01:00', '23:30:00.5Z', '25:00:00'],
  ['date', '2024-02-29+00:00', '2024-02-29Z', '2023-02-29'],
  ['dateTime', '2026-01-01T01:00:00+02:00', '2025-12-31T23:00:00Z', '2026-01-01'],
  ['dayTimeDuration', 'PT36H0.50S', 'P1DT12H0.5S', 'P1DT'],
  ['yearMonthDuration', '-P14M', '-P1Y2M', 'P'],
  ['anyURI', 'urn:a', 'urn:a'],
  ['x500Name', 'CN=a, O=b', 'CN=a, O=b', 'cn=a,'],
  ['rfc822Name', 'A@B.example', 'A@B.example', 'a'],
  ['ipAddress', '10.0.0.1/255.0.0.0:-80', '10.0.0.1/255.0.0.0:-80', '10.0.0.256'],
  ['dnsName', '*.a.example:80', '*.a.example:80', 'a..example'],
])('%s is converted from and to text', (type, text, canonical, wrong) => {
  expect(outcome(apply(`string-from-${type}`, apply(`${type}-from-string`, value('string', text))))).toBe(
    canonical,
  );
  if (wrong) expect(call(`${type}-from-string`, wrong)).toBe('syntax-error');
});

const integers = (...all) => apply('integer-bag', ...all.map((each) => value('integer', each)));
const [yes, no] = [true, false].map((each) => value('boolean', each));
const broken = apply('boolean-one-and-only', apply('boolean-bag'));

test('a decisive argument outweighs an Indeterminate one', () => {
  const all = [
    apply('or', broken, yes),
    apply('or', broken, no),
    apply('and', broken, no),
    apply('and', yes, broken),
    apply('n-of', value('integer', 1), broken, yes),
    apply('n-of', value('integer', 2), broken, yes, no),
    apply('n-of', value('integer', 2), broken, no, no),
  ];
  expect(all.map(outcome)).toEqual([
    'true',
    'processing-error',
    'false',
    'processing-error',
    'true',
    'processing-error',
    'false',
  ]);
});

test('higher-order functions keep their arguments in place', () => {
  const greater = named('integer-greater-than');
  expect(outcome(apply('all-of', greater, integers(5, 6), value('integer', 4)))).toBe('true');
  expect(outcome(apply('any-of', greater, value('integer', 4), integers(5, 6)))).toBe('false');
  expect(outcome(apply('map', named('integer-subtract'), value('integer', 10), integers(1, 2)))).toBe('9,8');
  expect(outcome(apply('any-of-any', named('n-of'), integers(2), apply('boolean-bag', no, yes), yes))).toBe(
    'true',
  );
  const spread = (name) => outcome(apply(name, greater, integers(1, 5), integers(2, 4)));
  expect(['any-of-any', 'all-of-any', 'any-of-all', 'all-of-all'].map(spread)).toEqual([
    'true',
    'false',
    'true',
    'false',
  ]);
});
