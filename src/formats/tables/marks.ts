const words = (text: string): Set<string> => new Set(text.split(' '));

const TICKS = words('x ✓ ✔ ☑ ✅ √ ● •');
const YES = words('1 y yes true ja oui sí wahr vrai allow allowed permit permitted grant granted');
const NO = words('0 n no false nein non falsch faux - – — ☐ n/a none');
const DENY = words('deny denied forbid forbidden');
const ACTIVE = words('active enabled current employed');
const INACTIVE = words(
  'inactive disabled terminated suspended locked blocked deactivated deleted left retired expired revoked',
);

function plain(cell: string): string {
  return cell
    .normalize('NFKC')
    .toLowerCase()
    .replaceAll('\ufe0f', '')
    .replace(/(?<=\p{L})\.$/u, '');
}

export function isTick(cell: string): boolean {
  return TICKS.has(plain(cell));
}

/** Nothing for a mark with no sure meaning. That includes a cross such as ✗, which is used for both. */
export function readMark(cell: string): boolean | undefined {
  const word = plain(cell);
  if (word === '' || NO.has(word) || DENY.has(word)) return false;
  return TICKS.has(word) || YES.has(word) ? true : undefined;
}

export function isDenial(cell: string): boolean {
  return DENY.has(plain(cell));
}

/** Whether a status is one in force. Nothing if it is not known. */
export function readStatus(cell: string): boolean | undefined {
  const word = plain(cell);
  return ACTIVE.has(word) ? true : INACTIVE.has(word) ? false : readMark(cell);
}
