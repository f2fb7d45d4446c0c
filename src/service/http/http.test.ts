import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, test } from 'vitest';
import { example } from '../../examples/examples';
import { evaluation, TOKEN } from '../testing/client';
import { serve } from '../testing/serve';

const bank = example('bank');
const EVALUATE = '/access/v1/evaluation';
const asked = JSON.stringify(evaluation('bob', 'terminate'));

test('the description is valid OpenAPI, each of its routes exists, and only the health check needs no token', async () => {
  const api = await serve(bank);
  const description = await api.get('/openapi.json');
  const validator = new Validator();
  expect(await validator.validate(structuredClone(description))).toEqual({ valid: true });
  validator.resolveRefs();

  const open = [];
  for (const [template, operations] of Object.entries(description.paths)) {
    for (const method of Object.keys(operations).map((each) => each.toUpperCase())) {
      const path = template.replace('{id}', 'nothing');
      const init = { method, body: method === 'POST' ? '{}' : undefined };
      const { status } = await api.send(path, init);
      expect(template.includes('{id}') ? [200, 400, 404] : [200, 400], `${method} ${path}`).toContain(status);
      if ((await api.send(path, { ...init, headers: { authorization: '' } })).status !== 401) open.push(path);
    }
  }
  expect(open).toEqual(['/healthz']);
  const opening = description.paths['/awtrbac/portal/auth/task/rolechange/initial-request'].post;
  expect(opening.requestBody.content['application/json'].schema.required).toEqual(['UserId']);
});

test('only the whole token is accepted', async () => {
  const api = await serve(bank);
  const statusWith = async (authorization: string) =>
    (await api.send(EVALUATE, { method: 'POST', body: asked, headers: { authorization } })).status;
  for (const wrong of [
    TOKEN,
    'Bearer',
    `Bearer ${TOKEN}x`,
    `Bearer ${TOKEN.slice(0, -1)}`,
    `Bearer ${TOKEN.toUpperCase()}`,
    `Basic ${TOKEN}`,
  ]) {
    expect(await statusWith(wrong), wrong).toBe(401);
  }
  expect(await statusWith(`bearer  ${TOKEN}`)).toBe(200);
  await expect(serve(bank, { token: '' })).rejects.toThrow('the token must be');
});

test('an empty host is refused, and not taken for every address', async () => {
  await expect(serve(bank, { host: '' })).rejects.toThrow('the host is empty');
});

test('a body may be 1 MB and no more, whether or not it says how long it is', async () => {
  const api = await serve(bank);
  for (const chunked of [false, true]) {
    for (const [size, status] of [
      [2 ** 20, 200],
      [2 ** 20 + 1, 413],
      [3 * 2 ** 20, 413],
    ]) {
      const text = asked.padEnd(size);
      const init = { method: 'POST', body: chunked ? new Blob([text]).stream() : text, duplex: 'half' };
      expect((await api.send(EVALUATE, init)).status, `${size} ${chunked}`).toBe(status);
    }
  }
  expect(await api.may('bob', 'terminate')).toBe(true);
});

test.each([
  ['', 'The body is empty.'],
  ['{\n"subject": }', 'The body, line 2: not valid JSON: a value is missing, or a comma is left over.'],
  ['[]', 'The body: expected object, received array.'],
  ['{"subject": 1, "subject": 2}', 'The body, line 1: the key “subject” appears twice.'],
  [
    asked.replace('"id":"bob"', '"id":"bob","\\u0069d" :"mat"'),
    'The body, line 1: the key “id” appears twice.',
  ],
  ['['.repeat(100_000), 'The body, line 1: JSON is nested deeper than the limit of 256.'],
  ['['.repeat(300) + ']'.repeat(300), 'The body, line 1: JSON is nested deeper than the limit of 256.'],
  [Buffer.from('{"\xe9": 1}', 'latin1'), 'The body is not UTF-8.'],
  [asked.replace(',"id":"bob"', ''), 'subject.id is missing.'],
  [asked.replace('"terminate"', '7'), 'action.name: expected string, received number.'],
])('bad body %# is a 400 that names the cause', async (body, message) => {
  const api = await serve(bank);
  expect(await api.send(EVALUATE, { method: 'POST', body })).toMatchObject({ status: 400, body: message });
});

test('the media type must be JSON, and a charset or a byte-order mark does no harm', async () => {
  const api = await serve(bank);
  const sent = (type: string, body = asked) =>
    api.send(EVALUATE, { method: 'POST', body, headers: { 'content-type': type } });
  expect(await sent('text/plain')).toMatchObject({
    status: 400,
    body: 'The Content-Type must be application/json.',
  });
  expect((await sent('Application/JSON; charset=utf-8', `\ufeff${asked}`)).body).toEqual({ decision: true });
});

test('a request id comes back, with an error too', async () => {
  const api = await serve(bank);
  for (const [path, method, authorization, status] of [
    ['/healthz', 'GET', '', 200],
    [EVALUATE, 'POST', '', 401],
    [EVALUATE, 'GET', `Bearer ${TOKEN}`, 405],
    ['/nowhere', 'GET', `Bearer ${TOKEN}`, 404],
  ] as const) {
    const answer = await api.send(path, { method, headers: { authorization, 'x-request-id': 'r-17' } });
    expect([answer.status, answer.headers.get('x-request-id')]).toEqual([status, 'r-17']);
  }
});
