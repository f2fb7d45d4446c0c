import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { verdictsOf } from '../src/engine/decision/verdicts';
import { importFiles } from '../src/formats/import';
import { dataFile, table, type Case } from './harness';

export function casbinCases(): Case[] {
  const folders = readdirSync(dataFile('casbin'), { withFileTypes: true }).filter((each) =>
    each.isDirectory(),
  );
  return folders.map(({ name: set }) => ({
    name: `casbin/${set}`,
    run() {
      const files = ['model.conf', 'policy.csv'].map((name) => ({
        name,
        bytes: readFileSync(dataFile('casbin', set, name)),
      }));
      const { model, warnings } = importFiles(files);
      const mentioned = new Set(files.flatMap(({ bytes }) => bytes.toString().split(/[\s,"]+/)));
      for (const { allow, sub, dom, obj, act } of table('casbin', set, 'expected.tsv')) {
        const parts = [dom, obj, act].filter(Boolean);
        const request = {
          user: sub,
          operation: parts.join(':'),
          at: 0,
          attributes: {},
          credentials: { kind: 'valid' },
        } as const;
        const known = [sub, ...parts].every((name) => mentioned.has(name));
        assert.equal(
          verdictsOf(model).permits(request, 4),
          known && allow === 'true',
          `${sub} ${request.operation}`,
        );
        if (!known && allow === 'true') assert.match(warnings.join('\n'), /never mentions is denied/);
      }
    },
  }));
}
