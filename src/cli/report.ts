import type { Command } from 'commander';
import { finish } from '../analysis/search';
import { reportOn } from '../formats/report/report';
import { about, load, writeOutput } from './files';
import { budgetOf, withBudgetOptions, type SearchOptions } from './options';
import { answer, EXIT } from './output';

export function reportCommand(program: Command): void {
  withBudgetOptions(program.command('report'))
    .description('write one self-contained HTML report; each search in it gets the whole budget')
    .argument('<model>')
    .requiredOption('-o, --output <file>', 'the HTML file to write')
    .action(async (name: string, options: SearchOptions & { output: string }, command: Command) => {
      const { model } = await load(name);
      const search = await reportOn(model, {
        budget: budgetOf(options),
        made: Date.now(),
        clock: () => performance.now(),
      });
      let shown: number | undefined;
      const { html, lines, ...summary } = about(name, () =>
        finish(search, (percent) => {
          if (process.stderr.isTTY && percent !== shown) process.stderr.write(`\r${(shown = percent)}%…`);
          return undefined;
        }),
      );
      if (shown !== undefined) process.stderr.write('\r\x1b[K');
      writeOutput(options.output, html);
      answer(command, { output: options.output, ...summary }, [
        ...lines,
        `Wrote ${options.output}. The model's SHA-256 is ${summary.hash}.`,
      ]);
      if (!summary.complete) process.exitCode = EXIT.unknown;
    });
}
