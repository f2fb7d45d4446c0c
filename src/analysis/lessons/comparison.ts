import { childrenOf, type Expression } from '../../engine/condition/syntax';
import { checkExpectation } from '../../engine/decision/expectations';
import { conditionOf } from '../../engine/decision/policy';
import { verdictsOf } from '../../engine/decision/verdicts';
import { LAYERS, type Depth } from '../../model/layers';
import { find } from '../../model/lookup';
import type { Model, User } from '../../model/model';
import { attack, type AttackResult } from '../attack/attack';
import { candidates } from '../diff/access';
import type { Budget, Search } from '../search';

/** All counts of pairs are of a user and an operation, and cover the examined users alone. */
export interface LayerFigures {
  /** What the layer has to be told, as a count and a noun. */
  entries: [count: number, one: string, many?: string][];
  /** The kinds of fact that a decision at this depth can turn on, those of the layers before it first. */
  facts: string[];
  /** Pairs that get through at this depth, for some case data at least. */
  open: number;
  /** Those of them that all four layers would shut, or open only on conditions. */
  lax: number;
  /** Pairs that are shut at this depth, and open with all four layers. */
  refused: number;
  /** Expectations of a permit that are denied at this depth. */
  unmet: number;
}

export interface Comparison {
  /** How many users were examined: all, or a sample. */
  examined: number;
  /** How many expectations expect a permit. */
  lawful: number;
  layers: Record<Depth, LayerFigures>;
}

const MOST_EXAMINED = 5000;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** One user from each of `most` equal stretches of the list, at a varying place so that no pattern in it is hit. */
function sampleOf(users: readonly User[], most: number): readonly User[] {
  if (users.length <= most) return users;
  return Array.from({ length: most }, (_, index) => {
    const [start, end] = [index, index + 1].map((each) => Math.floor((each * users.length) / most));
    return users[start! + Math.floor(((index * GOLDEN_RATIO) % 1) * (end! - start!))]!;
  });
}

function sum<Item>(items: readonly Item[], count: (item: Item) => number): number {
  return items.reduce((total, item) => total + count(item), 0);
}

function entriesOf(model: Model): Record<Depth, LayerFigures['entries']> {
  const links =
    sum(model.users, ({ positions, roles }) => positions.length + roles.length) +
    sum(model.positions, ({ inherits, roles }) => inherits.length + roles.length) +
    sum(model.roles, ({ inherits, operations }) => inherits.length + operations.length);
  return {
    1: [[model.users.length, 'account']],
    2: [
      [model.accessList.length, 'entry', 'entries'],
      [sum(model.users, ({ groups }) => groups.length), 'group membership'],
    ],
    3: [
      [links, 'link'],
      [model.delegations.length, 'delegation'],
      [model.exclusions.length + sum(model.workflows, (each) => each.constraints.length), 'duty rule'],
    ],
    4: [[model.regulations.length, 'regulation']],
  };
}

function namesIn(part: Expression): string[] {
  if (part.kind === 'name') return [part.name];
  if (part.kind === 'macro')
    return [...namesIn(part.target), ...namesIn(part.body).filter((name) => name !== part.variable)];
  if ((part.kind === 'member' || part.kind === 'has') && part.key.kind === 'literal') {
    const owner = part.target.kind === 'name' && part.target.name;
    if (owner === 'request') return [String(part.key.value)];
    if (owner === 'actor') return [`actor.${String(part.key.value)}`];
  }
  return childrenOf(part).flatMap(namesIn);
}

const HISTORY = 'who did what';
const SAME_FACTS = new Map(
  Object.entries({
    'actor.id': 'identity',
    'actor.groups': 'group',
    'actor.roles': 'role',
    instance: HISTORY,
  }),
);

/** A layer counts for a fact only if the model gives it a rule that reads it. */
function factsUpTo(model: Model, depth: Depth): string[] {
  const { accessList, roles, delegations, exclusions, workflows, regulations } = model;
  const keepsDuties =
    workflows.some(({ constraints }) => constraints.length > 0) ||
    exclusions.some(({ kind }) => kind === 'dynamic');
  const byLayer = [
    ['identity', model.systemAccess.mechanism === 'kerberos' && 'time'],
    [
      accessList.length > 0 && 'operation',
      accessList.some(({ subject }) => subject.kind === 'group') && 'group',
    ],
    [
      ...(roles.length > 0 ? ['operation', 'role'] : []),
      delegations.length > 0 && 'time',
      keepsDuties && HISTORY,
    ],
    regulations.flatMap((regulation) => {
      const condition = conditionOf(regulation);
      const names = condition.kind === 'valid' ? namesIn(condition.expression) : [];
      return [
        regulation.scope.executionTypes.length === 1 && 'execution type',
        ...names.map((name) => SAME_FACTS.get(name) ?? name),
      ];
    }),
  ];
  return [
    ...new Set(
      byLayer
        .slice(0, depth === 1 && model.systemAccess.mechanism === 'radius' ? 2 : depth)
        .flat()
        .filter((fact) => fact !== false),
    ),
  ];
}

/** Measures each depth against the whole policy, for logged-in users at one moment. */
export function* compareLayers(model: Model, at: number, most = MOST_EXAMINED): Search<Comparison> {
  const [verdicts, users, entries] = [verdictsOf(model), sampleOf(model.users, most), entriesOf(model)];
  const lawful = model.expectations.filter(({ expect }) => expect === 'permit');
  const layers = Object.fromEntries(
    LAYERS.map((depth) => {
      const unmet = lawful.filter((each) => !checkExpectation(model, each, depth).holds).length;
      return [
        depth,
        { entries: entries[depth], facts: factsUpTo(model, depth), open: 0, lax: 0, refused: 0, unmet },
      ];
    }),
  ) as Comparison['layers'];

  const [[first], isLogin] = [model.operations, model.systemAccess.mechanism !== 'radius'];
  for (const [done, { id }] of users.entries()) {
    // Only an operation that an entry or a role leads to can be open, but for a login, which opens all alike.
    const reached = new Set(
      candidates({ model, depth: 4 }, id).filter((each) => find(model, 'operation', each)),
    );
    if (isLogin && first && verdicts.access(id, first.id, at, 1) !== 'denied') {
      layers[1].open += model.operations.length - reached.size;
      layers[1].lax += model.operations.length - reached.size;
    }
    for (const operation of reached) {
      const whole = verdicts.access(id, operation, at, 4);
      for (const depth of LAYERS) {
        const access = depth === 4 ? whole : verdicts.access(id, operation, at, depth);
        if (access === 'denied') layers[depth].refused += Number(whole !== 'denied');
        else {
          layers[depth].open++;
          layers[depth].lax += Number(access !== whole);
        }
      }
    }
    yield done;
  }
  return { examined: users.length, lawful: lawful.length, layers };
}

/** How many of the model's threats get each verdict at a depth. */
export function* tallyThreats(
  model: Model,
  depth: Depth,
  budget: Budget,
): Search<Record<AttackResult['verdict'], number>> {
  const tally = { reachable: 0, unreachable: 0, unknown: 0 };
  for (const threat of model.threats) tally[(yield* attack(model, threat, depth, budget)).verdict]++;
  return tally;
}
