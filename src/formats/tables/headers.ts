import { headerWord } from '../csv/table';
import type { Column } from './mapping';

const SYNONYMS: Partial<Record<Column, string>> = {
  user: 'user login logon samaccount userprincipal upn uid account employee worker staff personnel person people member subject principal',
  position: 'position job jobtitle title post positiontitle jobrole designation',
  group: 'group memberof team securitygroup groupmembership usergroup',
  role: 'role assignedrole userrole approle securityrole businessrole',
  operation: 'operation permission privilege entitlement action right accessright',
  // "Parent" is left out on purpose: in an org chart the parent inherits from the child, in a role list the reverse.
  inherits: 'inherit inheritsfrom inherited inheritedrole inheritedposition include',
  resource: 'resource object application app system',
  name: 'name full display',
  'first-name': 'first given forename',
  'last-name': 'last family surname',
  status:
    'status statuses state active isactive enabled isenabled accountenabled accountstatus userstatus workerstatus employeestatus employmentstatus',
  disabled:
    'disabled isdisabled accountdisabled inactive locked blocked suspended terminated deleted blockcredential',
  department: 'department dept orgunit organisationalunit organizationalunit',
  manager: 'manager supervisor reportsto linemanager',
  effect: 'effect allowed granted permitted access decision',
};

const COLUMNS = new Map(
  Object.entries(SYNONYMS).flatMap(([column, words]) =>
    words
      .split(' ')
      .flatMap((word) =>
        ['', 's', 'id', 'ids', 'name', 'names', 'number', 'no'].map(
          (ending) => [word + ending, column as Column] as const,
        ),
      ),
  ),
);

/** What a header cell names, whatever its case, number, spacing or punctuation. */
export function columnNamed(cell: string): Column | undefined {
  return COLUMNS.get(headerWord(cell));
}

export function namesSecret(cell: string): boolean {
  return /passw|passphrase|passcode|pwd|secret|token|(api|private|access)key|credential|hash|^(pass|pw|pin|otp|totp)s?$/.test(
    headerWord(cell),
  );
}

/**
 * How well a column would serve as the id of users, or 0. Other exports name people by their login, so that comes
 * first, unless the table itself refers to managers by staff number.
 */
export function fitnessAsUserId(cell: string, managersById: boolean): number {
  const word = headerWord(cell);
  if (/^e?mail(address)?(e?s)?$/.test(word)) return 3;
  if (/^ids?$/.test(word)) return 2;
  const column = columnNamed(cell);
  if (column !== 'user') return column === 'name' ? 1 : 0;
  if (/^(employee|worker|staff|personnel|person|member)(id|number|no)s?$/.test(word))
    return managersById ? 9 : 6;
  if (/^(employee|worker|staff|person|member)names?$/.test(word)) return 4;
  return /^(user|login|logon|sam|upn|uid)/.test(word) ? (/ids?$/.test(word) ? 7 : 8) : 5;
}
