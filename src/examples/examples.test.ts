import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findProblems } from '../analysis/findings/problems';
import { policyOf } from '../engine/decision/policy';
import { stateEquation } from '../engine/net/incidence';
import { netOf } from '../engine/net/net';
import { governingLayers } from '../engine/workflow/governance';
import { attempt, startInstance } from '../engine/workflow/instance';
import { World } from '../engine/workflow/world';
import { writeModelFile } from '../formats/model-file/write';
import { updatePart } from '../model/edits/workflow';
import { parseTime } from '../model/time';
import { example, EXAMPLE_IDS } from './examples';

test.each(EXAMPLE_IDS)(
  '%s has no problem but a planted one, and is stored as the studio would write it',
  (id) => {
    expect(findProblems(example(id))).toMatchObject(id === 'ministry' ? [{ target: { id: 'lena' } }] : []);
    expect(writeModelFile(example(id))).toBe(readFileSync(`src/examples/${id}.json`, 'utf8'));
  },
);

/** Fires the first transition that can fire until none can. Nothing but the guards and the policy steers it. */
function run(model, user, depth, { credentials = { kind: 'valid' }, data = {} } = {}) {
  const [workflow] = model.workflows;
  const fired = [];
  let instance = startInstance(workflow, data);
  for (;;) {
    const results = workflow.transitions.map(({ id }) =>
      attempt(
        World.of(model),
        instance,
        { transition: id, user, credentials, at: parseTime('2026-07-05') },
        depth,
      ),
    );
    const index = results.findIndex(({ outcome }) => outcome === 'fired');
    if (index < 0) break;
    fired.push(index);
    instance = results[index].instance;
  }
  const { initial, change } = stateEquation(netOf(workflow), fired);
  expect(initial.map((tokens, place) => tokens + change[place])).toEqual(instance.marking);
  const marked = workflow.places.filter((_, place) => instance.marking[place] > 0);
  return `${fired.map((index) => workflow.transitions[index].id).join(' ')} to ${marked.map(({ id }) => id).join(' ')}`;
}

test.each([
  ['login', 'clerk', 4, 't0 t1 t3 t4 to p5'],
  ['login', 'outsider', 1, 't0 t1 t2 to p3'],
  ['kerberos', 'head', 1, 't0 t1 t3 t4 t5 t6 t8 t9 to p10'],
  ['acl', 'head', 2, 't0 t1 t3 t4 to p5'],
  ['acl', 'clerk', 2, 't0 t1 t2 to p3'],
  ['rbac', 'head', 3, 't0 t5 t7 t8 to p7'],
  ['rbac', 'clerk', 3, 't0 t5 t6 to p4'],
  ['rbac', 'director', 3, 't0 t1 t3 t4 to p7'],
  ['rbac', 'intern', 3, 't0 t1 t2 to p4'],
  ['regulation', 'head', 4, 't0 t5 t7 t8 to p7'],
  ['regulation', 'clerk', 4, 't0 t5 t6 to p4'],
])('in %s, %s at depth %i fires %s', (id, user, depth, expected) => {
  expect(run(example(id), user, depth)).toBe(expected);
});

test('an outsider who starts at both the login and the Kerberos server is turned away at both', () => {
  const model = updatePart('kerberos', 'place', 'p6', { tokens: 1 })(example('kerberos'));
  expect(run(model, 'outsider', 1)).toBe('t0 t1 t2 t6 t7 to p3 p8');
});

test("the regulation net follows the deputy's amount", () => {
  expect(run(example('regulation'), 'deputy', 4, { data: { amount: 50_000 } })).toBe('t0 t5 t7 t8 to p7');
  expect(run(example('regulation'), 'deputy', 4, { data: { amount: 50_001 } })).toBe('t0 t5 t6 to p4');
});

test('in purchase, the head can approve an order of their own only until roles are enforced', () => {
  expect(run(example('purchase'), 'head', 2)).toBe('create approve to approved');
  expect(run(example('purchase'), 'head', 3)).toBe('create reject to rejected');
});

test('a transition is governed by the layers that have a rule about it', () => {
  const layers = (id) => {
    const model = example(id);
    return model.workflows[0].transitions.map((each) =>
      governingLayers(policyOf(model), model.workflows[0], each).join(''),
    );
  };
  expect(layers('purchase')).toEqual(['123', '1234', '1234', '123']);
  expect(layers('login')).toEqual(['', '', '1', '1', '']);
});
