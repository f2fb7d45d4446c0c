import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fourfold } from '../e2e/cli';
import { dataFile, lines, table, type Case } from './harness';

export function roleCases(): Case[] {
  return table('roles', 'expected.tsv').map((expected) => ({
    name: `roles/${expected.dataset}`,
    run() {
      const file = (name: string) => dataFile('roles', expected.dataset, name);
      const folder = mkdtempSync(join(tmpdir(), 'fourfold-'));
      const model = join(folder, 'model.json');
      const counts = fourfold(
        'import',
        file('user_role.csv'),
        file('role_operation.csv'),
        '-o',
        model,
        '--json',
      ).json();
      const cells = lines(fourfold('matrix', model).stdout)
        .slice(1)
        .map((line) => line.split(','));
      rmSync(folder, { recursive: true });

      const paths = cells.map((cell) => Number(cell[2]));
      assert.deepEqual(
        [counts.users, counts.roles, counts.operations, paths.length, paths.filter((n) => n > 1).length],
        [
          expected.users,
          expected.roles,
          expected.permissions,
          expected.pairs_published,
          expected.pairs_multi_path,
        ].map(Number),
      );
      assert.equal(
        paths.reduce((sum, n) => sum + n),
        Number(expected.total_paths),
      );
      assert.equal(
        paths.reduce((most, n) => Math.max(most, n)),
        Number(expected.max_path_count),
      );

      const original = dataFile('roles', expected.dataset.replace('_overlap', ''), 'user_operation.csv');
      const granted = new Set(lines(readFileSync(original, 'utf8')));
      assert.equal(
        cells.find(([user, operation]) => !granted.has(`${user},${operation}`)),
        undefined,
      );
    },
  }));
}
