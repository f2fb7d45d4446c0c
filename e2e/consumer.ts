// A program that uses the installed package. `npm run test:package` compiles it strictly, and runs it.
import {
  analyseNet,
  decide,
  example,
  findAttack,
  HandlerRegistry,
  InputError,
  modelAccessControl,
  modelFromJson,
} from 'fourfold';
import { permits, protect, readModel, Simulation, writeModelFile, type Model } from 'fourfold';
import { startService } from 'fourfold/service';
import { CATEGORIES, evaluate, exportXacml, readPolicies } from 'fourfold/xacml';

function check(holds: boolean, what: string): void {
  if (!holds) throw new Error(`It does not hold that ${what}.`);
}

const bytes = new TextEncoder().encode(writeModelFile(example('purchase')));
const { model } = await readModel({ name: 'purchase.json', bytes });
const question = { user: 'deputy', operation: 'approve-order', at: Date.parse('2026-07-05') };
check(permits(model, { ...question, attributes: { amount: 30_000 } }), 'the deputy may approve 30,000');
check(decide(model, { ...question, attributes: { amount: 80_000 } }).layer === 4, 'layer 4 stops 80,000');
check(findAttack(model, 'deputy-over-limit', { depth: 3 }).verdict === 'reachable', 'three layers do not');
check(analyseNet(model, model.workflows[0]!.id).sound === true, 'the workflow is sound');

const run = Simulation.start(example('bank'), [{ id: 'one', workflow: 'security-request', data: {} }], 4);
const move = { user: 'bob', transition: 'security-request', at: 0, credentials: { kind: 'valid' } } as const;
check(run.act({ kind: 'fire', instance: 'one', ...move }).entry?.outcome === 'done', 'a task fires');

let refusal: unknown;
try {
  // @ts-expect-error A depth is 1, 2, 3 or 4.
  permits(model, { ...question, depth: 0 });
} catch (error) {
  refusal = error;
}
check(refusal instanceof InputError, 'a wrong depth is refused');
// @ts-expect-error A model's types reach all the way down.
check(model.users[0]?.status !== 'asleep', 'nobody is asleep');

const shop: Model = modelFromJson({
  format: 'fourfold',
  version: 1,
  users: [{ id: 'ann', roles: ['clerk'] }],
  roles: [{ id: 'clerk' }],
  resources: [{ id: 'stock', columns: ['item', 'cost'], rows: [['tea', 2]] }],
  filters: [{ id: 'plain', role: 'clerk', resource: 'stock', handler: 'no-costs' }],
});
const handlers = new HandlerRegistry();
handlers.addFilter('no-costs', (view) => view.hide('cost'));
const stock = protect(
  { id: 'stock', read: () => shop.resources[0]! },
  { identify: (token: string) => token, accessControl: modelAccessControl(shop), handlers },
);
check((await stock.view({ token: 'ann', at: 0 })).columns.join() === 'item', "a host's handler is applied");

const text = `<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" PolicyId="p" Version="1"
  RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:deny-unless-permit">
  <Target/><Rule RuleId="r" Effect="Permit"/></Policy>`;
const values = [{ category: CATEGORIES.subject, id: 'name', type: 'string', text: 'ann' }];
check(
  evaluate(readPolicies({ name: 'p.xml', text }), { values }, { at: 0 }).decision === 'Permit',
  'XACML permits',
);

const exported = readPolicies({ name: 'purchase.xml', text: exportXacml(model) });
check(evaluate(exported, { values }, { at: 0 }).decision === 'Deny', 'the exported model denies a stranger');

const service = await startService(shop, { token: 'secret', database: ':memory:', handlers });
const response = await fetch(`${service.url}/v1/views`, {
  method: 'POST',
  headers: { authorization: 'Bearer secret', 'content-type': 'application/json' },
  body: JSON.stringify({ principal: 'ann', resource: 'stock' }),
});
check((await response.text()).includes('"columns":["item"]'), "the service applies the host's handler");
await service.close();
