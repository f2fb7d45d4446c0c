// Tries everything, with no class of users, no slicing, no splitting and no proof. It shares only the ordinary engine.
import { compileCondition, testCondition } from '../../../engine/condition/condition';
import { rolesHeld } from '../../../engine/decision/delegation';
import { policyOf } from '../../../engine/decision/policy';
import { rule } from '../../../engine/decision/rule';
import { requestScope } from '../../../engine/decision/scope';
import { administer } from '../../../engine/workflow/administration';
import { attempt, startInstance } from '../../../engine/workflow/instance';
import { World } from '../../../engine/workflow/world';
import { AMOUNTS, TIMES } from './arbitrary';

const valid = { kind: 'valid' };

function coalitions(model, { attackers, stolen }) {
  const users = model.users.map(({ id }) => id);
  const choose = (from, count) =>
    count === 0 || from.length <= count
      ? [from.slice(0, count)]
      : [
          ...choose(from.slice(1), count - 1).map((rest) => [from[0], ...rest]),
          ...choose(from.slice(1), count),
        ];
  const groups = {
    outsider: () => [['outsider']],
    users: () => [attackers.users],
    everyone: () => [users],
    any: () => choose(users, attackers.count),
    role: () =>
      choose(
        users.filter((user) => policyOf(model).rolesOf('user', user).has(attackers.role)),
        attackers.count,
      ),
  };
  return groups[attackers.kind]().map((group) => [...group, ...stolen]);
}

/**
 * The fewest steps to the goal, or Infinity, and up to how many steps every run was tried. That is Infinity too if
 * the runs came to an end before `mostWork` attempts did.
 */
export function bruteForce(model, threat, depth, mostWork) {
  const groups = coalitions(model, threat);
  const results = groups.map((attackers) =>
    search(model, threat, depth, attackers, mostWork / groups.length),
  );
  return {
    steps: Math.min(...results.map(({ steps }) => steps)),
    tried: Math.min(...results.map(({ tried }) => tried)),
  };
}

