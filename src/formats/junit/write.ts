import { groupBy } from '../../model/memo';

export interface TestCase {
  kind: 'problem' | 'expectation' | 'threat';
  id: string;
  name: string;
  outcome: 'passed' | 'failed' | 'unknown';
  message: string;
}

/** As an attribute's value. XML 1.0 has no way to write a control character, so one becomes a space. */
function quoted(text: string): string {
  return `"${text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ').replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)}"`;
}

export function writeJUnit(title: string, cases: readonly TestCase[]): string {
  const counts = (some: readonly TestCase[]): string => {
    const count = (wanted: TestCase['outcome']): number =>
      some.filter(({ outcome }) => outcome === wanted).length;
    return `tests="${some.length}" failures="${count('failed')}" errors="${count('unknown')}"`;
  };
  const suites = [...groupBy(cases, ({ kind }) => kind)].flatMap(([kind, some]) => [
    `  <testsuite name="${kind}s" ${counts(some)}>`,
    ...some.map(({ name, outcome, message }) => {
      const body =
        outcome === 'passed'
          ? ''
          : `<${outcome === 'failed' ? 'failure' : 'error'} message=${quoted(message)}/>`;
      return `    <testcase classname="${kind}s" name=${quoted(name)}>${body}</testcase>`;
    }),
    '  </testsuite>',
  ]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name=${quoted(title)} ${counts(cases)}>`,
    ...suites,
    '</testsuites>',
    '',
  ].join('\n');
}
