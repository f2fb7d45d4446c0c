import { IdSource, slug } from '../../model/ids';
import { obtain } from '../../model/memo';
import { BLANK, type Model, type Role, type Transition } from '../../model/model';
import { counted } from '../../model/words';
import type { Remarks } from '../remarks';
import { startsOf, titleOf, waits, type Diagram, type FlowNode, type Lane } from './diagram';
import { processOf } from './messages';

type Organisation = Pick<Model, 'users' | 'positions' | 'roles' | 'operations'>;

/** The named lanes and pool around a node, from the inside out. */
function namedAround(lane: Lane | undefined): Lane[] {
  return lane ? [...(lane.name ? [lane] : []), ...namedAround(lane.parent)] : [];
}

/** A task of no stated kind is taken for a person's if the diagram says whose it is. */
function isForPeople({ element, icon, lane, performers }: FlowNode): boolean {
  const isOwned = namedAround(lane).length + performers.length > 0;
  return icon === 'user' || icon === 'manual' || (element.$type === 'bpmn:Task' && isOwned);
}

function inOrderOfFlow({ nodes }: Diagram): FlowNode[] {
  const reached = new Set(nodes.filter((node) => node.kind === 'start' && !node.scope.owner && !waits(node)));
  for (const { inner, outgoing } of reached)
    for (const next of inner ? startsOf(inner) : outgoing.map(({ to }) => to))
      if (!waits(next)) reached.add(next);
  return [...reached];
}

/** Makes a position, a role and a sample user of each lane, and binds people's tasks to operations. */
export function organisationOf(
  diagram: Diagram,
  transitionOf: (node: FlowNode) => Transition,
  remarks: Remarks,
): Organisation {
  const made: Organisation = { users: [], positions: [], roles: [], operations: [] };
  const [roleIds, operationIds] = [new IdSource(), new IdSource()];
  const roles = new Map<string, Role>();
  const roleFor = (name: string, department?: string): Role =>
    obtain(roles, JSON.stringify([name, department]), () => {
      const id = roleIds.like(slug(name) || 'lane');
      made.positions.push({ ...BLANK.position(id), name, ...(department && { department }), roles: [id] });
      made.users.push({ ...BLANK.user(`sample-${id}`), name: `${name} (sample)`, positions: [id] });
      made.roles.push({ ...BLANK.role(id), name });
      return made.roles.at(-1)!;
    });
  const roleOf = (lane: Lane | undefined): Role => {
    const [inner, outer] = namedAround(lane);
    return roleFor(inner!.name, outer?.name);
  };
  for (const lane of diagram.scopes.flatMap(({ lanes }) => lanes))
    if (lane.name && !lane.isDivided) roleOf(lane);

  // A process that is called twice has each of its tasks twice, and they share an operation.
  const operations = new Map<Role | undefined, Map<object, string>>();
  for (const node of diagram.nodes.filter(isForPeople)) {
    const { lane, performers, scope, element, line } = node;
    const [nearest] = namedAround(lane);
    let owners: Role[];
    if (nearest && (!nearest.isPool || performers.length === 0)) {
      owners = [roleOf(lane)];
      if (performers.some((name) => slug(name) !== slug(nearest.name)))
        remarks.leftOut('a performer other than the lane of its task', line);
    } else if (performers.length > 0) owners = performers.map((name) => roleFor(name, nearest?.name));
    else owners = [roleFor(processOf(scope).name || 'Staff')];

    transitionOf(node).operation = obtain(
      obtain(operations, owners[0], () => new Map<object, string>()),
      element,
      () => {
        const id = operationIds.like(slug(titleOf(node)) || 'task');
        made.operations.push({ ...BLANK.operation(id), name: titleOf(node) });
        for (const role of new Set(owners)) role.operations.push(id);
        return id;
      },
    );
  }
  // The studio plays as the first user, who should be able to begin.
  const opening = inOrderOfFlow(diagram).find(isForPeople);
  const opener =
    opening && made.roles.findIndex(({ operations: own }) => own.includes(transitionOf(opening).operation!));
  if (opener) made.users.unshift(...made.users.splice(opener, 1));
  if (made.users.length > 0)
    remarks.say(
      `a diagram names no people, so each position got a sample user (${counted(made.users.length, 'user')}).`,
    );
  return made;
}
