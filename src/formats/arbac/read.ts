import { InputError, located } from '../../model/input-error';
import { obtain } from '../../model/memo';
import { BLANK, emptyModel, type AdminRule, type Role, type Threat, type User } from '../../model/model';
import type { Imported, SourceText } from '../source';

const SECTIONS = ['Roles', 'Users', 'UA', 'CA', 'CR', 'Goal', 'SPEC', 'ADMIN'];

export function isArbac({ text }: SourceText): boolean {
  // A space after the keyword, and a goal, tell it from a semicolon table whose header is "Users;Roles".
  return (
    new RegExp(`^\\s*(${SECTIONS.join('|')})\\s+[^;,\\s]`, 'i').test(text.slice(0, 1000)) &&
    /(^|[;\n])\s*(Goal|SPEC|UA|CA)\s/i.test(text)
  );
}

interface Item {
  fields: string[];
  line: number;
}

/** Reads an ARBAC role-reachability problem as administrative rules and one threat, in which everyone is an attacker. */
export function readArbac({ name: file, text }: SourceText): Imported {
  const sections = new Map<string, Item[]>();
  let [line, open]: [number, Item[] | undefined] = [1, undefined];
  for (const [token] of text.matchAll(/<[^<>;]*>|[^\s<>;]+|\n|\S/g)) {
    if (token === ';') open = undefined;
    else if (token === '<' || token === '>')
      throw new InputError(`a “${token}” has no partner`, { file, line });
    else if (token !== '\n' && open)
      open.push({
        line,
        fields: token
          .replace(/^<|>$/g, '')
          .split(',')
          .map((field) => field.trim()),
      });
    else if (token !== '\n') {
      const keyword = SECTIONS.find((each) => each.toLowerCase() === token.toLowerCase());
      if (!keyword)
        throw new InputError(`“${token}” is not a section. Use ${SECTIONS.join(', ')}`, { file, line });
      open = obtain(sections, keyword === 'SPEC' ? 'Goal' : keyword, () => []);
    }
    line += token.split('\n').length - 1;
  }

  const items = (section: string, width: number): Item[] =>
    (sections.get(section) ?? []).map((item) => {
      if (item.fields.length === width && !item.fields.includes('')) return item;
      throw new InputError(
        `an item of ${section} has ${width} ${width > 1 ? 'parts' : 'part'}, not “${item.fields.join()}”. Is a ; missing?`,
        { file, line: item.line },
      );
    });
  const roles = new Map(items('Roles', 1).map(({ fields: [id] }): [string, Role] => [id!, BLANK.role(id!)]));
  const users = new Map(items('Users', 1).map(({ fields: [id] }): [string, User] => [id!, BLANK.user(id!)]));
  const declared = (section: 'Roles' | 'Users', id: string, at: number): string => {
    if ((section === 'Roles' ? roles : users).has(id)) return id;
    throw new InputError(`“${id}” is not listed under ${section}`, { file, line: at });
  };

  for (const { fields, line: at } of items('UA', 2)) {
    const [user, role] = [users.get(declared('Users', fields[0]!, at))!, declared('Roles', fields[1]!, at)];
    if (!user.roles.includes(role)) user.roles.push(role);
  }
  const rule =
    (action: AdminRule['action']) =>
    ({ fields, line: at }: Item, index: number): AdminRule => {
      const terms =
        action === 'take' || /^true$/i.test(fields[1]!)
          ? []
          : [...new Set(fields[1]!.split('&').map((term) => term.trim()))];
      const [admin, role] = [fields[0]!, fields.at(-1)!].map((id) => declared('Roles', id, at)) as [
        string,
        string,
      ];
      const holds = terms.filter((term) => !term.startsWith('-')).map((id) => declared('Roles', id, at));
      const lacks = terms
        .filter((term) => term.startsWith('-'))
        .map((term) => declared('Roles', term.slice(1).trim(), at));
      return { id: `${action}-${index + 1}`, admin, action, role, holds, lacks };
    };
  const adminRules = [...items('CA', 3).map(rule('give')), ...items('CR', 2).map(rule('take'))];

  const goal = items('Goal', 1);
  if (goal.length > 2)
    throw new InputError('the goal is a role, or a user and a role', { file, line: goal[0]!.line });
  const [role, user] = goal.toReversed();
  const threats = (role ? [role] : []).map(({ fields, line: at }): Threat => ({
    id: 'goal',
    attackers: { kind: 'everyone' },
    stolen: [],
    others: 'idle',
    goal: {
      kind: 'roles',
      roles: [declared('Roles', fields[0]!, at)],
      holder: user ? { kind: 'user', id: declared('Users', user.fields[0]!, at) } : { kind: 'anyone' },
    },
  }));
  const [admin] = sections.get('ADMIN') ?? [];
  const warnings = admin
    ? [
        located('left out the ADMIN list: whoever holds an administrative role may use it.', {
          file,
          line: admin.line,
        }),
      ]
    : [];
  return {
    model: { ...emptyModel(), users: [...users.values()], roles: [...roles.values()], adminRules, threats },
    warnings,
  };
}
