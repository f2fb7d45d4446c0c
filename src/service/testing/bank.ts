import { readFileSync } from 'node:fs';

const range = (length: number) => Array.from({ length }, (_, index) => index);

const task = (id: string, more = {}) => ({ id, operation: 'security-request-approve', ...more });

/** Tasks that are all enabled from the start, so that only the policy stands between two racing callers. */
function sideBySide(id: string, transitions: { id: string }[], more: object) {
  return {
    id,
    transitions,
    places: transitions.map((each) => ({ id: `before-${each.id}`, tokens: 1 })),
    arcs: transitions.map((each) => ({
      id: each.id,
      kind: 'input',
      place: `before-${each.id}`,
      transition: each.id,
    })),
    ...more,
  };
}

/** The bank example's file, with more people to move and two workflows to race in. */
export function bankWithClerks(count: number) {
  const bank = JSON.parse(readFileSync(new URL('../../examples/bank.json', import.meta.url), 'utf8'));
  const give = {
    kind: 'give',
    what: 'role',
    user: { from: 'field', id: 'employee' },
    target: { from: 'field', id: 'role' },
  };
  return {
    ...bank,
    users: [
      ...bank.users,
      ...range(count).map((index) => ({ id: `clerk-${index}`, positions: ['settlements-clerk'] })),
      ...range(25).map((index) => ({ id: `newcomer-${index}` })),
    ],
    workflows: [
      ...bank.workflows,
      sideBySide('four-eyes', [task('sign-0'), task('sign-1')], {
        constraints: [{ id: 'apart', kind: 'separation', tasks: ['sign-0', 'sign-1'] }],
      }),
      sideBySide('grant', [task('give', { effects: [give] })], {
        fields: [
          { id: 'employee', type: 'user' },
          { id: 'role', type: 'role' },
        ],
      }),
    ],
  };
}
