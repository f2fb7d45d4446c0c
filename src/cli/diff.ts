import type { Command } from 'commander';
import type { AccessChange } from '../analysis/diff/access';
import { compareModels } from '../analysis/diff/diff';
import type { Depth } from '../model/layers';
import { about, load } from './files';
import { runSearch, withBudgetOptions, withDepthOption, type SearchOptions } from './options';
import { answer, EXIT } from './output';

export function diffCommand(program: Command): void {
  withBudgetOptions(withDepthOption(program.command('diff')))
    .description('show who gains and loses which operation, and which threats open or close')
    .argument('<old>')
    .argument('<new>')
    .action(
      async (
        oldName: string,
        newName: string,
        options: SearchOptions & { depth: Depth },
        command: Command,
      ) => {
        const [old, model] = [(await load(oldName)).model, (await load(newName)).model];
        const result = about(`${oldName} or ${newName}`, () =>
          runSearch(options, (budget) =>
            compareModels({ model: old, depth: options.depth }, { model, depth: options.depth }, budget),
          ),
        );
        const line =
          (sign: string) =>
          ({ user, operation, from, to }: AccessChange) =>
            `${sign} ${user}  ${operation}  (${from} → ${to})`;
        const lines = [
          ...result.gained.map(line('+')),
          ...result.lost.map(line('-')),
          ...result.changed.map(
            ({ user, operation }) => `~ ${user}  ${operation}  (other conditions or dates)`,
          ),
          ...result.threats.map(
            ({ id, change, before, after }) => `! ${id}  ${change}  (${before} → ${after})`,
          ),
        ];
        answer(
          command,
          result,
          lines.length > 0 ? lines : ['Nobody gains or loses an operation, and no threat opens or closes.'],
        );
        if (result.threats.some(({ change }) => change === 'unknown')) process.exitCode = EXIT.unknown;
      },
    );
}
