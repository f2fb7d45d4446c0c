import { describe, expect, test } from 'vitest';
import { findProblems } from '../analysis/findings/problems';
import { decide } from '../engine/decision/decide';
import { simulate } from '../engine/workflow/simulation';
import { add, update } from '../model/edits/entities';
import { parseTime } from '../model/time';
import { example } from './examples';

const bank = example('bank');
const move = { employee: 'sam', from: 'settlements-clerk', to: 'trader' };
const CASES = {
  access: ['security-request', { resource: 'PC' }],
  other: ['security-request', { resource: 'Phone' }],
  move: ['change-role', move],
  leave: ['termination', { employee: 'bob' }],
  rescue: ['emergency-password', { employee: 'sam' }],
};

/** Each step is "instance user task", with a time if it moves the clock. */
function play(lines, { model = bank, depth = 4, cases = CASES } = {}) {
  const actions = lines.map((line) => {
    if (typeof line !== 'string') return line;
    const [instance, user, transition, time = '2018-03-01'] = line.split(' ');
    return { kind: 'fire', instance, user, transition, at: parseTime(time), credentials: { kind: 'valid' } };
  });
  const scenario = {
    cases: Object.entries(cases).map(([id, [workflow, data]]) => ({ id, workflow, data })),
    actions,
  };
  const { steps } = simulate(model, scenario, depth);
  const { report, after } = steps.at(-1);
  const may = (user, operation, at = after.now) =>
    decide(after.world.policyAt(at).model, {
      user,
      operation,
      at,
      attributes: {},
      credentials: { kind: 'valid' },
    }).decision === 'permit';
  const checks = report.decision?.trace.flatMap((step) => step.checks) ?? [];
  const failed = checks.filter(({ passed }) => !passed).map(({ name }) => name);
  return {
    steps,
    report,
    may,
    failed,
    checks: checks.map(({ name }) => name),
    outcomes: steps.map((step) => step.report.outcome).join(' '),
  };
}

const REQUEST = 'access bob security-request';
const ROLE_CHANGE = [
  'move bob change-role',
  'move mat change-role-current-approve',
  'move duncan change-role-new-approve',
  'move bob change-role-close',
];

test("the run of the paper's Table 4 gives its execution list", () => {
  const table = [
    'tif917803b,bob,coordinator,security-request,PC,approve,2018-03-03T22:11:00Z',
    'tif917803b,mat,manager,security-request-approve,PC,approved,2018-03-03T22:15:00Z',
    'tif917803b,bob,coordinator,security-request-approve-close,PC,closed,2018-03-11T20:10:00Z',
    'tif317701a,bob,coordinator,change-role,,open,2018-03-11T20:12:00Z',
    'tif317701a,mat,manager,change-role-current-approve,,approve,2018-03-11T20:19:00Z',
    'tif317701a,duncan,manager,change-role-new-approve,,approve,2018-03-11T20:21:00Z',
    'tif317701a,bob,coordinator,change-role-close,,closed,2018-03-11T20:23:00Z',
  ];
  const lines = table
    .map((row) => row.split(','))
    .map(([instance, user, , task, , , time]) => `${instance} ${user} ${task} ${time}`);
  const { steps } = play(lines, { cases: { tif917803b: CASES.access, tif317701a: CASES.move } });
  expect(steps.map(({ entry }) => Object.values(entry).join())).toEqual(table.map((row) => `${row},done,`));
});

describe('1: only a coordinator submits a request', () => {
  test('a coordinator does', () => expect(play([REQUEST]).outcomes).toBe('fired'));
  test('a manager is refused by the role check', () =>
    expect(play(['access mat security-request']).failed).toEqual(['Role check']));
});

describe('2: an authorised owner approves it', () => {
  test("someone with both roles may approve another's instance", () => {
    expect(
      play([REQUEST, 'other pat security-request', 'access pat security-request-approve']).outcomes,
    ).toBe('fired fired fired');
  });
  test('but is refused their own by the SoD check', () => {
    const { failed, report } = play([
      REQUEST,
      'other pat security-request',
      'other pat security-request-approve',
    ]);
    expect([failed, report.layer]).toEqual([['SoD check: the submitter does not approve'], 3]);
  });
});

describe('3: only those authorised get at a resource', () => {
  const approved = [REQUEST, 'access mat security-request-approve'];
  test('the submitter closes the request', () =>
    expect(play([...approved, 'access bob security-request-approve-close']).report.outcome).toBe('fired'));
  test('another coordinator is refused by the BoD check', () => {
    expect(play([...approved, 'access pat security-request-approve-close']).failed).toEqual([
      'BoD check: the submitter closes',
    ]);
  });

  const granted = ['rescue sam emergency-request', 'rescue mat emergency-approve 2018-03-01T08:00'];
  test('an emergency password works for four hours', () => {
    expect(play([...granted, 'rescue sam use-privileged-account 2018-03-01T11:59']).report.outcome).toBe(
      'fired',
    );
  });
  test('and is refused after that, even if the clock is set back', () => {
    const late = [
      'rescue sam use-privileged-account 2018-03-01T12:00',
      'rescue sam use-privileged-account 2018-03-01T09:00',
    ];
    expect(play([...granted, ...late]).outcomes).toBe('fired fired refused refused');
  });
});

