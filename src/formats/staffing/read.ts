import { InputError, located } from '../../model/input-error';
import { LIMITS } from '../../model/limits';
import { BLANK, emptyModel, type Arc, type Constraint, type Workflow } from '../../model/model';
import { counted, formatNumber } from '../../model/words';
import { fileTitle } from '../file-title';
import type { Imported, SourceText } from '../source';

/** A user with no Authorisations line may do every step, so a few bytes could otherwise ask for billions of links. */
const MOST_PAIRS = 20_000_000;

export function isStaffing({ text }: SourceText): boolean {
  return /^\s*#\s*(Steps|Users|Constraints)\s*:/i.test(text.slice(0, 1000));
}

/** Reads a workflow-satisfiability instance as a chain of tasks, each with an operation and a role of its own. */
export function readStaffing({ name: file, text }: SourceText): Imported {
  const lines = text
    .split('\n')
    .map((content, index) => ({ content: content.trim(), line: index + 1 }))
    .filter(({ content }) => content !== '');
  const header = (name: string, limit: number): number => {
    const found = lines.find(({ content }) => new RegExp(`^#\\s*${name}\\s*:`, 'i').test(content));
    const count = /:\s*(\d+)$/.exec(found?.content ?? '')?.[1];
    if (count === undefined)
      throw new InputError(`a line “#${name}: number” is missing or malformed`, {
        file,
        line: found?.line ?? 1,
      });
    if (Number(count) > limit)
      throw new InputError(`#${name} is above the limit of ${formatNumber(limit)}`, {
        file,
        line: found!.line,
      });
    return Number(count);
  };
  const ids = (stem: string, count: number): string[] =>
    Array.from({ length: count }, (_, index) => `${stem}${index + 1}`);
  const steps = ids('s', header('Steps', LIMITS.roles));
  const users = ids('u', header('Users', Math.min(LIMITS.users, Math.floor(MOST_PAIRS / steps.length))));

  const authorised = new Map<string, string[]>();
  const constraints: Constraint[] = [];
  const body = lines.filter(({ content }) => !content.startsWith('#'));
  for (const { content, line } of body) {
    const fault = (reason: string): InputError => new InputError(reason, { file, line });
    const among =
      (known: string[], noun: string) =>
      (word: string): string => {
        const id = word.toLowerCase();
        if (known[Number(id.slice(1)) - 1] !== id)
          throw fault(`“${word}” is not one of the ${counted(known.length, noun)}`);
        return id;
      };
    const list = (words: string[], read = among(steps, 'step')): string[] => [
      ...new Set(words.filter(Boolean).map(read)),
    ];
    const [keyword = '', ...words] = content.split('(')[0]!.trim().split(/\s+/);
    const id = `line-${line}`;
    const kind = keyword.toLowerCase().replace('z', 's');
    if (kind !== 'one-team' && content.includes('(')) throw fault('only One-team takes brackets');

    if (kind === 'authorisations') {
      const user = among(users, 'user')(words[0] ?? '');
      authorised.set(user, list([...(authorised.get(user) ?? []), ...words.slice(1)]));
    } else if (kind === 'separation-of-duty' || kind === 'binding-of-duty') {
      if (words.length !== 2 || (kind[0] === 's' && list(words).length < 2))
        throw fault(`${keyword} takes two different steps`);
      constraints.push({ id, kind: kind[0] === 's' ? 'separation' : 'binding', tasks: list(words) });
    } else if (kind === 'at-most-k') {
      if (!/^[1-9]\d{0,5}$/.test(words[0] ?? '')) throw fault('At-most-k starts with a number from 1');
      constraints.push({ id, kind: 'at-most', users: Number(words[0]), tasks: list(words.slice(1)) });
    } else if (kind === 'one-team') {
      if (!/^[^()]*(\([^()]*\)\s*)+$/.test(content))
        throw fault('One-team ends with teams in brackets, such as (u1 u2) (u3)');
      const teams = [...content.matchAll(/\(([^()]*)\)/g)].map(([, team]) =>
        list(team!.split(/\s+/), among(users, 'user')),
      );
      constraints.push({ id, kind: 'one-team', tasks: list(words), teams });
    } else throw fault(`“${keyword}” is not a kind of constraint`);
  }
  // A file that was cut short would otherwise be a different, easier problem.
  const declared = header('Constraints', Infinity);
  const warnings =
    declared === body.length
      ? []
      : [
          located(`the header promises ${declared} constraint lines, and there are ${body.length}.`, {
            file,
          }),
        ];

  const workflow: Workflow = {
    ...BLANK.workflow('workflow'),
    name: fileTitle(file) || undefined,
    constraints,
    places: ['start', ...steps.map((step) => `after-${step}`)].map((id, index) => ({
      id,
      tokens: index === 0 ? 1 : 0,
    })),
    transitions: steps.map((id) => ({ id, operation: id })),
    arcs: steps.flatMap((step, index): Arc[] => [
      {
        id: `into-${step}`,
        place: index === 0 ? 'start' : `after-${steps[index - 1]}`,
        transition: step,
        kind: 'input',
        weight: 1,
      },
      { id: `out-of-${step}`, place: `after-${step}`, transition: step, kind: 'output', weight: 1 },
    ]),
  };
  const model = {
    ...emptyModel(),
    users: users.map((id) => ({ ...BLANK.user(id), roles: authorised.get(id) ?? steps })),
    roles: steps.map((id) => ({ ...BLANK.role(id), operations: [id] })),
    operations: steps.map(BLANK.operation),
    workflows: [workflow],
  };
  return { model, warnings };
}
