import { find } from '../../model/lookup';
import { groupBy, memo, obtain } from '../../model/memo';
import type { Model } from '../../model/model';
import { expiryOf, withOrgChanges, type OrgChange } from '../../model/org-changes';
import { policyOf, type Policy } from '../decision/policy';

/**
 * The organisation as a run has left it: the document, which is never touched, and the changes made since.
 * The changes are kept in a normal form, so that two runs with the same outcome have the same `key`.
 */
export class World {
  static readonly of = memo((document: Model) => new World(document, []));

  private text: string | undefined;
  private readonly policies = new Map<number, Policy>();
  private widest: Policy | undefined;

  private constructor(
    readonly document: Model,
    readonly changes: readonly OrgChange[],
  ) {}

  get key(): string {
    return (this.text ??= JSON.stringify(this.changes));
  }

  with(more: readonly OrgChange[]): World {
    if (more.length === 0) return this;
    if (more.length > FEW) return this.having([...this.changes, ...more]);
    // A service gathers changes for years, so only the slots that are touched are worked out again.
    let { changes } = this;
    for (const [slot, added] of groupBy(more, slotOf)) {
      const [start, end] = rangeOf(slot, changes);
      const before = changes.slice(start, end);
      const after = this.reduce([...before, ...added]);
      if (JSON.stringify(after) !== JSON.stringify(before))
        changes = changes.toSpliced(start, end - start, ...after);
    }
    return changes === this.changes ? this : new World(this.document, changes);
  }

  /** The world with just these changes. */
  having(changes: readonly OrgChange[]): World {
    const slots = [...groupBy(changes, slotOf)].sort(([a], [b]) => (a < b ? -1 : 1));
    const world = new World(
      this.document,
      slots.flatMap(([, slot]) => this.reduce(slot)),
    );
    return world.key === this.key ? this : world;
  }

  /** Whether the changes to one thing still make it differ from the document, now or later. */
  alters(slot: string, at: number): boolean {
    return this.changes.slice(...rangeOf(slot, this.changes)).some((change) => at < expiryOf(change));
  }

  /** The changes that have not expired. */
  inForce(at: number): OrgChange[] {
    return this.changes.filter((change) => at < expiryOf(change));
  }

  policyAt(at: number): Policy {
    const changes = this.inForce(at);
    return obtain(this.policies, changes.length, () => policyOf(withOrgChanges(this.document, changes)));
  }

  /** The organisation with all that was ever given and nothing taken, to ask what someone has held at some time. */
  get everHeld(): Policy {
    const gifts = (): OrgChange[] =>
      this.changes.filter(({ kind }) => kind === 'give' || kind === 'delegate');
    return (this.widest ??= policyOf(withOrgChanges(this.document, gifts())));
  }

  /** Drops the changes to one thing that later ones hide for as long as they last, or that change nothing. */
  private reduce(slot: OrgChange[]): OrgChange[] {
    const [first] = slot;
    if (first!.kind !== 'give' && first!.kind !== 'take') return slot.slice(0, 1);
    const { user, what, target } = first!;
    const inDocument = !!find(this.document, 'user', user)?.[`${what}s`].includes(target);
    const kept = slot.filter(
      (change, index) =>
        expiryOf(change) > LONG_AGO &&
        slot.slice(index + 1).every((later) => expiryOf(later) < expiryOf(change)),
    );
    while (kept[0]?.kind === (inDocument ? 'give' : 'take')) kept.shift();

    // Passing off asks what was ever held, so there a gift leaves a trace: one that has always been over.
    const forgotten =
      !inDocument && slot.some(({ kind }) => kind === 'give') && !kept.some(({ kind }) => kind === 'give');
    const remembered = forgotten && this.document.operations.some(({ passesAs }) => passesAs.length > 0);
    return remembered ? [{ kind: 'give', user, what, target, until: LONG_AGO }, ...kept] : kept;
  }
}

export const LONG_AGO = -8.64e15;

/** Each splice copies the list, so past this many it is quicker to sort them all again. */
const FEW = 100;

/** Where a slot's changes are, or would be, in a normal form. */
function rangeOf(slot: string, changes: readonly OrgChange[]): [start: number, end: number] {
  let [low, high] = [0, changes.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (slotOf(changes[middle]!) < slot) low = middle + 1;
    else high = middle;
  }
  while (high < changes.length && slotOf(changes[high]!) === slot) high++;
  return [low, high];
}

/** The one thing that a change is about, such as whether a user has a role. */
export function slotOf(change: OrgChange): string {
  switch (change.kind) {
    case 'give':
    case 'take':
      return JSON.stringify([change.user, change.what, change.target]);
    case 'disable':
      return JSON.stringify([change.user]);
    case 'delegate':
      return `delegate ${change.id}`;
    case 'revoke':
      return `revoke ${change.delegation}`;
  }
}