describe('4: access ends with a termination', () => {
  const before = [REQUEST, 'access mat security-request-approve', 'leave bob terminate'];
  const close = 'access bob security-request-approve-close';
  test('until it is approved, the user goes on', () =>
    expect(play([...before, close]).report.outcome).toBe('fired'));
  test('a terminated user is refused in a running instance, whose history stays', () => {
    const { report, steps } = play([...before, 'leave pat terminate-approve', close]);
    expect(report.text).toBe('Denied at layer 1: the account of Bob is disabled.');
    expect(
      steps
        .at(-1)
        .after.instances.get('access')
        .history.map(({ user }) => user),
    ).toEqual(['bob', 'mat']);
    expect(bank).toEqual(example('bank'));
  });
});

describe('5: a role change needs both managers, in order', () => {
  test('the old role goes before the new one comes', () => {
    const rights = [2, 3, 4]
      .map((length) => play(ROLE_CHANGE.slice(0, length)))
      .map(({ may }) => [may('sam', 'settle-trade'), may('sam', 'book-trade')]);
    expect(rights).toEqual([
      [true, false],
      [false, false],
      [false, true],
    ]);
  });
  test('the checks show by name', () => {
    expect(play(ROLE_CHANGE.slice(0, 2)).checks).toEqual([
      'Role check',
      'SoD check: three different people',
      'Role change check',
      'Role change approval check: department left',
    ]);
  });
  test('the second manager cannot go first, with either task', () => {
    expect(play([ROLE_CHANGE[0], ROLE_CHANGE[2]]).report.outcome).toBe('not-enabled');
    expect(play([ROLE_CHANGE[0], 'move duncan change-role-current-approve']).failed).toEqual([
      'Role change approval check: department left',
    ]);
  });
  test("a third department's manager cannot accept", () => {
    expect(play([...ROLE_CHANGE.slice(0, 2), 'move pat change-role-new-approve']).failed).toEqual([
      'Role change approval check: department joined',
    ]);
  });
  test('a move from a position that the employee does not hold is refused', () => {
    expect(
      play([ROLE_CHANGE[0]], { cases: { move: ['change-role', { ...move, employee: 'mat' }] } }).failed,
    ).toEqual(['Role change check']);
  });
});

describe('6: events are logged', () => {
  test('a task that is done is', () =>
    expect(play([REQUEST]).steps[0].entry).toMatchObject({ user: 'bob', outcome: 'done' }));
  test('and so is one that is refused, with the reason', () => {
    expect(play(['access eve security-request']).steps[0].entry).toMatchObject({
      user: 'eve',
      outcome: 'refused',
      reason: expect.stringContaining('not a known user'),
    });
  });
});

describe('effects', () => {
  test('are applied all or not at all', () => {
    const { outcomes, may } = play(ROLE_CHANGE, {
      depth: 3,
      cases: { move: ['change-role', { ...move, to: 'gone' }] },
    });
    expect([outcomes, may('sam', 'book-trade')]).toEqual(['fired fired fired effect-fails', false]);
  });

  test('never give someone two exclusive roles once roles are enforced', () => {
    const model = update('user', 'sam', { roles: ['back-office'] })(bank);
    expect(play(ROLE_CHANGE, { model }).report.text).toContain(
      'Sam would hold both Front office and Back office',
    );
    expect(play(ROLE_CHANGE, { model, depth: 1 }).report.outcome).toBe('fired');
  });
});

describe('a delegation', () => {
  const approve = 'access sam security-request-approve 2018-03-27';
  test('can be revoked within a run', () => {
    expect(play([REQUEST, approve]).report.text).toBe('Sam does “Approve” under a delegation.');
    expect(
      play([
        REQUEST,
        { kind: 'revoke', delegation: 'easter-cover', at: parseTime('2018-03-26T12:00') },
        approve,
      ]).report.text,
    ).toContain('was revoked');
  });

  test('counts for its giver in a separation', () => {
    const model = update('delegation', 'easter-cover', { from: 'pat' })(bank);
    expect(play(['access pat security-request', approve], { model }).report.text).toContain(
      'Pat, who delegated the role, did “Request”',
    );
  });

  test('that breaks an exclusion is a problem, with its paths', () => {
    const lent = add('delegation', {
      id: 'd',
      from: 'duncan',
      to: 'sam',
      role: 'front-office',
      start: '2019-01-01',
      passOn: false,
    });
    const [problem] = findProblems(
      lent(update('position', 'trading-manager', { inherits: ['trader'] })(bank)),
    );
    expect(problem.message).toContain('Front office is delegated by Duncan from 2019-01-01');
    expect(problem.paths.map((path) => path.map(({ id }) => id).join(' '))).toEqual([
      'duncan sam front-office',
      'sam settlements-clerk back-office',
    ]);
  });
});

test('dynamically exclusive roles can be used in two instances, and not in one', () => {
  const model = add('exclusion', { id: 'x', kind: 'dynamic', roles: ['coordinator', 'manager'] })(bank);
  const steps = [REQUEST, 'access pat security-request-approve', 'other pat security-request'];
  expect(play(steps, { model }).outcomes).toBe('fired fired fired');
  const unbound = update('workflow', 'security-request', { constraints: [] })(model);
  expect(play([...steps, 'access pat security-request-approve-close'], { model: unbound }).failed).toEqual([
    'Exclusion check: x',
  ]);
});
