import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decide } from '../../engine/decision/decide';
import { policyOf } from '../../engine/decision/policy';
import { WORKFLOW_FUNCTION } from '../../engine/xacml/stores';
import { TERMS, toXacmlRequest } from '../../engine/xacml/vocabulary';
import { example } from '../../examples/examples';
import { NAMESPACE } from '../../formats/xacml/elements';
import { writeRequest } from '../../formats/xacml/messages';
import { changeRole } from '../testing/client';
import { databaseFile, serve } from '../testing/serve';
import { caseDataIn, INSTANCE_ID } from './question';

const [bank, purchase] = [example('bank'), example('purchase')];
const credentials = { kind: 'valid' } as const;
const value = ({ category, id }, text: string, type = 'string') => ({ category, id, type, text });

async function ask(api, values, body = writeRequest({ values })) {
  const answer = await api.send('/v1/xacml', {
    method: 'POST',
    body,
    headers: { 'content-type': 'application/xacml+xml' },
  });
  return { ...answer, decision: /<Decision>(\w+)/.exec(answer.body)?.[1] };
}

test('the model answers an XACML request as it answers the studio', async () => {
  const api = await serve(purchase, { trustTime: true });
  for (const { id: user } of purchase.users) {
    for (const amount of [30_000, 80_000.5]) {
      for (const day of ['2026-07-05', '2026-08-05']) {
        const request = {
          user,
          operation: 'approve-order',
          at: Date.parse(day),
          attributes: { amount },
          credentials,
        };
        const { decision } = await ask(api, toXacmlRequest(policyOf(purchase), request).values);
        expect(decision.toLowerCase(), `${user} ${amount} ${day}`).toBe(decide(purchase, request).decision);
      }
    }
  }
});

test('case data comes back from XACML as it went in', () => {
  const data = fc.oneof(
    fc.string(),
    fc.constant('2026-07-05'),
    fc.integer(),
    fc.boolean(),
    fc.array(fc.string()),
  );
  fc.assert(
    fc.property(fc.dictionary(fc.string({ minLength: 1 }), data), (attributes) => {
      const request = { user: 'bob', operation: 'terminate', at: 0, attributes, credentials };
      expect(caseDataIn(toXacmlRequest(policyOf(bank), request))).toEqual(attributes);
    }),
  );
});

test("a request cannot bring its own roles or history, and an instance's duties hold", async () => {
  const api = await serve(bank);
  const id = await api.start('security-request');
  await api.act(id, 'pat', 'security-request');
  const approves = async (user: string, ...more) =>
    (await ask(api, [value(TERMS.user, user), value(TERMS.operation, 'security-request-approve'), ...more]))
      .decision;
  expect(await approves('pat')).toBe('Permit');
  expect(await approves('pat', value(INSTANCE_ID, id))).toBe('Deny');
  expect(await approves('mat', value(INSTANCE_ID, id))).toBe('Permit');
  expect(await approves('sam', value(TERMS.role, 'manager'))).toBe('Deny');
  expect(await approves('mat', value(TERMS.authenticated, 'false', 'boolean'))).toBe('Deny');
  expect(await approves('mat', value(TERMS.authenticated, 'true', 'boolean'))).toBe('Permit');
  for (const text of ['False', 'no', ''])
    expect(await approves('mat', value(TERMS.authenticated, text)), text).toBe('Deny');
  expect(await approves('pat', value(TERMS.task, 'security-request-approve'))).toBe('Indeterminate');
  expect(await approves('sam', value(TERMS.user, 'mat'))).toBe('Indeterminate');
  expect((await ask(api, [value(TERMS.user, 'mat')])).body).toContain('missing-attribute');
  expect(await ask(api, [], '<Request>')).toMatchObject({
    status: 400,
    body: { error: expect.stringContaining('The body') },
  });
});

function policy(...checks: string[][]) {
  const type = 'DataType="http://www.w3.org/2001/XMLSchema#string"';
  const matches = checks.map(
    ([
      name,
      text,
    ]) => `<Match MatchId="${WORKFLOW_FUNCTION}${name}"><AttributeValue ${type}>${text}</AttributeValue>
      <AttributeDesignator Category="${TERMS.user.category}" AttributeId="${TERMS.user.id}" ${type} MustBePresent="true"/></Match>`,
  );
  const text = `<Policy xmlns="${NAMESPACE}" PolicyId="p" Version="1"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:deny-unless-permit"><Target/>
    <Rule RuleId="r" Effect="Permit"><Target><AnyOf><AllOf>${matches.join('')}</AllOf></AnyOf></Target></Rule></Policy>`;
  return [{ name: 'policy.xml', text }];
}

test("an outside policy's workflow functions read the stored instances and role changes", async () => {
  const duties = await serve(bank, {
    xacml: policy(['role-check', 'manager'], ['sod-check', 'security-request']),
  });
  const id = await duties.start('security-request');
  await duties.act(id, 'pat', 'security-request');
  const decisions = ['pat', 'mat', 'sam'].map(
    async (user) => (await ask(duties, [value(TERMS.user, user), value(INSTANCE_ID, id)])).decision,
  );
  expect(await Promise.all(decisions)).toEqual(['Deny', 'Permit', 'Deny']);

  const database = databaseFile();
  const traders = await serve(bank, { database, xacml: policy(['role-check', 'front-office']) });
  expect((await ask(traders, [value(TERMS.user, 'sam')])).decision).toBe('Deny');
  await changeRole([traders]);
  expect((await ask(traders, [value(TERMS.user, 'sam')])).decision).toBe('Permit');

  await expect(serve(bank, { database, xacml: policy(['no-such-check', '']) })).rejects.toThrow(
    'no-such-check',
  );
  await serve(bank, { database, xacml: policy(['role-check', 'manager']) });
  expect((await ask(traders, [value(TERMS.user, 'sam')])).status).toBe(503);
});
