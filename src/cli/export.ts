import { Option, type Command } from 'commander';
import { writeModelFile } from '../formats/model-file/write';
import { load, writeOutput } from './files';
import { answer } from './output';

export function exportCommand(program: Command): void {
  program
    .command('export')
    .description('write a model in another format')
    .argument('<model>')
    .addOption(new Option('--to <format>', 'the format').choices(['json']).makeOptionMandatory())
    .option('-o, --output <file>', 'write to a file, and not to standard output')
    .action((name: string, { output }: { output?: string }, command: Command) => {
      const text = writeModelFile(load(name).model);
      if (output === undefined) {
        process.stdout.write(text);
      } else {
        writeOutput(output, text);
        answer(command, { output }, [`Wrote ${output}.`]);
      }
    });
}
