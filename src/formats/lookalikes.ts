import { groupBy, obtain } from '../model/memo';
import { listed } from '../model/words';

/** Warnings about distinct names that a person would take for one. */
export function lookalikes(plural: string, names: Iterable<string>): string[] {
  // Nearly every name stands alone, and gets no list.
  const firsts = new Map<string, string>();
  const groups = new Map<string, string[]>();
  for (const name of names) {
    const key = name.normalize('NFKC').toLowerCase().replace(/\.$/, '');
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, name);
    else obtain(groups, key, () => [first]).push(name);
  }
  const alike = groups.values();
  const byHow = groupBy(alike, (group) =>
    new Set(group.map((name) => name.toLowerCase())).size === 1
      ? 'case'
      : 'case, letter forms or a full stop',
  );
  return [...byHow].map(([how, groups]) => {
    const examples = groups.map((group) => group.map((name) => `“${name}”`).join(' / '));
    return `Some ${plural} differ only in ${how}, and are kept apart: ${listed(examples)}.`;
  });
}
