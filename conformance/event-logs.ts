import assert from 'node:assert/strict';
import { fourfold } from '../e2e/cli';
import { dataFile, table, type Case } from './harness';

export function eventLogCases(): Case[] {
  return table('event-logs', 'expected.tsv').flatMap((row) =>
    // The running example comes in both formats, with the same events.
    [...new Set([row.log, row.log.replace('.xes', '.csv')])].map((log) => ({
      name: `event-logs/${log}: ${row.activity_a} / ${row.activity_b}`,
      run() {
        const found = fourfold(
          'audit',
          dataFile('event-logs', log),
          '--separate',
          row.activity_a,
          '--from',
          row.activity_b,
          '--json',
        ).json();
        assert.deepEqual(
          [found.cases, found.events, found.activities, found.users, found.violatingCases],
          [row.cases, row.events, row.activities, row.resources, row.cases_same_resource_did_both].map(
            Number,
          ),
        );
      },
    })),
  );
}
