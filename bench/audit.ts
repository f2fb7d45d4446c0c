import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { printTable, seeded, timed } from './report';

/** The peer: the least that answers the pair question, with the same CSV parser and no checking of its input. */
const PLAIN = `
const cases = new Map();
require('papaparse').parse(require('fs').readFileSync(process.argv[1], 'utf8'), { header: true, step: ({ data }) => {
  if (!cases.has(data.case)) cases.set(data.case, { create: [], approve: [] });
  cases.get(data.case)[data.activity]?.push(data.user);
} });
const violatingCases = [...cases.values()].filter(({ create, approve }) => create.some((user) => approve.includes(user))).length;
console.log(JSON.stringify({ violatingCases }));`;

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** Purchase orders, a thousand open at a time, four events each. */
function writeLog(file: string, events: number): void {
  const random = seeded(events);
  const steps = [
    ['create', 'clerk', 'deputy', 'head'],
    ['sign-document', 'clerk'],
    ['approve', 'head', 'head', 'deputy'],
    ['pay', 'treasurer'],
  ];
  const rows = Array.from({ length: events }, (_, index) => {
    const [activity, ...users] = steps[Math.floor(index / 1000) % 4];
    const time = new Date(Date.UTC(2026, 6, 2) + index * 1000).toISOString();
    return `order-${Math.floor(index / 4000)}-${index % 1000},${activity},${users[random(users.length)]},${time},${random(70_000)}`;
  });
  writeFileSync(file, ['case,activity,user,time,amount', ...rows].join('\n'));
}

function measure(...args: string[]) {
  const [seconds, { stdout, stderr }] = timed(() =>
    spawnSync(process.execPath, ['--import', REPORT_PEAK, ...args], { encoding: 'utf8', maxBuffer: 2 ** 30 }),
  );
  return {
    seconds,
    megabytes: Number(stderr.trim().split('\n').at(-1)) / 1024,
    violating: JSON.parse(stdout).violatingCases,
  };
}

export function audit(): void {
  execFileSync('npm', ['run', '-s', 'build:cli']);
  const folder = mkdtempSync(join(tmpdir(), 'fourfold-'));
  const [small, large] = [100_000, 1_000_000].map((events) => {
    const file = join(folder, `${events}.csv`);
    writeLog(file, events);
    const results = {
      'Fourfold, two activities': measure(
        'dist/cli.js',
        'audit',
        file,
        '--separate',
        'create',
        '--from',
        'approve',
        '--json',
      ),
      'Fourfold, against the model': measure(
        'dist/cli.js',
        'audit',
        file,
        '--model',
        'example:purchase',
        '--json',
      ),
      'Plain script, two activities': measure('-e', PLAIN, file),
    };
    assert.equal(
      results['Fourfold, two activities'].violating,
      results['Plain script, two activities'].violating,
    );
    return { results: Object.entries(results), size: statSync(file).size };
  });
  rmSync(folder, { recursive: true });
  printTable(
    `Auditing a CSV log (the larger is ${Math.round(large.size / 2 ** 20)} MB)`,
    large.results.map(([name, { seconds, megabytes }], index) => ({
      run: name,
      '100,000 events, s': small.results[index][1].seconds,
      '1,000,000 events, s': seconds,
      ratio: seconds / small.results[index][1].seconds,
      'peak MB': megabytes,
    })),
  );
}
