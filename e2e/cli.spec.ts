import { expect, test } from '@playwright/test';
import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { fourfold } from './cli';

function scratch(name: string, content?: string) {
  const path = test.info().outputPath(name);
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

test('output that cannot be written is not taken for a denial', () => {
  const readOnly = openSync(scratch('output', ''), 'r');
  const { status, stderr } = spawnSync(process.execPath, ['dist/cli.js', 'matrix', 'example:purchase'], {
    encoding: 'utf8',
    stdio: ['ignore', readOnly, 'pipe'],
  });
  closeSync(readOnly);
  expect([status, stderr]).toEqual([2, expect.stringContaining('standard output cannot be written')]);
});

test('decide exits 0 for a permit and 1 for a denial', () => {
  const ask = (...more: string[]) => {
    const result = fourfold(
      'decide',
      'example:purchase',
      '--user',
      'deputy',
      '--operation',
      'approve-order',
      '--at',
      '2026-07-05',
      '--json',
      ...more,
    );
    return { status: result.status, ...result.json() };
  };
  expect(ask('--set', 'amount=50000')).toMatchObject({
    status: 0,
    decision: 'permit',
    executionType: 'delegated',
  });
  expect(ask('--set', 'amount=50001', '--depth', '3')).toMatchObject({ status: 0, decision: 'permit' });
  expect(ask('--set', 'amount=50001')).toMatchObject({
    status: 1,
    decision: 'deny',
    layer: 4,
    trace: { length: 4 },
  });
  expect(ask()).toMatchObject({ status: 1, layer: 4, reason: expect.stringContaining('amount is missing') });
  expect(ask('--holds', 'none')).toMatchObject({ status: 1, layer: 1 });
});

test('import merges files, and export and matrix read the result', () => {
  const output = scratch('model.json');
  const files = [
    scratch('a.csv', 'user,role\n=1+1,r\n=1+1,s\nb,r'),
    scratch('b.csv', 'role,operation\nr,"o,p"\ns,"o,p"'),
  ];
  expect(fourfold('import', ...files, '-o', output, '--json').json()).toEqual({
    users: 2,
    positions: 0,
    roles: 2,
    operations: 1,
    workflows: 0,
    warnings: [expect.stringContaining('read 2 cells with a comma as one name')],
  });
  expect(fourfold('export', output, '--to', 'json').stdout).toBe(readFileSync(output, 'utf8'));
  expect(fourfold('matrix', output).stdout).toBe(`user,operation,paths\n"'=1+1","o,p",2\nb,"o,p",1\n`);
  expect(fourfold('matrix', output, '--of', 'user-role', '--json').json().cells[0]).toEqual({
    user: '=1+1',
    role: 'r',
    paths: '1',
  });
});

test('net and reach answer, and exit 3 when the budget runs out', () => {
  expect(fourfold('net', 'example:login', '--json').json()).toMatchObject({
    places: 6,
    transitions: 5,
    arcs: 10,
    bounded: true,
    states: '6',
    edges: '5',
    deadlock: true,
    deadTransitions: [],
    sound: true,
  });
  const reach = (goal: string, ...more: string[]) =>
    fourfold('reach', 'example:login', '--goal', goal, '--json', ...more);
  expect(reach('tokens("p5") >= 1').json()).toMatchObject({
    verdict: 'reachable',
    witness: ['t0', 't1', 't3', 't4'],
  });
  expect(reach('tokens("p3") + tokens("p5") >= 2').json()).toMatchObject({
    verdict: 'unreachable',
    witness: [],
  });
  expect(reach('tokens("p5") >= 2', '--max-states', '3').json()).toMatchObject({
    verdict: 'unreachable',
    method: 'equation',
  });
  const cut = reach('tokens("p5") >= 1', '--max-states', '3');
  expect([cut.status, cut.json().verdict]).toEqual([3, 'unknown']);
});

test('bad input or usage exits 2, with one message and no output', () => {
  const output = scratch('never.json');
  const cases: [string[], string][] = [
    [['import', scratch('bad.csv', 'user,role\na,b,c'), '-o', output], 'bad.csv, line 2'],
    [['matrix', 'no-such-file'], 'no-such-file: no such file'],
    [['matrix', 'example:nope'], 'there is no example “nope”'],
    [['net', 'example:positions'], 'example:positions: the model has no workflow'],
    [['reach', 'example:login', '--goal', 'tokens("p55") > 0'], 'There is no place “p55”'],
    [['decide', 'example:login', '--user', 'a', '--operation', 'b', '--depth', '5'], 'Give 1, 2, 3 or 4'],
    [['decide', 'example:login', '--user', 'a', '--operation', 'b', '--at', '2026-02-30'], 'Give a time'],
    [['frobnicate'], 'unknown command'],
  ];
  for (const [args, message] of cases) {
    const { status, stdout, stderr } = fourfold(...args, '--json');
    expect([status, stdout, stderr.trim().split('\n')]).toEqual([2, '', [expect.stringContaining(message)]]);
  }
  expect(existsSync(output)).toBe(false);
});

test('attack exits 0 with a witness, and 3 when its budget runs out', () => {
  const found = fourfold(
    'attack',
    'example:purchase',
    '--threat',
    'deputy-over-limit',
    '--depth',
    '3',
    '--json',
  );
  expect([found.status, found.json().threats]).toMatchObject([
    0,
    [
      {
        verdict: 'reachable',
        shortest: true,
        witness: [{ action: 'create' }, { user: 'deputy', action: 'approve' }],
      },
    ],
  ]);
  const spent = fourfold(
    'attack',
    'example:purchase',
    '--threat',
    'deputy-over-limit',
    '--max-states',
    '3',
    '--json',
  );
  expect([spent.status, spent.json().threats[0].verdict]).toEqual([3, 'unknown']);
  expect(fourfold('attack', 'example:purchase', '--threat', 'none').status).toBe(2);
});

test('staff gives a plan, check is a gate, and diff says what an edit opens', () => {
  expect(fourfold('staff', 'example:purchase', '--set', 'amount=80000', '--json').json()).toMatchObject({
    verdict: 'staffable',
    plan: { approve: 'head', pay: 'treasurer' },
  });
  expect(fourfold('check', 'example:purchase', '--json').json()).toEqual({ ok: true, failures: [] });

  const model = JSON.parse(fourfold('export', 'example:purchase', '--to', 'json').stdout);
  const [lax, report] = [
    scratch('lax.json', JSON.stringify({ ...model, name: 'R&D <1>', regulations: [] })),
    scratch('junit.xml'),
  ];
  const checked = fourfold('check', lax, '--junit', report, '--json');
  expect([checked.status, checked.json().failures.map(({ kind }) => kind)]).toEqual([
    1,
    ['expectation', 'threat'],
  ]);
  expect(readFileSync(report, 'utf8')).toMatch(/name="R&(amp|#38);D .*failures="2"/);
  expect(fourfold('diff', 'example:purchase', lax, '--json').json().threats).toMatchObject([
    { id: 'deputy-over-limit', change: 'opened' },
  ]);
});

test('check --workflows also fails a workflow that is not sound, or cannot be staffed', () => {
  expect(fourfold('check', 'example:purchase', '--workflows').stdout).toContain('13 of 13 checks passed');
  const model = JSON.parse(fourfold('export', 'example:purchase', '--to', 'json').stdout);
  const [workflow] = model.workflows;
  workflow.arcs = workflow.arcs.filter(({ place }) => place !== 'paid');
  workflow.places = workflow.places.filter(({ id }) => id !== 'paid');
  model.users.find(({ id }) => id === 'treasurer').status = 'disabled';
  const file = scratch('lossy.json', JSON.stringify({ ...model, threats: [], lessons: [] }));
  expect(fourfold('check', file)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Purchase is not sound'),
  });
  expect(
    fourfold('check', file, '--workflows', '--json')
      .json()
      .failures.map(({ name }) => name),
  ).toEqual(['Purchase is sound', 'Purchase can be staffed']);
});
