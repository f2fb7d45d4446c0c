import { groupBy } from '../../model/memo';
import { writeXml, xml, type XmlNode } from '../xml/write';

export interface TestCase {
  kind: 'problem' | 'expectation' | 'threat' | 'workflow';
  id: string;
  name: string;
  outcome: 'passed' | 'failed' | 'unknown';
  message: string;
}

const FAULTS = { failed: 'failure', unknown: 'error' };

function countsOf(cases: readonly TestCase[]): XmlNode['attributes'] {
  const count = (wanted: TestCase['outcome']): number =>
    cases.filter(({ outcome }) => outcome === wanted).length;
  return { tests: cases.length, failures: count('failed'), errors: count('unknown') };
}

function caseNode({ kind, name, outcome, message }: TestCase): XmlNode {
  return xml('testcase', { classname: `${kind}s`, name }, [
    outcome !== 'passed' && xml(FAULTS[outcome], { message }),
  ]);
}

export function writeJUnit(title: string, cases: readonly TestCase[]): string {
  const suites = [...groupBy(cases, ({ kind }) => kind)].map(([kind, some]) =>
    xml('testsuite', { name: `${kind}s`, ...countsOf(some) }, some.map(caseNode)),
  );
  return writeXml(xml('testsuites', { name: title, ...countsOf(cases) }, suites));
}
