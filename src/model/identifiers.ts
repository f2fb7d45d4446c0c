const RESERVED =
  'as break const continue else false for function if import in let loop namespace null package return true var void while __proto__ prototype';

/** Whether CEL takes a name as it is, with no quotes. */
export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name) && !RESERVED.split(' ').includes(name);
}

/** `row.salary`, or `row["net pay"]`. */
export function memberText(target: string, name: string): string {
  return isIdentifier(name) ? `${target}.${name}` : `${target}[${JSON.stringify(name)}]`;
}

/** The names that every condition can use. Any other name is case data. */
export const BUILT_IN_NAMES: readonly string[] = ['actor', 'request', 'time', 'operation', 'instance'];

/** `amount`, or `request["net pay"]`. */
export function caseDataText(name: string): string {
  return isIdentifier(name) && !BUILT_IN_NAMES.includes(name) ? name : `request[${JSON.stringify(name)}]`;
}
