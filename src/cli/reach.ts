import type { Command } from 'commander';
import { reachGoal, type Method, type Verdict } from '../analysis/state-space/bare-net';
import { counted } from '../model/words';
import { about, chooseWorkflow, load } from './files';
import { runSearch, withSearchOptions, type SearchOptions } from './options';
import { answer, EXIT } from './output';

export function reachCommand(program: Command): void {
  withSearchOptions(program.command('reach'))
    .description('find a firing sequence of the bare net to a marking that meets a goal')
    .argument('<model>')
    .requiredOption('--goal <expression>', 'such as tokens("a") + tokens("b") >= 2')
    .action(async (name: string, options: SearchOptions & { goal: string }, command: Command) => {
      const { model } = await load(name);
      const result = about(name, () =>
        runSearch(options, (budget) =>
          reachGoal(chooseWorkflow(model, options.workflow), options.goal, budget),
        ),
      );
      const shortest = result.verdict === 'reachable' ? result.method !== 'guided' : null;
      answer(command, { witness: [], ...result, shortest, states: String(result.states) }, [
        describe(result),
      ]);
      if (result.verdict === 'unknown') process.exitCode = EXIT.unknown;
    });
}

function describe(result: Verdict<string> & { method: Method }): string {
  switch (result.verdict) {
    case 'reachable':
      if (result.witness.length === 0) return 'Reachable: the initial marking meets the goal.';
      return `Reachable in ${counted(result.witness.length, 'step')}${result.method === 'guided' ? ', perhaps in fewer' : ''}: ${result.witness.join(' ')}`;
    case 'unreachable':
      if (result.method === 'equation')
        return 'Unreachable: no solution of the state equation meets the goal.';
      return `Unreachable: no marking meets the goal (${counted(result.states, 'state')}, ${result.method === 'listing' ? 'all searched' : 'which stand for all the others'}).`;
    case 'unknown':
      return `Unknown: ${result.reason}.`;
  }
}
