const ISO_TIME =
  /^(\d{4})-(\d{2})-(\d{2})(?:[T ](\d{2}):(\d{2})(?::(\d{2})(?:[.,](\d{1,9}))?)?\s?(Z|UTC|[+-]\d{2}(?::?\d{2})?)?)?$/i;

export const TIME_HINT = 'a time such as 2026-07-05 or 2026-07-05T09:30:00Z';

/**
 * Milliseconds since 1970 for an ISO 8601 date or time. With no zone it is UTC, so that a model means the
 * same on every machine. `Date.parse` would use the local zone, and would accept 30 February.
 */
export function parseTime(text: string): number | undefined {
  const match = ISO_TIME.exec(text.trim());
  if (!match) return undefined;
  const part = (index: number): number => Number(match[index] ?? 0);
  const date = new Date(0);
  date.setUTCFullYear(part(1), part(2) - 1, part(3));
  if (date.getUTCMonth() !== part(2) - 1 || date.getUTCDate() !== part(3)) return undefined;
  if (part(4) > 23 || part(5) > 59 || part(6) > 59) return undefined;
  date.setUTCHours(part(4), part(5), part(6), Number((match[7] ?? '').padEnd(3, '0').slice(0, 3)));

  const zone = /^([+-])(\d{2}):?(\d{2})?$/.exec(match[8] ?? '');
  if (!zone) return date.getTime();
  const [hours, minutes] = [Number(zone[2]), Number(zone[3] ?? 0)];
  if (hours > 23 || minutes > 59) return undefined;
  return date.getTime() - (zone[1] === '-' ? -1 : 1) * (hours * 60 + minutes) * 60_000;
}

export function isoTime(time: number): string {
  return new Date(time).toISOString().replace('.000Z', 'Z');
}

/** For sentences: "2026-07-05" at midnight, else "2026-07-05 09:30 UTC". */
export function describeTime(time: number): string {
  const [day = '', clock = ''] = isoTime(time).slice(0, -1).split('T');
  return clock === '00:00:00' ? day : `${day} ${clock.replace(/:00$/, '')} UTC`;
}
