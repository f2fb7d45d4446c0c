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
