import { expect, test } from 'vitest';
import { parseTime } from './time';
import { parseNumber, parseValue, valueText } from './values';

test.each([
  ['2026-07-05', '2026-07-05T00:00:00.000Z'],
  ['2026-07-05 09:30', '2026-07-05T09:30:00.000Z'],
  ['2026-07-05T09:30:01.5+02:00', '2026-07-05T07:30:01.500Z'],
  ['2026-02-30', undefined],
  ['2026-07-05T24:30', undefined],
  ['05/07/2026', undefined],
])('the time %s is %s', (text, iso) => {
  expect(parseTime(text)).toBe(iso && Date.parse(iso));
});

test.each([
  ['50,000', 50_000],
  ['-1.5e3', -1500],
  ['1,5', undefined],
  ['0x10', undefined],
  ['1e999', undefined],
  ['', undefined],
])('the number “%s” is %s', (text, number) => {
  expect(parseNumber(text)).toBe(number);
});

test.each([12, '12', '007', true, 'true', '"quoted"', 'plain'])(
  'the value %o survives being shown and typed back',
  (value) => {
    expect(parseValue(valueText(value))).toEqual({ value });
  },
);
