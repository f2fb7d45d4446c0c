import { Option, type Command } from 'commander';
import { graphOf } from '../engine/organisation/graph';
import { matrixRow } from '../engine/organisation/matrix';
import { csvLine } from '../formats/csv/table';
import { listOf } from '../model/lookup';
import { MATRICES } from '../model/matrices';
import { about, load } from './files';
import { wantsJson, write } from './output';

export const MATRIX_ALIASES = {
  'user-operation': 'T',
  'user-role': 'U_R',
  'position-operation': 'P_O',
} as const;

export function matrixCommand(program: Command): void {
  program
    .command('matrix')
    .description('print the non-zero path counts as CSV')
    .argument('<model>')
    .addOption(
      new Option('--of <matrix>', 'rows and columns')
        .choices(Object.keys(MATRIX_ALIASES))
        .default('user-operation'),
    )
    .action(async (name: string, { of }: { of: keyof typeof MATRIX_ALIASES }, command: Command) => {
      const { model } = await load(name);
      const [graph, shape, json] = [graphOf(model), MATRICES[MATRIX_ALIASES[of]], wantsJson(command)];
      about(name, () => graph.assertAcyclic());
      const quoted = (id: string): string => (json ? JSON.stringify(id) : csvLine([id]));
      const columns = listOf(model, shape.columns).map(({ id }) => quoted(id));

      // Row by row, since the whole matrix may not fit in memory.
      let separator = '';
      await write(json ? `{"of":"${of}","cells":[` : `${shape.rows},${shape.columns},paths\n`);
      for (const node of graph.all(shape.rows)) {
        const row = quoted(node.id);
        let text = '';
        for (const [index, paths] of [...matrixRow(graph, shape, node)].sort(([a], [b]) => a - b)) {
          text += json
            ? `${separator}\n{"${shape.rows}":${row},"${shape.columns}":${columns[index]},"paths":"${paths}"}`
            : `${row},${columns[index]},${paths}\n`;
          separator = ',';
        }
        await write(text);
      }
      if (json) await write('\n]}\n');
    });
}
