import type { Command } from 'commander';
import { writeModelFile } from '../formats/model-file/write';
import { describeContents } from '../model/contents';
import { load, writeOutput } from './files';
import { answer } from './output';

export function importCommand(program: Command): void {
  program
    .command('import')
    .description('merge model files, PNML, CSV pair lists, ARBAC and staffing problems into one model file')
    .argument('<file...>')
    .requiredOption('-o, --output <file>', 'the model file to write')
    .action((files: string[], { output }: { output: string }, command: Command) => {
      const { model, warnings } = load(...files);
      writeOutput(output, writeModelFile(model));
      const kinds = ['users', 'positions', 'roles', 'operations', 'workflows'] as const;
      const counts = Object.fromEntries(kinds.map((kind) => [kind, model[kind].length]));
      answer(command, { ...counts, warnings }, [`Wrote ${output}: ${describeContents(model)}.`]);
    });
}
