import { newEnforcer, newModelFromString, StringAdapter } from 'casbin';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { permits, read } from '../testing/files';

const ALLOW = 'some(where (p.eft == allow))';
const NO_DENY = '!some(where (p.eft == deny))';
const RBAC = 'g(r.sub, p.sub) && r.obj == p.obj && r.act == p.act';

const conf = ({ matcher = RBAC, effect = ALLOW, domains = false, eft = false }) => {
  const fields = domains ? 'sub, dom, obj, act' : 'sub, obj, act';
  return `[request_definition]\nr = ${fields}\n[policy_definition]\np = ${fields}${eft ? ', eft' : ''}
[role_definition]\ng = _, _${domains ? ', _' : ''}\ng2 = _, _\n[policy_effect]\ne = ${effect}\n[matchers]\nm = ${matcher}`;
};

test('every name in a policy gets the verdicts that Casbin gives it', async () => {
  const [subjects, objects, actions, places] = [
    ['a', 'b', 'c', 'everyone'],
    ['x', 'y', 'z'],
    ['r', 'w'],
    ['d', 'e'],
  ];
  const one = (names) => fc.constantFrom(...names);
  const edge = (names) => fc.subarray(names, { minLength: 2, maxLength: 2 });
  const cases = fc.record({
    effect: one([ALLOW, NO_DENY, `${ALLOW} && ${NO_DENY}`]),
    domains: fc.boolean(),
    root: fc.boolean(),
    rules: fc.array(
      fc.tuple(one(subjects), one(places), one(objects), one(actions), one(['allow', 'allow', 'deny'])),
      { minLength: 1, maxLength: 6 },
    ),
    roles: fc.array(fc.tuple(edge(subjects), one(places)), { maxLength: 5 }),
    kinds: fc.array(edge(objects), { maxLength: 2 }),
  });
  await fc.assert(
    fc.asyncProperty(cases, async ({ effect, domains, root, rules, roles, kinds }) => {
      const held = domains ? 'g(r.sub, p.sub, r.dom) && r.dom == p.dom' : 'g(r.sub, p.sub)';
      const matcher = `${held} && g2(r.obj, p.obj) && p.act == r.act${root ? ' || r.sub == "c"' : ''}`;
      const lines = [
        ...rules.map((rule) => ['p', ...(domains ? rule : rule.toSpliced(1, 1))]),
        ...roles.map(([pair, place]) => ['g', ...pair, ...(domains ? [place] : [])]),
        ...kinds.map((pair) => ['g2', ...pair]),
      ];
      const [model, policy] = [
        conf({ matcher, effect, domains, eft: true }),
        lines.map((line) => line.join(', ')).join('\n'),
      ];
      const peer = await newEnforcer(newModelFromString(model), new StringAdapter(policy));
      const imported = read(policy, model).model;
      const used = (names) => names.filter((name) => lines.flat().includes(name));
      for (const subject of used(subjects))
        for (const place of domains ? used(places).map((name) => [name]) : [[]])
          for (const object of used(objects))
            for (const action of used(actions)) {
              const parts = [...place, object, action];
              expect(permits(imported, subject, parts.join(':'))).toBe(peer.enforceSync(subject, ...parts));
            }
    }),
    { numRuns: 300 },
  );
});

test('where Casbin would permit an unknown name, it is denied with a warning', () => {
  const { model, warnings } = read(conf({ effect: NO_DENY, eft: true }), '# staff\np, a, x, r, deny');
  expect(permits(model, 'stranger', 'x:r')).toBe(false);
  expect(warnings.join()).toContain('never mentions is denied');
});

const chain = Array.from({ length: 11 }, (_, index) => `g, r${index}, r${index + 1}`).join('\n');

test.each([
  [
    { matcher: 'r.sub == p.sub && keyMatch(r.obj, p.obj)' },
    'p, a, x, r',
    'f, line 11: the matcher function keyMatch cannot',
  ],
  [{ matcher: `${RBAC} && r.sub.age > 18` }, 'p, a, x, r', 'term “r.sub.age > 18” cannot'],
  [{ matcher: 'r.sub == p.sub && r.obj == p.obj' }, 'p, a, x, r', 'does not compare r.act'],
  [
    { matcher: 'r.sub == p.sub && r.obj == p.obj && (r.act == p.act || r.sub == "root")' },
    'p, a, x, r',
    'cannot be represented',
  ],
  [{ effect: 'priority(p.eft) || deny' }, 'p, a, x, r', 'the effect “priority(p.eft) || deny”'],
  [{}, 'p, a, x, r\np, a, x, r, deny', 'f1, line 2: the line has 4 values'],
  [{ eft: true }, 'p, a, x, r, Deny', 'must be allow or deny'],
  [{}, 'p, a, x:y, r\np, b, x, y:r', 'would both be called “x:y:r”'],
  [{}, chain, 'longer than the 10 links'],
])('what cannot be represented is refused by name (%#)', (options, policy, message) => {
  expect(() => read(conf(options), policy)).toThrow(message);
});

test('a model and its policy need each other', () => {
  expect(() => read(conf({}))).toThrow('together with its policy');
  expect(() => read('p, a, x, r')).toThrow('together with its model');
});
