import { InputError } from '../../model/input-error';
import type { SourceText } from '../source';

/** A field of the request, the place of its counterpart in a policy line, and the role table that joins them. */
export interface Match {
  field: string;
  at: number;
  via?: string;
}

export interface CasbinModel {
  subject: Match;
  /** The parts of an operation's id, the domain first. */
  parts: Match[];
  /** Whether a role is held within the domain, which is then the first part. */
  domains: boolean;
  effectAt: number | undefined;
  needsAllow: boolean;
  heedsDeny: boolean;
  /** Subjects for whom every policy line matches. */
  roots: string[];
  /** The number of values in each kind of policy line. */
  widths: Map<string, number>;
}

const ALLOW = 'some(where(p.eft==allow))';
const NO_DENY = '!some(where(p.eft==deny))';

export function isCasbinModel({ text }: SourceText): boolean {
  return /^[ \t]*\[request_definition\]/im.test(text.slice(0, 20_000));
}

/** @throws InputError for whatever has no exact counterpart here. */
export function readCasbinModel(source: SourceText): CasbinModel {
  const settings = readSettings(source);
  const fault = (key: string, reason: string): InputError =>
    new InputError(reason, { file: source.name, line: settings.get(key)?.line });
  const value = (key: string): string => {
    if (!settings.has(key)) throw fault(key, `the Casbin model does not define “${key}”`);
    return settings.get(key)!.value;
  };
  const fields = (key: string): string[] =>
    value(key)
      .split(',')
      .map((field) => field.trim());
  const extra = [...settings.keys()].find((key) => !/^([rpem]|g\d*)$/.test(key));
  if (extra) throw fault(extra, `“${extra}” cannot be represented: only r, p, e, m and role tables are read`);

  const effect = value('e').replace(/\s/g, '').replaceAll('p_eft', 'p.eft');
  if (![ALLOW, NO_DENY, `${ALLOW}&&${NO_DENY}`].includes(effect))
    throw fault('e', `the effect “${value('e')}” cannot be represented`);

  const [request, policy] = [fields('r'), fields('p')];
  const subjectField = request.includes('sub') ? 'sub' : request[0]!;
  const refuse = (term: string): InputError => {
    const call = /\b(?!g\d*\s*\()(\w+)\s*\(/.exec(term)?.[1];
    return fault(
      'm',
      `the matcher ${call ? `function ${call}` : `term “${term}”`} cannot be represented. Only equality, role tables and a superuser can`,
    );
  };
  const roots: string[] = [];
  const branches = split(value('m'), '||').filter((branch) => {
    const [, field, , name] = /^r\.(\w+)\s*==\s*(["'])([^"'\\]+)\2$/.exec(branch) ?? [];
    if (field === subjectField) roots.push(name!);
    return field !== subjectField;
  });
  if (branches.length !== 1) throw refuse(branches[1] ?? value('m'));

  const matches = new Map<string, Match>();
  let domain: string | undefined;
  for (const term of split(branches[0]!, '&&')) {
    const bare = term.replace(/\s/g, '').replace(/^(p\.\w+)==(r\.\w+)$/, '$2==$1');
    const found =
      /^r\.(?<field>\w+)==p\.(?<other>\w+)$/.exec(bare) ??
      /^(?<via>g\d*)\(r\.(?<field>\w+),p\.(?<other>\w+)(,[rp]\.(?<within>\w+))?\)$/.exec(bare);
    const { field = '', other = '', via, within } = found?.groups ?? {};
    const at = policy.indexOf(other);
    const isRepeat = matches.has(field) || [...matches.values()].some((match) => match.at === at);
    if (found && (!request.includes(field) || at < 0))
      throw fault('m', `the matcher term “${term}” names a field that r or p does not define`);
    if (!found || other === 'eft' || isRepeat) throw refuse(term);
    if (via && fields(via).length !== (within ? 3 : 2)) throw refuse(term);
    if (within && (field !== subjectField || within === field || !request.includes(within)))
      throw refuse(term);
    domain ??= within;
    matches.set(field, { field, at, via });
  }
  const loose = request.find((field) => !matches.has(field));
  if (loose !== undefined)
    throw fault('m', `the matcher does not compare r.${loose} with the policy, which cannot be represented`);
  if (domain && (matches.get(domain)!.via || policy[matches.get(domain)!.at] !== domain))
    throw refuse(value('m'));
  const isDomain = ({ field }: Match): number => Number(field === (domain ?? 'dom'));
  const parts = request
    .filter((field) => field !== subjectField)
    .map((field) => matches.get(field)!)
    .sort((a, b) => isDomain(b) - isDomain(a));
  if (parts.length === 0) throw fault('r', 'the request has only a subject, so there are no operations');
  return {
    subject: matches.get(subjectField)!,
    parts,
    domains: domain !== undefined,
    effectAt: policy.includes('eft') ? policy.indexOf('eft') : undefined,
    needsAllow: effect !== NO_DENY,
    heedsDeny: effect !== ALLOW,
    roots,
    widths: new Map(
      [...settings.keys()].filter((key) => /^[pg]/.test(key)).map((key) => [key, fields(key).length]),
    ),
  };
}

function readSettings({ name: file, text }: SourceText): Map<string, { value: string; line: number }> {
  const settings = new Map<string, { value: string; line: number }>();
  const lines = text.split('\n').map((line) => line.replace(/[#;].*/, '').trim());
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let content = lines[index]!;
    while (content.endsWith('\\')) content = `${content.slice(0, -1)} ${lines[++index] ?? ''}`;
    if (content === '' || /^\[\w+\]$/.test(content)) continue;
    const [, key, value] = /^(\w+)\s*=\s*(.{1,5000})$/.exec(content) ?? [];
    if (!key) throw new InputError('expected a [section] or “name = value”', { file, line });
    if (settings.has(key)) throw new InputError(`“${key}” is defined twice`, { file, line });
    settings.set(key, { value: value!, line });
  }
  return settings;
}

/** The operands of an operator, without the brackets that only group them. */
function split(text: string, operator: '&&' | '||'): string[] {
  const operands: string[] = [];
  let [depth, start, firstClose] = [0, 0, -1];
  text = text.trim();
  for (const { 0: token, index } of text.matchAll(/"[^"]*"|'[^']*'|&&|\|\||[()]/g)) {
    if (token === '(') depth++;
    else if (token === ')' && --depth === 0 && firstClose < 0) firstClose = index;
    else if (token === operator && depth === 0) {
      operands.push(text.slice(start, index));
      start = index + 2;
    }
  }
  if (operands.length > 0) return [...operands, text.slice(start)].flatMap((each) => split(each, operator));
  return text.startsWith('(') && firstClose === text.length - 1 ? split(text.slice(1, -1), operator) : [text];
}
