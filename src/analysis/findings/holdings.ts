import { networkOf, peersOf, type Network, type Peers } from '../../engine/organisation/network';
import { groupBy } from '../../model/memo';
import type { Model } from '../../model/model';
import type { Search } from '../search';

/** Who holds what, worked out once for all the findings. */
export interface Holdings {
  model: Model;
  network: Network;
  peers: Peers[];
  /** For each node, how many active users reach it by their own links. */
  holders: Int32Array;
  /** For each node, whether an active user reaches it, or could by an effect or a rule. */
  inUse: Uint8Array;
  /** The active members of each group. */
  members: Map<string, string[]>;
}

export function* holdingsOf(model: Model): Search<Holdings> {
  const [network, peers] = [networkOf(model), yield* peersOf(model, 'user')];
  const holders = new Int32Array(network.size);
  for (const [index, { links, members }] of peers.entries()) {
    const active = members.filter((member) => model.users[member]!.status === 'active').length;
    for (const node of network.reach(links)) holders[node]! += active;
    if (index % 200 === 0) yield 0;
  }

  const gifts = model.workflows
    .flatMap(({ transitions }) => transitions.flatMap(({ effects = [] }) => effects))
    .flatMap((effect) =>
      effect.kind === 'give'
        ? network.numbers(
            effect.what,
            effect.target.from === 'model'
              ? [effect.target.id]
              : model[`${effect.what}s`].map(({ id }) => id),
          )
        : [],
    );
  const given = model.adminRules.filter(({ action }) => action === 'give').map(({ role }) => role);
  // A delegation lends only what its giver holds, so it puts nothing more in use.
  network.reach(network.numbers('role', given, gifts));
  const inUse = Uint8Array.from(holders, (count, node) => Number(count > 0 || network.reached(node)));

  const memberships = model.users.flatMap(({ id, status, groups }) =>
    status === 'active' ? groups.map((group) => ({ id, group })) : [],
  );
  const members = new Map(
    [...groupBy(memberships, ({ group }) => group)].map(([group, list]) => [group, list.map(({ id }) => id)]),
  );
  return { model, network, peers, holders, inUse, members };
}
