import { readFileSync } from 'node:fs';
import type { Model } from '../../model/model';
import { modelFromJson } from '../model-file/read';

export const AWKWARD = [
  '<img src=x onerror=alert(1)>',
  '=1+1',
  '__proto__',
  '</svg><script>x()</script>',
  '"&amp;\'',
];

/** The purchase example with those names throughout, and `__proto__` as the id of a user. */
export function awkwardModel(): Model {
  const file = JSON.parse(readFileSync(new URL('../../examples/purchase.json', import.meta.url), 'utf8'));
  const [workflow] = file.workflows;
  const lists = [file.users, file.positions, file.roles, file.operations, file.threats, file.regulations];
  for (const list of [...lists, [file], [workflow], workflow.places, workflow.transitions])
    list.forEach((each: { name: string }, index: number) => (each.name = AWKWARD[index % AWKWARD.length]!));
  const text = JSON.stringify(file).replaceAll(`"${file.users[0].id}"`, '"__proto__"');
  return modelFromJson(JSON.parse(text));
}

/** Users who each hold one of 50 roles, of 4 operations each. */
export function crowdFile(users: number) {
  const range = (count: number) => [...Array(count).keys()];
  return {
    format: 'fourfold',
    version: 1,
    name: 'Crowd',
    users: range(users).map((n) => ({
      id: `user-${n}`,
      roles: [`role-${n % 50}`],
      ...(n % 9 === 0 && { status: 'disabled' }),
    })),
    roles: range(50).map((n) => ({
      id: `role-${n}`,
      operations: range(4).map((k) => `operation-${4 * n + k}`),
    })),
    operations: range(200).map((n) => ({ id: `operation-${n}` })),
  };
}

/** A workflow of so many steps in a row, with no layout. */
export function chainFile(steps: number) {
  const range = [...Array(steps).keys()];
  const workflow = {
    id: 'chain',
    places: [{ id: 'p0', tokens: 1 }, ...range.map((n) => ({ id: `p${n + 1}` }))],
    transitions: range.map((n) => ({ id: `t${n}` })),
    arcs: range.flatMap((n) => [
      { id: `in${n}`, place: `p${n}`, transition: `t${n}`, kind: 'input' },
      { id: `out${n}`, place: `p${n + 1}`, transition: `t${n}`, kind: 'output' },
    ]),
  };
  return { format: 'fourfold', version: 1, name: 'Chain', workflows: [workflow] };
}
