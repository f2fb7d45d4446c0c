import { Option, type Command } from 'commander';
import { findingsOf } from '../analysis/findings/findings';
import { findingsTable, matrixTable, type Table } from '../analysis/matrices/tables';
import { finish } from '../analysis/search';
import { graphOf } from '../engine/organisation/graph';
import { csvChunks, writeTable } from '../formats/export/table';
import { writeModelFile } from '../formats/model-file/write';
import { writePnml } from '../formats/pnml/write';
import { loadXacml } from '../formats/xacml/load';
import { InputError } from '../model/input-error';
import type { Depth } from '../model/layers';
import { MATRICES, type MatrixName } from '../model/matrices';
import type { Model } from '../model/model';
import { about, load, writeOutput } from './files';
import { MATRIX_ALIASES } from './matrix';
import { modelTime, timeOption, withDepthOption } from './options';
import { answer, write } from './output';

/** The formats that are written from the whole model, as one text. */
const DOCUMENTS = {
  json: async () => writeModelFile,
  pnml: async () => writePnml,
  xacml: async () => (await loadXacml()).exportXacml,
} satisfies Record<string, () => Promise<(model: Model) => string>>;

interface Options {
  to: keyof typeof DOCUMENTS | 'csv' | 'xlsx';
  of: keyof typeof MATRIX_ALIASES | MatrixName | 'effective' | 'findings';
  grid?: boolean;
  at?: number;
  depth: Depth;
  output?: string;
}

function tableOf(model: Model, { of, grid, at = modelTime(model), depth }: Options): Table {
  graphOf(model).assertAcyclic();
  if (of === 'findings') return findingsTable(model, finish(findingsOf(model)));
  const matrix =
    of in MATRIX_ALIASES
      ? MATRIX_ALIASES[of as keyof typeof MATRIX_ALIASES]
      : (of as MatrixName | 'effective');
  return matrixTable(model, { matrix, at, depth }, grid ? 'grid' : 'list');
}

export function exportCommand(program: Command): void {
  withDepthOption(program.command('export'))
    .description('write the model as JSON, PNML or XACML, or a matrix or the findings as a table')
    .argument('<model>')
    .addOption(
      new Option('--to <format>', 'the format')
        .choices([...Object.keys(DOCUMENTS), 'csv', 'xlsx'])
        .makeOptionMandatory(),
    )
    .addOption(
      new Option('--of <table>', 'what a table holds')
        .choices([...Object.keys(MATRIX_ALIASES), 'effective', 'findings', ...Object.keys(MATRICES)])
        .default('user-operation'),
    )
    .option('--grid', 'a row and a column for each, and not a list of the cells')
    .option(
      '--at <time>',
      "for effective access: ISO 8601 (default: the model's own time, else now)",
      timeOption,
    )
    .option('-o, --output <file>', 'write to a file, and not to standard output')
    .action(async (name: string, options: Options, command: Command) => {
      const { to, output } = options;
      if (to === 'xlsx' && output === undefined)
        throw new InputError('XLSX is not text, so it needs -o FILE');
      if (to === 'xacml' && options.depth !== 4)
        throw new InputError('XACML is written with all four layers, so it takes no --depth');
      const { model } = await load(name);
      if (to === 'csv' || to === 'xlsx') {
        const table = about(name, () => tableOf(model, options));
        if (output !== undefined) writeOutput(output, Buffer.concat(await finish(writeTable(table, to))));
        // In pieces, since a whole matrix may not fit in memory.
        else for (const text of csvChunks(table)) await write(text);
      } else {
        const writer = await DOCUMENTS[to]();
        const text = about(name, () => writer(model));
        if (output !== undefined) writeOutput(output, text);
        else await write(text);
      }
      if (output !== undefined) answer(command, { output }, [`Wrote ${output}.`]);
    });
}
