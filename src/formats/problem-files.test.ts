import { expect, test } from 'vitest';
import { importFiles } from './import';

const read = (text, encoding = 'utf8') =>
  importFiles([{ name: 'case.txt', bytes: Buffer.from(text, encoding) }]);

const ARBAC =
  'Roles boss clerk payer ;\nUsers ann bob ;\nUA <ann,boss> <bob,clerk> ;\nCA <boss,clerk&-boss,payer> ;\nCR <boss,clerk> ;\nGoal payer ;\n';
const STAFFING =
  '#Steps: 3\n#Users: 2\n#Constraints: 3\nAuthorisations u1 s1\nSeparation-of-duty s1 s2\nOne-team s2 s3 (u1) (u2)\n';

test('an ARBAC file becomes rules and a threat by everyone', () => {
  expect(read(ARBAC).model).toMatchObject({
    adminRules: [
      { admin: 'boss', action: 'give', role: 'payer', holds: ['clerk'], lacks: ['boss'] },
      { admin: 'boss', action: 'take', role: 'clerk' },
    ],
    threats: [{ attackers: { kind: 'everyone' }, goal: { roles: ['payer'], holder: { kind: 'anyone' } } }],
  });
  expect(read(ARBAC.replace('Goal', 'SPEC bob')).model.threats[0].goal.holder).toEqual({
    kind: 'user',
    id: 'bob',
  });
  expect(read(ARBAC.replaceAll(',', ' ,\n ').replaceAll(' ;', ';'))).toEqual(read(ARBAC));
});

test('in a staffing file, a user with no line may do every step', () => {
  const { users, workflows } = read(STAFFING).model;
  expect(users.map(({ roles }) => roles)).toEqual([['s1'], ['s1', 's2', 's3']]);
  expect(workflows[0].constraints).toMatchObject([
    { kind: 'separation' },
    { kind: 'one-team', teams: [['u1'], ['u2']] },
  ]);
  expect(read(STAFFING.replace(/One-team.*/, '')).warnings).toEqual([expect.stringContaining('promises 3')]);
});

test.each([ARBAC, STAFFING])('the way a file was saved makes no difference', (text) => {
  expect(read(`\ufeff${text.replaceAll('\n', ' \r\n')}`, 'utf16le')).toEqual(read(text));
  expect(read(text.trim().replaceAll('\n', '\r'))).toEqual(read(text));
});

test.each([
  [ARBAC.replace('<bob,clerk>', '<bob,clark>'), 3, '“clark” is not listed under Roles'],
  [ARBAC.replace('<bob,clerk> ;', '<bob,clerk>'), 4, 'Is a ; missing?'],
  [ARBAC.replace('<boss,clerk>', '<boss,clerk'), 5, 'has no partner'],
  [STAFFING.replace('s1 s2', 's1 s4'), 5, '“s4” is not one of the 3 steps'],
  [STAFFING.replace('(u2)', '(u2'), 6, 'teams in brackets'],
  [STAFFING.replace('Users: 2', 'Users: 99999999'), 2, 'above the limit'],
])('a fault is named with its line', (text, line, cause) => {
  expect(() => read(text)).toThrow(new RegExp(`line ${line}\\b`));
  expect(() => read(text)).toThrow(cause);
});