function search(model, { goal, others, condition }, depth, attackers, mostWork) {
  const text = JSON.stringify([
    model.regulations,
    model.delegations,
    model.workflows.map(({ transitions }) => transitions),
    condition,
  ]);
  const users = model.users.map(({ id }) => id);
  const times = /1970|until/.test(text) ? TIMES : [0];
  const dataFor = ({ fields }) =>
    (text.includes('amount') ? AMOUNTS : [undefined]).flatMap((amount) =>
      (fields.some(({ id }) => id === 'who') ? users : [undefined]).map((who) =>
        JSON.parse(JSON.stringify({ amount, who })),
      ),
    );
  const goalCondition = condition && compileCondition(condition);
  const meets = (policy, request) =>
    !goalCondition || testCondition(goalCondition, requestScope(policy, request)) === 'met';
  const isWanted = (operation) =>
    operation && (goal.operations.length === 0 || goal.operations.includes(operation));

  const holdsRoles = ({ world, now }) =>
    goal.kind === 'roles' &&
    times
      .filter((at) => at >= now)
      .some((at) =>
        ({ attacker: attackers, anyone: users, user: [goal.holder.id] })[goal.holder.kind].some(
          (user) =>
            goal.roles.every((role) => rolesHeld(world.policyAt(at), user, at).has(role)) &&
            meets(world.policyAt(at), { user, at, operation: '', attributes: {}, credentials: valid }),
        ),
      );

  /** Yields the state after each action that succeeds, `true` for one that reaches the goal, else nothing. */
  function* actions({ world, now, cases }) {
    for (const at of times.filter((time) => time >= now)) {
      for (const user of attackers) {
        for (const { id: operation } of goal.kind === 'operation' ? model.operations : []) {
          if (
            !isWanted(operation) ||
            model.workflows.some(({ transitions }) =>
              transitions.some((each) => each.operation === operation),
            )
          )
            continue;
          for (const attributes of dataFor({ fields: [] })) {
            const request = { user, operation, at, attributes, credentials: valid };
            yield rule(world.policyAt(at), request, depth).permitted && meets(world.policyAt(at), request);
          }
        }
        const lendsAny = model.roles.some(({ delegable }) => delegable) || model.delegations.length > 0;
        const acts = [
          ...model.adminRules.map(({ id }) => ({ kind: 'administer', rule: id })),
          ...(lendsAny ? model.roles : []).map(({ id }) => ({ kind: 'delegate', role: id })),
        ];
        for (const act of acts) {
          for (const target of users) {
            const { change } = administer(world, { ...act, user, target, at }, depth);
            yield change && { world: world.with([change]), now: at, cases };
          }
        }
      }

      const openings = model.workflows.flatMap((workflow) =>
        [
          ...(goal.kind === 'roles' || cases.some(({ main }) => main) ? [] : [true]),
          ...(workflow.transitions.some(({ effects }) => effects) ? [false] : []),
        ].flatMap((main) =>
          dataFor(workflow).map((data) => ({
            main,
            fresh: true,
            did: [],
            instance: startInstance(workflow, data),
          })),
        ),
      );
      for (const open of [...cases, ...openings]) {
        const { workflow } = open.instance;
        const actors = new Set([
          ...attackers,
          ...(others === 'working' && (open.main || !open.fresh) ? users : []),
        ]);
        for (const { id: transition, operation } of workflow.transitions) {
          for (const user of actors) {
            const isAttacker = attackers.includes(user);
            const disguises = model.operations
              .filter(({ passesAs }) => passesAs.includes(operation))
              .map(({ id }) => ({ passOff: id }));
            for (const trick of [
              {},
              ...(isAttacker ? [...disguises, { credentials: { kind: 'none' } }] : []),
            ]) {
              const result = attempt(
                world,
                open.instance,
                { transition, user, at, credentials: valid, ...trick },
                depth,
              );
              if (result.outcome === 'not-enabled') break;
              if (result.outcome !== 'fired') {
                yield false;
                continue;
              }
              const did = isAttacker ? [...new Set([...open.did, transition])].sort() : open.did;
              const here = goal.workflow === workflow.id;
              const reached = {
                operation: () => isWanted(operation) && !trick.passOff,
                'pass-off': () => isWanted(operation) && trick.passOff,
                place: () =>
                  here &&
                  workflow.arcs.some(
                    (arc) =>
                      arc.transition === transition && arc.kind === 'output' && arc.place === goal.place,
                  ),
                tasks: () =>
                  here && goal.tasks.includes(transition) && goal.tasks.every((task) => did.includes(task)),
                roles: () => false,
              }[goal.kind]();
              const request = {
                ...result.request,
                instance: { ...result.request.instance, history: result.instance.history },
              };
              if (open.main && isAttacker && reached && meets(result.policy, request)) yield true;
              yield {
                world: result.world,
                now: at,
                cases: [
                  ...cases.filter((each) => each !== open),
                  { main: open.main, did, instance: result.instance },
                ],
              };
            }
          }
        }
      }
    }
  }

  const keyOf = ({ world, now, cases }) =>
    world.key +
    now +
    cases
      .map(({ main, did, instance: { workflow, data, marking, history } }) =>
        JSON.stringify([
          main,
          did,
          workflow.id,
          data,
          marking,
          [...new Set(history.map((each) => JSON.stringify(each)))].sort(),
        ]),
      )
      .sort();
  let level = [{ world: World.of(model), now: 0, cases: [] }];
  if (holdsRoles(level[0])) return { steps: 0, tried: Infinity };
  const seen = new Set();
  let work = 0;
  for (let steps = 1; level.length > 0; steps++) {
    const next = [];
    for (const state of level) {
      for (const after of actions(state)) {
        if (after === true || (after && holdsRoles(after))) return { steps, tried: Infinity };
        if (++work > mostWork) return { steps: Infinity, tried: steps - 1 };
        if (after && !seen.has(keyOf(after)) && seen.add(keyOf(after))) next.push(after);
      }
    }
    level = next;
  }
  return { steps: Infinity, tried: Infinity };
}
