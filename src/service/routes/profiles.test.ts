import { expect, test } from 'vitest';
import { profileOf } from '../../engine/profile/access-control';
import { HandlerRegistry } from '../../engine/profile/handlers';
import { example } from '../../examples/examples';
import { writeProfileXml } from '../../formats/profile/write';
import { modelSchema } from '../../model/schema';
import { changeRole, user } from '../testing/client';
import { serve } from '../testing/serve';

const records = example('records');
const time = '2026-07-06T10:00:00Z';

test("a profile is the engine's own, as JSON or XML", async () => {
  const api = await serve(records, { trustTime: true });
  for (const principal of ['maya', 'auditor@example.com', 'no/body %']) {
    const expected = profileOf(records, { principal, at: Date.parse(time), resource: 'staff' });
    const path = `/v1/profiles/${encodeURIComponent(principal)}?resource=staff&time=${time}`;
    expect(await api.get(path)).toEqual(expected);
    expect(await api.get(`${path}&format=xml`)).toBe(writeProfileXml(expected));
  }
  expect((await api.send('/v1/profiles/maya?resource=none')).status).toBe(404);
});

test("a view of the caller's own rows holds only what the principal may see", async () => {
  const api = await serve(records);
  const rows = [
    ['Ada', 'IT', '1', 10, '1111 2222'],
    ['Bo', 'Sales', '2', 20, '3333 4444'],
  ];
  const asked = { principal: 'maya', resource: 'staff', subject: 'manager' };
  const { body } = await api.post('/v1/views', { ...asked, rows });
  expect(body.rows.map(({ cells }) => cells.map(({ value }) => value))).toEqual([
    ['Bo', 'Sales', '2', 20, '••••4444'],
  ]);
  expect((await api.post('/v1/views', { ...asked, rows: [['Ada']] })).status).toBe(400);
});

test('a validator gives its exception', async () => {
  const api = await serve(records);
  const pay = async (salary: unknown) =>
    (
      await api.post('/v1/validations', {
        principal: 'maya',
        resource: 'staff',
        permission: 'write',
        row: 1,
        changes: { salary },
      })
    ).body;
  expect(await pay(60_000)).toEqual({ permitted: true, subject: 'manager' });
  expect(await pay(600_000)).toMatchObject({
    permitted: false,
    exception: 'That salary is outside the pay band.',
  });
  expect(await pay({})).toMatchObject({ permitted: false });
});

test("AuthZEN asks the profile about the model's resources", async () => {
  const api = await serve(records, { trustTime: true });
  const ask = async (path: string, id: string, name: string, resource: string, context: object) =>
    (
      await api.post(`/access/v1/${path}`, {
        subject: user(id),
        action: { name },
        resource: { type: 'resource', id: resource },
        context,
      })
    ).body;
  expect(await ask('evaluation', 'tom', 'enter', 'server-room', { time })).toEqual({ decision: true });
  expect(
    await ask('evaluation?explain=true', 'tom', 'enter', 'server-room', { time: '2026-07-06T20:00:00Z' }),
  ).toEqual({
    decision: false,
    context: { reason: expect.stringContaining('17:00') },
  });
  const ids = ({ results }) => results.map(({ id, name }) => id ?? name);
  expect(ids(await ask('search/resource', 'tom', 'read', '', { time }))).toEqual(['staff']);
  expect(ids(await ask('search/resource', 'tom', 'read', '', { time, place: 'Princeton' }))).toEqual([
    'staff',
    'accounts',
  ]);
  expect(ids(await ask('search/action', 'maya', '', 'staff', { time }))).toEqual(['read', 'write']);
  expect(ids(await ask('search/subject', '', 'read', 'staff', { time }))).toEqual([
    'maya',
    'omar',
    'hana',
    'tom',
    'ines',
    'auditor@example.com',
  ]);
});

test("a role change shows in views at once, and a host's own handler is used", async () => {
  const model = modelSchema.parse({
    ...example('bank'),
    resources: [{ id: 'book', columns: ['trade', 'price'], rows: [['gilts', 7]] }],
    filters: [{ id: 'traders', role: 'front-office', resource: 'book', handler: 'no-prices' }],
  });
  const handlers = new HandlerRegistry();
  handlers.addFilter('no-prices', (view) => view.hide('price'));
  const api = await serve(model, { handlers });
  const view = async () => (await api.post('/v1/views', { principal: 'sam', resource: 'book' })).body;
  expect(await view()).toMatchObject({ permitted: false, rows: [] });
  await changeRole([api]);
  expect(await view()).toMatchObject({ permitted: true, columns: ['trade'] });
});
