import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { NO_POSTGRES, postgresFolder, startPostgres } from '../e2e/postgres';
import { startReplica } from '../e2e/replica';
import { bankWithClerks } from '../src/service/testing/bank';
import { evaluation, PORTAL } from '../src/service/testing/client';
import { httpRequest, load, type Send } from './load';
import { range } from './organisations';
import { printTable } from './report';

const [CLERKS, CONNECTIONS, ROUNDS, SECONDS] = [1000, 64, 5, 1.5];

/** Cycles through requests whose answers are known, and checks each. */
function asking(cases: [request: Buffer, answer: string][]) {
  let next = 0;
  return async (send: Send) => {
    const [request, answer] = cases[next++ % cases.length];
    assert.equal(await send(request), answer);
  };
}

function deciding(make: (clerk: string, permitted: boolean) => object) {
  return asking(
    range(CLERKS).map((index) => [
      httpRequest('/access/v1/evaluation', make(`clerk-${index}`, index % 2 === 0)),
      JSON.stringify({ decision: index % 2 === 0 }),
    ]),
  );
}

/** Takes clerks to the trading floor and back, each time by the portal's four requests. */
function changingRoles() {
  const free = range(CLERKS).map((index) => ({
    employee: `clerk-${index}`,
    posts: [
      ['settlements-clerk', 'mat'],
      ['trader', 'duncan'],
    ],
  }));
  return async (send: Send) => {
    const { employee, posts } = free.shift()!;
    const [[from, first], [to, second]] = posts;
    const call = (step: string, body: object) => send(httpRequest(`${PORTAL}/rolechange/${step}`, body));
    const { TaskInstanceid } = JSON.parse(
      await call('initial-request', { UserId: 'bob', employee, from, to }),
    ).response;
    await call('first-manager-approval', { UserId: first, TaskInstanceid });
    await call('second-manager-approval', { UserId: second, TaskInstanceid });
    await call('close-request', { UserId: 'bob', TaskInstanceid });
    free.push({ employee, posts: posts.toReversed() });
  };
}

async function measure(store: string, cwd: string, ...args: string[]) {
  const replica = await startReplica(['bank.json', ...args], { cwd });
  const jobs = {
    'Bare route (GET /healthz)': asking([[httpRequest('/healthz'), '{"status":"ok"}']]),
    'Decision by roles': deciding((clerk, permitted) =>
      evaluation(clerk, permitted ? 'settle-trade' : 'terminate'),
    ),
    'Decision with a regulation': deciding((clerk, permitted) =>
      evaluation(clerk, 'emergency-request', { employee: permitted ? clerk : 'sam' }),
    ),
  };
  const results = new Map<string, Awaited<ReturnType<typeof load>>[]>();
  const run = async (name: string, job: (send: Send) => Promise<unknown>) =>
    results.set(name, [...(results.get(name) ?? []), await load(replica.url, CONNECTIONS, SECONDS, job)]);
  try {
    // The routes take turns, so that a slow spell of the machine falls on all alike.
    for (let round = 0; round <= ROUNDS; round++)
      for (const [name, job] of Object.entries(jobs)) await run(name, job);
    const roleChange = changingRoles();
    for (let round = 0; round <= ROUNDS; round++) await run('Whole role change (4 requests)', roleChange);
  } finally {
    await replica.kill();
  }
  // The first round is a warm-up.
  const medians = [...results].map(([name, runs]) => ({
    name,
    ...runs.slice(1).sort((a, b) => a.rate - b.rate)[ROUNDS >> 1],
  }));
  return medians.map(({ name, rate, p99 }) => ({
    Store: store,
    What: name,
    'A second': rate,
    'p99, ms': p99,
    'Of the bare rate': `${((100 * rate) / medians[0].rate).toFixed(1)}%`,
  }));
}

export async function service(): Promise<void> {
  execFileSync('npm', ['run', '-s', 'build:cli']);
  const cwd = mkdtempSync(join(tmpdir(), 'fourfold-'));
  writeFileSync(join(cwd, 'bank.json'), JSON.stringify(bankWithClerks(CLERKS)));
  const postgres = postgresFolder() ? await startPostgres() : console.log(NO_POSTGRES);
  try {
    const rows = await measure('Embedded', cwd);
    if (postgres) rows.push(...(await measure('PostgreSQL', cwd, '--database', await postgres.database())));
    printTable(
      `The service over HTTP: one replica, ${CONNECTIONS} connections, the median of ${ROUNDS} rounds`,
      rows,
    );
  } finally {
    await postgres?.remove();
    rmSync(cwd, { recursive: true });
  }
}
