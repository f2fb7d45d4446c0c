import { InputError, type InputPlace } from '../../model/input-error';
import { parseTime } from '../../model/time';

export type DateOrder = 'dmy' | 'mdy';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const WRITTEN =
  /^(\d{1,4}|[a-z]{3,9})([-/. ])(\d{1,2}|[a-z]{3,9}),?\2(\d{1,4})(?:[,T ]+(\d{1,2})(:\d\d(?::\d\d(?:[.,]\d+)?)?) ?([ap]m)?(.*))?$/i;

function monthIn(word: string): number {
  return /\d/.test(word) ? Number(word) : MONTHS.indexOf(word.slice(0, 3).toLowerCase()) + 1;
}

/** The time that a text means if the day comes first, and if the month does. For most texts these are the same. */
function readings(text: string): [dmy: number | undefined, mdy: number | undefined] {
  const iso = parseTime(text) ?? (/^(\d{10}|\d{13})$/.test(text) ? Number(text.padEnd(13, '0')) : undefined);
  const match = iso === undefined && WRITTEN.exec(text);
  if (!match) return [iso, iso];
  const [, a = '', separator, b = '', c = '', hour, rest, half, zone = ''] = match;
  const two = (value: number | string): string => String(value).padStart(2, '0');
  const clock =
    hour === undefined
      ? ''
      : `T${two(half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour)}${rest}${zone.trim()}`;
  const at = (year: string, month: string, day: string): number | undefined =>
    parseTime(`${year}-${two(monthIn(month))}-${two(day)}${clock}`);
  if (/^\d{4}$/.test(a)) return [at(a, b, c), at(a, b, c)];
  const [dayFirst, monthFirst] = [at(c, b, a), at(c, a, b)];
  // A month's name settles the order, and so do dots: nobody writes the month first with them.
  if (/\D/.test(a + b)) return [dayFirst ?? monthFirst, dayFirst ?? monthFirst];
  return separator === '.' ? [dayFirst, dayFirst] : [dayFirst, monthFirst];
}

/** Reads a column of times. Whether 01/02/2024 is in January is settled by the other rows, or else must be said. */
export class TimeColumn {
  private readonly undecided = new Map<number, number>();
  private firstUndecided: InputError | undefined;

  constructor(private order?: DateOrder) {}

  /** The time for an event, which `settle` may yet correct. NaN for an empty cell. @throws InputError */
  read(text: string, event: number, place: InputPlace): number {
    if (text === '') return NaN;
    const [dmy, mdy] = readings(text);
    if (dmy !== mdy && (dmy === undefined || mdy === undefined))
      this.order ??= dmy === undefined ? 'mdy' : 'dmy';
    const time = this.order === 'mdy' ? mdy : dmy;
    if (time === undefined) {
      const cause = /^\d{5}([.,]\d+)?$/.test(text)
        ? 'looks like a spreadsheet’s number for a date. Format the column as dates, and save it again'
        : dmy === mdy
          ? 'is not a time such as 2026-07-05 09:30'
          : 'has day and month in another order than the rest';
      throw new InputError(`“${text}” ${cause}`, place);
    }
    if (!this.order && dmy !== mdy) {
      this.undecided.set(event, mdy!);
      this.firstUndecided ??= new InputError(
        `“${text}” may have the day or the month first. Choose the date order (dmy or mdy)`,
        place,
      );
    }
    return time;
  }

  /** @throws InputError */
  settle(times: number[]): void {
    if (this.firstUndecided && !this.order) throw this.firstUndecided;
    if (this.order === 'mdy') for (const [event, time] of this.undecided) times[event] = time;
  }
}
