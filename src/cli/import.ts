import { InvalidArgumentError, Option, type Command } from 'commander';
import { updateFrom } from '../formats/import';
import { writeModelFile } from '../formats/model-file/write';
import { COLUMNS, KINDS, SEPARATORS, type Column, type TableMapping } from '../formats/tables/mapping';
import { describeContents } from '../model/contents';
import { summariseUpdate } from '../model/update-summary';
import { listed } from '../model/words';
import { readModel, reported, writeOutput } from './files';
import { answer } from './output';

interface Options extends Partial<TableMapping> {
  output: string;
  update?: string;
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

export function importCommand(program: Command): void {
  program
    .command('import')
    .description(
      'merge spreadsheets, directory exports, Casbin policies, nets and models into one model file',
    )
    .argument('<file...>')
    .requiredOption('-o, --output <file>', 'the model file to write')
    .option('--update <model>', 'bring this model up to date with the files, keeping its layout and rules')
    .option('--columns <list>', 'what each column of a table holds, such as user,ignore,role', columnsOption)
    .option('--header-line <line>', "the line of a table's header, or 0 for none", lineOption)
    .addOption(new Option('--ticks <kind>', 'what the tick columns of a matrix are').choices(KINDS))
    .addOption(new Option('--separator <mark>', 'what divides several names in a cell').choices(SEPARATORS))
    .action(async (files: string[], { output, update, ...mapping }: Options, command: Command) => {
      const read = await readModel(files, { mappingFor: () => mapping });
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
