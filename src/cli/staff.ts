import type { Command } from 'commander';
import { staffWithReasons, type ExplainedStaffing } from '../analysis/staffing/explained';
import { sampleData } from '../analysis/staffing/staffing';
import type { Depth } from '../model/layers';
import { byId, nameIn, nameOf } from '../model/lookup';
import type { Model, Workflow } from '../model/model';
import { parseValue } from '../model/values';
import { listed } from '../model/words';
import { about, chooseWorkflow, load } from './files';
import {
  collect,
  modelTime,
  readAttributes,
  runSearch,
  timeOption,
  withDepthOption,
  withSearchOptions,
  type SearchOptions,
} from './options';
import { answer, EXIT, warn } from './output';

export function staffCommand(program: Command): void {
  withSearchOptions(withDepthOption(program.command('staff')))
    .description('give each task of a workflow to someone, within all its constraints')
    .argument('<model>')
    .option('--at <time>', "ISO 8601 (default: the model's own time, else now)", timeOption)
    .option('--set <name=value>', "case data, in place of a field's sample; may be repeated", collect)
    .option('--explain', 'find the conflict, or the people who cannot be spared, even if that takes long')
    .action(
      async (
        name: string,
        options: SearchOptions & { depth: Depth; at?: number; set?: string[]; explain?: boolean },
        command: Command,
      ) => {
        const { model } = await load(name);
        const workflow = about(name, () => chooseWorkflow(model, options.workflow));
        const data = { ...sampleData(workflow), ...readAttributes(options.set ?? [], workflow.fields) };
        for (const [field, value] of Object.entries(data)) {
          const known = byId(workflow.fields, field);
          const parsed = known && typeof value === 'string' ? parseValue(value, known) : undefined;
          if (!known || (parsed && !('value' in parsed)))
            warn([
              `“${field}” ${known ? `is not a ${known.type} as given` : 'is not a field of the workflow'}.`,
            ]);
        }
        const question = { depth: options.depth, at: options.at ?? modelTime(model), data };
        const result = about(name, () =>
          runSearch(options, (budget) =>
            staffWithReasons(model, workflow, question, budget, !!options.explain),
          ),
        );

        const plan = result.verdict === 'staffable' ? result.plan : [];
        answer(
          command,
          { ...result, plan: Object.fromEntries(plan) },
          describeStaffing(model, workflow, result),
        );
        if (result.verdict === 'unknown') process.exitCode = EXIT.unknown;
      },
    );
}

export function describeStaffing(model: Model, workflow: Workflow, result: ExplainedStaffing): string[] {
  const task = (id: string): string => nameIn(workflow.transitions, id);
  const lines = [
    result.verdict === 'unknown'
      ? `Unknown: ${result.reason}.`
      : result.verdict === 'staffable'
        ? 'Staffable.'
        : 'Unstaffable.',
  ];
  const plan = result.verdict === 'staffable' ? result.plan : [];
  lines.push(...plan.map(([id, user]) => `  ${task(id)}: ${nameOf(model, 'user', user)}`));
  if (result.verdict === 'unstaffable' && result.vacancy)
    lines.push(`Nobody may do ${task(result.vacancy.task)}. ${result.vacancy.reason}`);
  if (result.conflict)
    lines.push(
      `These constraints conflict${result.conflict.minimal ? ', and no fewer do' : ''}: ${listed(result.conflict.constraints, 'and', 100)}.`,
    );
  if (result.indispensable?.users.length)
    lines.push(
      `Every plan needs ${listed(result.indispensable.users.map((id) => nameOf(model, 'user', id)))}.`,
    );
  if (result.skipped.length > 0)
    lines.push(
      `Left out, as their guards do not hold for this case data: ${listed(result.skipped.map(task))}.`,
    );
  return lines;
}
