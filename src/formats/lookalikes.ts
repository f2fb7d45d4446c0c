import { groupBy } from '../model/memo';
import { listed } from '../model/words';

/** Warnings about distinct names that a person would take for one. */
export function lookalikes(plural: string, names: Iterable<string>): string[] {
  const alike = [
    ...groupBy(names, (name) => name.normalize('NFKC').toLowerCase().replace(/\.$/, '')).values(),
  ].filter((group) => group.length > 1);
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
