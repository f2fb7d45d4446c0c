import { byId, nameOf } from './lookup';
import { memo } from './memo';
import type { Model } from './model';

export interface Cycle {
  kind: 'position' | 'role';
  /** Each inherits from the next, and the last from the first. */
  members: string[];
}

/** One cycle for each hierarchy that has any. */
export function findCycles(model: Model): Cycle[] {
  const cycles: Cycle[] = [];
  const [positions, roles] = [firstCycle(model.positions), firstCycle(model.roles)];
  if (positions) cycles.push({ kind: 'position', members: positions });
  if (roles) cycles.push({ kind: 'role', members: roles });
  return cycles;
}

export function describeCycle(model: Model, { kind, members }: Cycle): string {
  const names = [...members, members[0]!].map((id) => nameOf(model, kind, id));
  const shown = names.length > 40 ? [...names.slice(0, 30), '…', ...names.slice(-5)] : names;
  return `the ${kind}s inherit in a cycle: ${shown.join(' → ')}`;
}

// Depth first with its own stack, since a hierarchy can be deeper than the call stack.
const firstCycle = memo((list: readonly { id: string; inherits: string[] }[]): string[] | undefined => {
  const finished = new Set<string>();
  const open = new Map<string, number>();
  for (const root of list) {
    if (root.inherits.length === 0 || finished.has(root.id)) continue;
    const stack = [{ node: root, next: 0 }];
    open.set(root.id, 0);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const id = top.node.inherits[top.next++];
      if (id === undefined) {
        finished.add(top.node.id);
        open.delete(top.node.id);
        stack.pop();
        continue;
      }
      if (open.has(id)) return stack.slice(open.get(id)).map((frame) => frame.node.id);
      const node = byId(list, id);
      if (!node || finished.has(id)) continue;
      open.set(id, stack.length);
      stack.push({ node, next: 0 });
    }
  }
  return undefined;
});
