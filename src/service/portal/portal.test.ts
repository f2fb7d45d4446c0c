import { expect, test } from 'vitest';
import { example } from '../../examples/examples';
import { PORTAL } from '../testing/client';
import { serve } from '../testing/serve';

const bank = example('bank');
const move = { employee: 'sam', from: 'settlements-clerk', to: 'trader' };

async function portal(...settings: Parameters<typeof serve>) {
  const api = await serve(...settings);
  const call = async (path: string, fields: object) => {
    const { status, body } = await api.post(`${PORTAL}/${path}`, fields);
    return { status, ...body.response };
  };
  return { ...api, call };
}

test("the paper's two runs leave its table of events", async () => {
  const api = await portal(bank);
  const first = await api.call('sod/initial-request', {
    UserId: 'bob',
    RoleId: 'coordinator',
    TaskId: 'security-request',
    ResourceId: 'PC',
  });
  await api.call('sod/manager-approval', {
    UserId: 'mat',
    RoleId: 'Manager',
    TaskInstanceid: first.TaskInstanceid,
  });
  await api.call('bod/close-request', { UserId: 'bob', TaskInstanceid: first.TaskInstanceid });

  const opened = await api.call('rolechange/initial-request', {
    UserId: 'bob',
    RoleId: 'coordinator',
    Taskid: 'change-role',
    ResourceId: '',
    ...move,
  });
  const { TaskInstanceid } = opened;
  expect(opened).toEqual({ status: 201, TaskInstanceid, Status: 'successfully created role change request' });
  for (const [step, userId, taskId] of [
    ['first-manager-approval', 'mat', 'change-role-current-approve'],
    ['second-manager-approval', 'duncan', 'change-role'],
    ['close-request', 'bob', undefined],
  ]) {
    expect(
      await api.call(`rolechange/${step}`, { userId, taskId, taskInstanceId: TaskInstanceid }),
    ).toMatchObject({ status: 201, TaskInstanceid });
  }

  expect(
    (await api.all('/v1/executions')).map((row) =>
      [row.user, row.role, row.task, row.resource, row.action].join(),
    ),
  ).toEqual([
    'bob,coordinator,security-request,PC,approve',
    'mat,manager,security-request-approve,PC,approved',
    'bob,coordinator,security-request-approve-close,PC,closed',
    'bob,coordinator,change-role,,open',
    'mat,manager,change-role-current-approve,,approve',
    'duncan,manager,change-role-new-approve,,approve',
    'bob,coordinator,change-role-close,,closed',
  ]);
  expect(await api.may('sam', 'book-trade')).toBe(true);
});

test("the paper's four fields alone can say who moves, and where to", async () => {
  const api = await portal(bank);
  const { TaskInstanceid } = await api.call('rolechange/initial-request', {
    UserId: 'bob',
    RoleId: 'trader',
    TaskId: 'change-role',
    ResourceId: 'sam',
  });
  expect((await api.get(`/v1/instances/${TaskInstanceid}`)).data).toEqual(move);
});

test('a broken duty, a step out of turn and a false role are each a 400, and are logged', async () => {
  const api = await portal(bank);
  const { TaskInstanceid } = await api.call('bod/initial-request', { UserId: 'pat' });
  const attempts = [
    ['bod/manager-approval', { UserId: 'pat' }, 400, 'need different people'],
    ['bod/close-request', { UserId: 'pat' }, 400, 'is not enabled'],
    [
      'bod/manager-approval',
      { UserId: 'mat', RoleId: 'coordinator' },
      400,
      'Mat does not hold the role Coordinator.',
    ],
    [
      'bod/manager-approval',
      { UserId: 'mat', RoleId: 'staff' },
      400,
      'The role Staff does not permit “Approve”.',
    ],
    ['bod/manager-approval', { UserId: 'mat' }, 201, 'successfully approved BoD request'],
    ['bod/manager-approval', { UserId: 'duncan' }, 400, 'is not enabled'],
    ['bod/close-request', { UserId: 'bob' }, 400, 'Denied at layer 3'],
  ] as const;
  for (const [path, fields, status, words] of attempts) {
    expect(await api.call(path, { ...fields, TaskInstanceid })).toEqual({
      status,
      TaskInstanceid,
      Status: expect.stringContaining(words),
    });
  }
  expect(await api.all('/v1/executions?outcome=refused')).toHaveLength(6);
});

