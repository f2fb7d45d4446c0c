import { evaluate } from '@marcbachmann/cel-js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { own } from '../../model/lookup';
import { compileCondition, explainFailure, testCondition } from './condition';
import { Timestamp } from './values';

const facts = {
  amount: 100,
  limit: 110,
  bad: NaN,
  name: 'Åsa',
  tags: ['a', 'b'],
  due: '2026-07-06',
  time: new Timestamp(Date.UTC(2026, 6, 5, 23, 30)),
};
const scope = (values) => ({ variable: (name) => own(values, name) });
const outcome = (source, values = facts) => testCondition(compileCondition(source), scope(values));

test.each([
  'amount == 100',
  'amount == 100.0',
  'amount + 1 == 101',
  'amount * 1.2 > limit',
  'amount * 1.1 <= limit',
  '0.1 + 0.2 == 0.3',
  '1000.1 - 1000 == 0.1',
  '0.3 % 0.1 == 0',
  '7 / 2 == 3.5',
  'amount in [99, 100.0]',
  'size(name) == 3 && tags.size() * 1.5 == 3',
  'tags[1] == "b" && {"k": 1}.k == 1 && !has({"k": 1}.j)',
  'tags.exists(t, t == "a") && tags.all(t, t != "") && tags.exists_one(t, t > "a")',
  'tags.filter(t, t != "a").map(t, t + t) == ["bb"]',
  'name.matches("^.s") && name.endsWith("a") && "AB".lowerAscii() == "ab"',
  'time < due && due - time == duration("30m") && time + duration("1h") > "2026-07-06"',
  'time.getHours() == 23 && time.getDayOfWeek() == 0 && time.getMonth() == 6 && time.getDayOfYear() == 185',
  'time.getHours("Europe/Istanbul") == 2 && time.getMinutes("+05:30") == 0 && time.getHours("America/New_York") == 19',
  'missing > 1 || amount > 1',
  `${'('.repeat(200)}true${')'.repeat(200)}`,
  `${'1+'.repeat(9000)}1 == 9001`,
])('%.60s holds', (source) => {
  expect(outcome(source)).toBe('met');
});

test.each([
  ['missing > 1', 'missing is missing'],
  ['constructor != null', 'constructor is missing'],
  ['!(bad > 5)', 'bad is NaN'],
  ['name != 100', '“Åsa” is text and cannot be compared with a number'],
  ['!(amount in tags)', '100 is a number and cannot be compared with text'],
  ['!(amount / 0 > 1)', 'divides by zero'],
  ['amount', '100 is a number, not true or false'],
  ['name.matches("(")', 'is not a regular expression'],
  ['time.getHours("Mars/Base") > 1', 'is not a time zone'],
  [`${'[1,2,3,4,5,6,7,8,9].all(x, '.repeat(12)}true${')'.repeat(12)}`, 'more than a million steps'],
  [`size([[name]]${'.map(x, [x, x])'.repeat(60)}) > 0`, 'more than a million steps'],
])('%.40s cannot be evaluated, and says why', (source, cause) => {
  expect(outcome(source)).toBe('unevaluable');
  expect(explainFailure(compileCondition(source), scope(facts)).fault).toContain(cause);
});

test('a pattern that would backtrack for ever is answered', () => {
  expect(outcome('text.matches("^(a+)+$")', { text: `${'a'.repeat(5000)}!` })).toBe('unmet');
});

test('a failure names the clause to blame, brackets and all, with its values', () => {
  const failure = explainFailure(
    compileCondition('name != "" && (amount + 1) * 2 < limit && missing'),
    scope(facts),
  );
  expect(failure.text).toBe('(amount + 1) * 2 < limit does not hold, as amount is 100 and limit is 110');
});

test.each([
  ['amount = 5', 'Write == to compare', 7],
  ['a and b', 'Write &&', 2],
  ['amount <= 50,000', 'without thousands separators', 12],
  ['amount >', 'stops too early', 8],
  ['a && name.startWith("x")', 'Did you mean “startsWith”?', 5],
  ['permitted("x")', 'no function “permitted”', 0],
  ['x'.repeat(20_001), 'limited to 20,000 characters', 0],
  [`${'('.repeat(202)}a${')'.repeat(202)}`, 'nested at most 200', 201],
  [`${'!'.repeat(19_000)}a`, 'nested at most 200', expect.any(Number)],
])('%.30s is refused with a hint and a place', (source, message, start) => {
  expect(compileCondition(source)).toMatchObject({
    fault: { message: expect.stringContaining(message), start },
  });
});

test("on whole numbers and logic it agrees with the library's own evaluator", () => {
  const pick = fc.constantFrom;
  const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(' '));
  const bracketed = (part) => part.map((text) => `(${text})`);
  const { truth } = fc.letrec((tie) => ({
    number: fc.oneof(
      { maxDepth: 3 },
      pick('a', 'b', '0', '3', '-2'),
      joined(tie('number'), pick('+', '-', '*'), tie('number')),
      bracketed(tie('number')),
    ),
    truth: fc.oneof(
      { maxDepth: 4 },
      joined(tie('number'), pick('<', '<=', '==', '!=', '>', '>='), tie('number')),
      joined(tie('truth'), pick('&&', '||'), tie('truth')),
      joined(pick('', '!'), bracketed(tie('truth'))),
      bracketed(joined(tie('truth'), pick('?'), tie('truth'), pick(':'), tie('truth'))),
    ),
  }));
  fc.assert(
    fc.property(truth, fc.integer({ min: -5, max: 5 }), fc.integer({ min: -5, max: 5 }), (source, a, b) => {
      expect(outcome(source, { a, b })).toBe(
        evaluate(source, { a: BigInt(a), b: BigInt(b) }) ? 'met' : 'unmet',
      );
    }),
    { numRuns: 1000 },
  );
});
