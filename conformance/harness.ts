import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const DATA = resolve(process.env.FOURFOLD_DATA ?? '../shared/data');

export interface Case {
  name: string;
  /** Left out of the quick run. */
  slow?: boolean;
  /** Throws if the product's answer is not the known one. */
  run: () => void | Promise<void>;
}

export function dataFile(...path: string[]): string {
  return join(DATA, ...path);
}

export function lines(text: string): string[] {
  return text.split('\n').filter((line) => line !== '');
}

export function table(...path: string[]): Record<string, string>[] {
  const [header, ...rows] = lines(readFileSync(dataFile(...path), 'utf8')).map((line) => line.split('\t'));
  return rows.map((cells) => Object.fromEntries(header.map((name, index) => [name, cells[index] ?? ''])));
}
