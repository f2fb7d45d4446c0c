import { basename } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { updateFrom } from '../formats/import';
import { writeModelFile } from '../formats/model-file/write';
import { COLUMNS, KINDS, SEPARATORS, type Column, type TableMapping } from '../formats/tables/mapping';
import { InputError } from '../model/input-error';
import { describeContents } from '../model/contents';
import { summariseUpdate } from '../model/update-summary';
import { listed } from '../model/words';
import { readModel, reported, writeOutput } from './files';
import { answer } from './output';

interface Options {
  output: string;
  update?: string;
}

interface Aim {
  /** A table's number from 1, or the name of its sheet or file. Without it, every table. */
  table?: string;
  mapping: Partial<TableMapping>;
}

function isAimedAt({ table }: Aim, index: number, name: string): boolean {
  const [, file = name, sheet] = /^(.*), sheet “(.*)”$/s.exec(name) ?? [];
  return table === undefined || [`${index + 1}`, name, file, basename(file), sheet].includes(table);
}

/** Gathers the mapping options in the order given, each under the `--table` before it. */
function aimsOf(command: Command): Aim[] {
  const aims: Aim[] = [{ mapping: {} }];
  command.on('option:table', (table: string) => aims.push({ table, mapping: {} }));
  for (const option of command.options) {
    const key = option.attributeName();
    if (['columns', 'headerLine', 'ticks', 'separator'].includes(key))
      command.on(`option:${option.name()}`, () =>
        Object.assign(aims.at(-1)!.mapping, { [key]: command.getOptionValue(key) }),
      );
  }
  return aims;
}

function columnsOption(text: string): Column[] {
  return text.split(',').map((word) => {
    const column = COLUMNS.find((each) => each === (word.trim() || 'ignore'));
    if (!column) throw new InvalidArgumentError(`Each is one of ${COLUMNS.join(', ')}.`);
    return column;
  });
}

function lineOption(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a line number, or 0.');
  return Number(text);
}

function checkAims(aims: readonly Aim[], names: readonly string[]): void {
  const stray = aims.slice(1).find((aim) => !names.some((name, index) => isAimedAt(aim, index, name)));
  if (!stray) return;
  const tables = names.map((name, index) => `${index + 1} (${name})`);
  throw new InputError(`there is no table “${stray.table}”. The files hold ${listed(tables) || 'none'}`);
}

export function importCommand(program: Command): void {
  const command = program
    .command('import')
    .description(
      'merge spreadsheets, directory exports, Casbin policies, nets and models into one model file',
    )
    .argument('<file...>')
    .requiredOption('-o, --output <file>', 'the model file to write')
    .option('--update <model>', 'bring this model up to date with the files, keeping its layout and rules')
    .option(
      '--table <table>',
      'aim the options after it at one table: its number, sheet or file; may be repeated',
    )
    .option('--columns <list>', 'what each column of a table holds, such as user,ignore,role', columnsOption)
    .option('--header-line <line>', "the line of a table's header, or 0 for none", lineOption)
    .addOption(new Option('--ticks <kind>', 'what the tick columns of a matrix are').choices(KINDS))
    .addOption(new Option('--separator <mark>', 'what divides several names in a cell').choices(SEPARATORS));
  const aims = aimsOf(command);
  command.action(async (files: string[], { output, update }: Options) => {
    const names: string[] = [];
    const read = await readModel(files, {
      mappingFor(index, name) {
        names.push(name);
        return Object.assign(
          {},
          ...aims.filter((aim) => isAimedAt(aim, index, name)).map(({ mapping }) => mapping),
        );
      },
      onTables: () => checkAims(aims, names),
    });
    checkAims(aims, names);
    const base = update === undefined ? undefined : await readModel([update]);
    const updated = base && updateFrom(base.model, read.model, read.topics);
    const { model, warnings } = reported({
      model: (updated ?? read).model,
      warnings: [base, read, updated].flatMap((each) => each?.warnings ?? []),
    });
    writeOutput(output, writeModelFile(model));
    const kinds = ['users', 'positions', 'roles', 'operations', 'workflows'] as const;
    const counts = Object.fromEntries(kinds.map((kind) => [kind, model[kind].length]));
    const changes = base && summariseUpdate(base.model, model);
    answer(command, { ...counts, changes, warnings }, [
      ...(changes ?? []).map(
        ({ title, items, count }) =>
          `${title}: ${listed(items.slice(0, 12))}${count > 12 ? ', among others' : ''}.`,
      ),
      `Wrote ${output}: ${describeContents(model)}.`,
    ]);
  });
}
