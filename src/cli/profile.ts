import type { Command } from 'commander';
import { graphOf } from '../engine/organisation/graph';
import { profileOf } from '../engine/profile/access-control';
import { permissionsOn, type Profile } from '../engine/profile/profile';
import { describeSource } from '../engine/profile/sentences';
import { viewOf, type View } from '../engine/profile/view';
import { writeProfileXml } from '../formats/profile/write';
import { InputError } from '../model/input-error';
import type { Depth } from '../model/layers';
import { nameOf } from '../model/lookup';
import type { Model } from '../model/model';
import { describeCell, describeConditions, describeHandler, GRANT } from '../model/profiles';
import { describeTime } from '../model/time';
import { suggestion } from '../model/words';
import { about, load } from './files';
import { timeOption, withDepthOption } from './options';
import { answer, wantsJson, write } from './output';

interface Options {
  user: string;
  resource?: string;
  subject?: string;
  at?: number;
  place?: string;
  depth: Depth;
  xml?: boolean;
  view?: boolean;
}

export function profileCommand(program: Command): void {
  withDepthOption(program.command('profile'))
    .description("print a principal's profile: their filters and validators")
    .argument('<model>')
    .requiredOption('--user <id>', 'the principal: a user, or an outsider whom a grant names')
    .option('--resource <id>', 'trim the profile to one resource')
    .option('--subject <id>', 'trim it to one role, or to grant:ID')
    .option('--at <time>', 'ISO 8601, UTC unless it names a zone (default: now)', timeOption)
    .option('--place <name>', 'where the request comes from')
    .option('--view', 'also apply the handlers to the sample tables')
    .option('--xml', 'write the profile as XML')
    .action(async (name: string, options: Options, command: Command) => {
      const { user: principal, at = Date.now(), place, resource, subject, depth } = options;
      if (options.xml && (wantsJson(command) || options.view))
        throw new InputError('--xml cannot be used with --json or --view');
      const { model } = await load(name);
      about(name, () => {
        graphOf(model).assertAcyclic();
        const subjects = [...model.roles.map(({ id }) => id), ...model.grants.map(({ id }) => `grant:${id}`)];
        assertAmong(
          'resource',
          resource,
          model.resources.map(({ id }) => id),
        );
        assertAmong('subject', subject, subjects);
      });
      const profile = profileOf(model, { principal, at, place, resource, subject, depth });
      if (options.xml) return write(writeProfileXml(profile));
      const views = options.view ? sampleViews(model, profile) : undefined;
      answer(command, { ...profile, views }, [
        `${nameOf(model, 'user', principal)}, at ${describeTime(at)}${place === undefined ? '' : `, in ${place}`}`,
        ...profileLines(model, profile),
        ...(views ?? []).flatMap((view) => viewLines(model, view)),
      ]);
    });
}

function assertAmong(what: string, id: string | undefined, known: string[]): void {
  if (id !== undefined && !known.includes(id))
    throw new InputError(`there is no ${what} “${id}”.${suggestion(id, known)}`);
}

function sampleViews(model: Model, profile: Profile): View[] {
  return model.resources.flatMap((resource) =>
    permissionsOn(profile, resource.id)
      .filter((permission) => permission !== GRANT)
      .map((permission) => viewOf(profile, resource, permission)),
  );
}

function profileLines(model: Model, { refusal, subjects, withheld }: Profile): string[] {
  const on = (resource: string, permission = 'any action'): string =>
    `${nameOf(model, 'resource', resource)}, ${permission}`;
  const lines = [
    ...subjects.flatMap(({ name, source, filters, validators }) => [
      `${name} (${describeSource(model, source)})`,
      ...filters.map((filter) =>
        [`  filter     ${on(filter.resource, filter.permission)}: ${describeHandler('filter', filter)}`]
          .concat(describeConditions(filter))
          .join(', '),
      ),
      ...validators.flatMap((validator) => [
        `  validator  ${on(validator.resource, validator.permission)}: ${describeHandler('validator', validator)}`,
        ...(['hint', 'exception'] as const).flatMap((key) =>
          validator[key] ? `             ${key}: ${validator[key]}` : [],
        ),
      ]),
    ]),
    ...withheld.map(
      ({ resource, permission, reason }) => `Withheld: ${on(resource, permission)}: ${reason}.`,
    ),
  ];
  return lines.length > 0 ? lines : [refusal ?? 'The profile is empty.'];
}

function viewLines(
  model: Model,
  { resource, permission, permitted, columns, rows, denials }: View,
): string[] {
  const texts = rows.map(({ cells }) =>
    cells.map((cell) => ('value' in cell ? describeCell(cell.value) : '(hidden)')),
  );
  const widths = columns.map((column, at) =>
    texts.reduce((most, row) => Math.max(most, row[at]!.length), column.length),
  );
  const table = [columns, ...texts].map((row) =>
    `  ${row.map((text, at) => text.padEnd(widths[at]!)).join('  ')}`.trimEnd(),
  );
  return [
    '',
    `${nameOf(model, 'resource', resource)}, ${permission}: ${permitted ? 'permitted' : 'denied'}`,
    ...(columns.length > 0 ? table : []),
    ...denials.map((denial) => `  ${denial}`),
  ];
}
