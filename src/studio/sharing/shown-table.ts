import type { Subject } from '../../formats/svg/subjects';
import type { TableCell } from '../../formats/svg/table';

const TONES = [
  ['.good', 'good'],
  ['.bad', 'bad'],
  ['.warning, .unsure', 'warning'],
] as const;

/** A table as the page shows it, for a picture. An answer that is out of date is not passed on. */
export function shownTable(title: string, table: HTMLTableElement): Subject {
  const cellOf = (cell: HTMLTableCellElement): TableCell => {
    const plain = { span: cell.colSpan, heading: cell.tagName === 'TH' };
    if (
      !plain.heading &&
      (cell.closest('[aria-busy=true]') ?? cell.querySelector('[aria-busy=true], [role=progressbar]'))
    )
      return { ...plain, text: 'Searching' };
    return {
      ...plain,
      text: cell.innerText,
      tone: TONES.find(([selector]) => cell.querySelector(selector))?.[1],
      current: !!cell.querySelector('[aria-current=true]'),
    };
  };
  return { table: { title, rows: [...table.rows].map(({ cells }) => [...cells].map(cellOf)) } };
}
