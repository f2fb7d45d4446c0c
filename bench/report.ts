export function printTable(title: string, rows: Record<string, string | number>[]): void {
  const cell = (value: string | number) =>
    typeof value === 'number'
      ? value.toLocaleString('en-US', { maximumFractionDigits: value < 100 ? 2 : 0 })
      : value;
  const columns = Object.keys(rows[0]);
  const line = (cells: string[]) => `| ${cells.join(' | ')} |`;
  console.log(
    [
      `\n${title}\n`,
      line(columns),
      line(columns.map(() => '---')),
      ...rows.map((row) => line(columns.map((name) => cell(row[name])))),
    ].join('\n'),
  );
}

export function timed<Result>(run: () => Result): [seconds: number, result: Result] {
  const began = performance.now();
  const result = run();
  return [(performance.now() - began) / 1000, result];
}

/** Repeatable whole numbers below a bound. */
export function seeded(seed: number): (bound: number) => number {
  return (bound) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * bound);
}
