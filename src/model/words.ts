const numbers = new Intl.NumberFormat('en-US', { maximumFractionDigits: 15 });

export function formatNumber(value: number | bigint): string {
  return numbers.format(value);
}

/** "1 user", "3,477 users". */
export function counted(count: number | bigint, noun: string, plural = `${noun}s`): string {
  return `${formatNumber(count)} ${Number(count) === 1 ? noun : plural}`;
}

/** "a, b and c". A list longer than `most` is cut short. */
export function listed(items: readonly string[], joiner: 'and' | 'or' = 'and', most = 12): string {
  if (items.length > most) {
    return `${items.slice(0, most).join(', ')} ${joiner} ${formatNumber(items.length - most)} more`;
  }
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${joiner} ${items.at(-1)}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** "an operation", "a role", "a user". */
export function withArticle(noun: string): string {
  return `${/^[aeio]/.test(noun) ? 'an' : 'a'} ${noun}`;
}

/** " Did you mean “x”?" when a candidate is a slip of the fingers away from `word`, else nothing. */
export function suggestion(word: string, candidates: Iterable<string>): string {
  let best: string | undefined;
  let bound = Math.min(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) >= bound || word.length > 80) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < bound) [best, bound] = [candidate, distance];
  }
  return best === undefined ? '' : ` Did you mean “${best}”?`;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + (a[i] === b[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length]!;
}