test('a refused opening is logged, and leaves no instance', async () => {
  const api = await portal(bank);
  expect(await api.call('rolechange/initial-request', { UserId: 'sam', Data: move })).toEqual({
    status: 400,
    Status: expect.stringContaining('Denied at layer 3'),
  });
  expect(await api.all('/v1/executions')).toMatchObject([{ user: 'sam', outcome: 'refused' }]);
  expect(await api.all('/v1/instances')).toEqual([]);
});

test('a malformed request is a 400 that names the cause', async () => {
  const api = await portal(bank);
  const { TaskInstanceid } = await api.call('bod/initial-request', { UserId: 'bob' });
  for (const [path, fields, Status] of [
    ['rolechange/initial-request', {}, 'UserId is missing.'],
    ['rolechange/initial-request', { UserId: 'bob', userid: 'pat' }, 'UserId is given twice.'],
    [
      'rolechange/initial-request',
      { UserId: 'bob', ResourceId: 'sam' },
      'The workflow “change-role” needs a value for “to”.',
    ],
    ['sod/initial-request', { UserId: 'bob' }, 'TaskId must be “security-request” or “emergency-password”.'],
    ['rolechange/first-approval', { UserId: 'mat', TaskInstanceid: 't001' }, 'There is no instance “t001”.'],
    [
      'rolechange/close-request',
      { UserId: 'bob', TaskInstanceid },
      `The instance “${TaskInstanceid}” is not a role change request.`,
    ],
    [
      'bod/manager-approval',
      { UserId: 'mat', TaskInstanceid, TaskId: 'x' },
      'TaskId must be “security-request-approve” or “security-request”.',
    ],
  ] as const) {
    expect(await api.call(path, fields)).toEqual({ status: 400, Status });
  }
});

test('routes find their workflow by its shape, whatever it is called and however it is listed', async () => {
  const renamed = JSON.parse(JSON.stringify(bank).replaceAll('change-role', 'transfer'));
  for (const workflow of renamed.workflows.reverse()) workflow.transitions.reverse();
  const api = await portal(renamed);
  const { TaskInstanceid } = await api.call('rolechange/initial-request', { UserId: 'bob', ...move });
  await api.call('rolechange/first-approval', { UserId: 'mat', TaskInstanceid });
  expect((await api.all('/v1/executions?outcome=done')).map(({ task }) => task)).toEqual([
    'transfer',
    'transfer-current-approve',
  ]);
});

test('an option binds a workflow of another shape', async () => {
  const purchase = example('purchase');
  const [{ id, transitions }] = purchase.workflows;
  const tasks = ['create-order', 'approve-order', 'pay-order'].map(
    (each) => transitions.find(({ operation }) => operation === each).id,
  );
  expect((await (await portal(purchase)).call('sod/initial-request', { UserId: 'head' })).Status).toContain(
    '--portal sod=WORKFLOW',
  );
  await expect(serve(purchase, { portal: [`sod=${id}`] })).rejects.toThrow('name a task for each of');
  await expect(serve(purchase, { portal: [`sod=${id}:a,b,c`] })).rejects.toThrow(
    'the workflow has no task “a”',
  );

  const api = await portal(purchase, { portal: [`sod=${id}:${tasks}`] });
  for (const [UserId, status] of [
    ['head', 400],
    ['clerk', 201],
  ]) {
    const { TaskInstanceid } = await api.call('sod/initial-request', { UserId, amount: 10 });
    expect((await api.call('sod/manager-approval', { UserId: 'head', TaskInstanceid })).status).toBe(status);
  }
});
