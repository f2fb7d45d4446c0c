import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { ALGORITHMS } from '../src/engine/xacml/combining';
import { FUNCTIONS } from '../src/engine/xacml/functions';
import { HIGHER_ORDER } from '../src/engine/xacml/higher-order';
import { DATA_TYPES, formatValue, typeNamed, valueOf } from '../src/engine/xacml/values';
import type { SourceText } from '../src/formats/source';
import { decode } from '../src/formats/text/decode';
import { evaluate, readPolicies, readRequest, writeResponse } from '../src/formats/xacml/xacml';
import { child, parseXml, type Element } from '../src/formats/xml/tree';
import { dataFile, table, type Case } from './harness';

function source(...path: string[]): SourceText {
  return decode({ name: path.join('/'), bytes: readFileSync(dataFile('xacml', ...path)) }, []);
}

/** An element as sorted lines, one for each value in it: neither order nor grouping has a meaning in a result. */
function flattened({ name, attributes, children, text }: Element): string[] {
  const named = Object.entries(attributes).filter(([key]) => !key.startsWith('xmlns'));
  const type = attributes.DataType && typeNamed(attributes.DataType);
  const head = `${name} ${named.sort().join(' ')} ${type ? formatValue(type, valueOf(type, text)) : text.trim()}`;
  return children.length === 0 ? [head] : children.flatMap(flattened).map((line) => `${head} > ${line}`);
}

function essence(response: SourceText): unknown {
  const result = child(parseXml(response), 'Result')!;
  return {
    status: child(result, 'Status', 'StatusCode')?.attributes.Value,
    directives: ['Obligations', 'AssociatedAdvice'].map((name) => child(result, name)?.children.length),
    rest: result.children
      .filter(({ name }) => name !== 'Status')
      .flatMap(flattened)
      .sort(),
  };
}

export function xacmlCases(): Case[] {
  const folders = readdirSync(dataFile('xacml'), { withFileTypes: true }).filter((each) =>
    each.isDirectory(),
  );
  const cases = folders.map(({ name }): Case => ({
    name: `xacml/${name}`,
    run() {
      const folder = dataFile('xacml', name, 'policies');
      const others = existsSync(folder)
        ? readdirSync(folder).map((file) => source(name, 'policies', file))
        : [];
      const policies = readPolicies(source(name, 'Policy.xml'), others);
      for (const trace of [false, true]) {
        const result = evaluate(policies, readRequest(source(name, 'Request.xml')), {
          at: Date.now(),
          trace,
        });
        assert.deepEqual(
          essence({ name, text: writeResponse(result) }),
          essence(source(name, 'Response.xml')),
        );
      }
    },
  }));
  const coverage: Case = {
    name: 'xacml/coverage',
    run() {
      const tables = [FUNCTIONS, HIGHER_ORDER, ALGORITHMS.Policy, ALGORITHMS.PolicySet, DATA_TYPES];
      const ids = table('xacml', 'coverage.tsv').map(({ id }) => id);
      assert.deepEqual(
        ids.filter((id) => !tables.some((each) => each.has(typeNamed(id)))),
        [],
      );
    },
  };
  return [...cases, coverage];
}
