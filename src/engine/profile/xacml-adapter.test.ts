import { expect, test } from 'vitest';
import { example } from '../../examples/examples';
import { readPolicies } from '../../formats/xacml/xacml';
import { update } from '../../model/edits/entities';
import { parseTime } from '../../model/time';
import { CATEGORIES } from '../xacml/request';
import { modelAccessControl } from './access-control';
import { HandlerRegistry } from './handlers';
import { protect } from './protect';
import { xacmlAccessControl } from './xacml-adapter';

const records = example('records');
const [staff] = records.resources;
const at = parseTime('2026-07-06T10:00');

const [XACML, XSD] = ['urn:oasis:names:tc:xacml', 'http://www.w3.org/2001/XMLSchema#'];
const IDS = {
  user: [CATEGORIES.subject, `${XACML}:1.0:subject:subject-id`],
  role: [CATEGORIES.subject, `${XACML}:2.0:subject:role`],
  action: [CATEGORIES.action, `${XACML}:1.0:action:action-id`],
  resource: [CATEGORIES.resource, `${XACML}:1.0:resource:resource-id`],
  place: [CATEGORIES.environment, 'urn:example:place'],
};
const value = (each) =>
  `<AttributeValue DataType="${XSD}${typeof each === 'number' ? 'integer' : 'string'}">${each}</AttributeValue>`;
const match = ([key, wanted]) => `<Match MatchId="${XACML}:1.0:function:string-equal">${value(wanted)}
  <AttributeDesignator Category="${IDS[key][0]}" AttributeId="${IDS[key][1]}" DataType="${XSD}string" MustBePresent="${key === 'place'}"/></Match>`;
const obligation = ([id, parameters]) =>
  `<ObligationExpression ObligationId="${id}" FulfillOn="Permit">${Object.entries(parameters)
    .flatMap(([name, values]) =>
      [values]
        .flat()
        .map(
          (each) =>
            `<AttributeAssignmentExpression AttributeId="urn:example:${name}">${value(each)}</AttributeAssignmentExpression>`,
        ),
    )
    .join('')}</ObligationExpression>`;
const rule = ([effect, target, obligations], index) => `<Rule RuleId="r${index}" Effect="${effect}">
  <Target><AnyOf><AllOf>${Object.entries({ resource: 'staff', ...target })
    .map(match)
    .join('')}</AllOf></AnyOf></Target>
  ${obligations ? `<ObligationExpressions>${Object.entries(obligations).map(obligation).join('')}</ObligationExpressions>` : ''}</Rule>`;

const RULES = [
  ['Deny', { user: 'ines' }],
  ['Permit', { user: 'guest', action: 'read', place: 'Princeton' }],
  ['Permit', { user: 'tom', action: 'read' }, { 'urn:example:log-access': { level: 2 } }],
  [
    'Permit',
    { role: 'manager', action: 'write' },
    {
      'urn:fourfold:filter:filter-rows': { condition: 'row.department in actor.departments' },
      'urn:fourfold:filter:hide-column': { columns: 'account' },
      'urn:fourfold:validator:in-range': {
        column: 'salary',
        max: 90_000,
        hint: 'Up to 90,000.',
        exception: 'Too high.',
      },
    },
  ],
  [
    'Permit',
    { role: 'employee', action: 'read' },
    { 'urn:fourfold:filter:hide-column': { columns: ['salary', 'account'] } },
  ],
];
const policies = readPolicies({
  name: 'staff.xml',
  text: `<Policy xmlns="${XACML}:3.0:core:schema:wd-17" PolicyId="staff" Version="1.0"
    RuleCombiningAlgId="${XACML}:1.0:rule-combining-algorithm:first-applicable"><Target/>${RULES.map(rule).join('')}</Policy>`,
});

const resources = [{ id: 'staff', permissions: ['read', 'write'] }];
const platform = (
  accessControl = xacmlAccessControl(policies, { resources, directory: records }),
  handlers = undefined,
) =>
  protect(
    { id: 'staff', read: () => staff, write() {} },
    { identify: (token) => token, accessControl, handlers },
  );

test('the same platform gives the same view, whether the model or the policy answers', async () => {
  const call = { token: 'omar', at };
  const [outside, own] = [
    await platform().view(call),
    await platform(modelAccessControl(records)).view(call),
  ];
  expect(outside.columns).toEqual(['name', 'department', 'phone']);
  expect(outside).toEqual({ ...own, subjects: ['xacml'] });
});

test('obligations become filters and validators', async () => {
  const call = { token: 'maya', at };
  const view = await platform().view(call, 'write');
  expect([view.rows.length, view.columns.includes('account'), view.hints]).toEqual([
    3,
    false,
    ['Up to 90,000.'],
  ]);
  const write = (salary) => platform().act(call, { permission: 'write', row: 1, changes: { salary } });
  expect([await write(90_000), await write(90_001)]).toMatchObject([
    { permitted: true },
    { exception: 'Too high.' },
  ]);
});

test.each([
  ['ines', undefined, 'answers Deny'],
  ['guest', 'Paris', 'answers NotApplicable'],
  ['guest', undefined, 'answers Indeterminate'],
  ['tom', undefined, 'there is no handler “urn:example:log-access”'],
])('%s, from %s, is denied', async (token, place, reason) => {
  expect(await platform().view({ token, at, place })).toMatchObject({
    permitted: false,
    rows: [],
    denials: [expect.stringContaining(reason)],
  });
});

test("a host's handler discharges an obligation of the policy's own", async () => {
  const log = [];
  const handlers = new HandlerRegistry().addFilter(
    'urn:example:log-access',
    (_, { principal, parameters }) => void log.push([principal, parameters]),
  );
  expect((await platform(undefined, handlers).view({ token: 'tom', at })).permitted).toBe(true);
  expect(log).toEqual([['tom', { level: 2 }]]);
});

test('a policy needs no directory, and a directory keeps a disabled user out', async () => {
  const alone = platform(xacmlAccessControl(policies, { resources }));
  expect((await alone.view({ token: 'guest', at, place: 'Princeton' })).rows).toHaveLength(5);
  const directory = update('user', 'omar', { status: 'disabled' })(records);
  const view = await platform(xacmlAccessControl(policies, { resources, directory })).view({
    token: 'omar',
    at,
  });
  expect(view.denials).toEqual(['Omar is disabled.']);
});
