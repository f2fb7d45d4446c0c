type Count = number | bigint;

/** Above this shade, a cell's number is written in the colour of the paper. */
export const DARK = 60;

/** The shade of a matrix cell in per cent, on a log scale since a few cells can have very many paths. */
export function shadeOf(count: Count, largest: Count): number {
  const level = Math.min(1, Math.log(Number(count)) / Math.log(Math.max(Number(largest), 4))) || 0;
  return Number(count) === 0 ? 0 : level < 0.6 ? 16 + level * 45 : 76 + (level - 0.6) * 60;
}

const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumFractionDigits: 0 });

/** A count in at most four or five characters. */
export function brief(count: Count): string {
  return count < 1000 ? String(count) : count < 1e15 ? compact.format(count) : `e${String(count).length - 1}`;
}
