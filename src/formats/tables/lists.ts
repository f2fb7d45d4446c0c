import { headerWord } from '../csv/table';
import type { OpenTable } from './open';

const PLAIN = /[;|\n]/;

/**
 * What divides the names in a column's cells. Names such as "Director, Sales" hold commas, so a comma divides only
 * under a plural header, in a column that uses no other separator and holds no directory names.
 */
export function separatorFor(table: OpenTable, index: number, isKey: boolean): RegExp | undefined {
  const { separator } = table.mapping;
  const plural = /(s|memberof)$/.test(headerWord(table.columns[index]!.header));
  if (separator === 'none' || (isKey && !(plural && table.mapping.columns[index] === 'user' && index > 0)))
    return undefined;
  if (separator !== 'auto') return new RegExp(`[${separator}\\n]`);
  if (!plural) return PLAIN;
  for (const { cells } of table.rows()) if (/[;|\n=]/.test(cells[index] ?? '')) return PLAIN;
  return /,/;
}
