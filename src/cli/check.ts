import type { Command } from 'commander';
import { attack } from '../analysis/attack/attack';
import { findProblems } from '../analysis/findings/problems';
import { checkExpectation } from '../engine/decision/expectations';
import { writeJUnit, type TestCase } from '../formats/junit/write';
import type { Depth } from '../model/layers';
import { describeExpectation } from '../model/references';
import { describeThreat } from '../model/threats';
import { counted } from '../model/words';
import { describeResult } from './attack';
import { readModel, writeOutput } from './files';
import { runSearch, withBudgetOptions, withDepthOption, type SearchOptions } from './options';
import { answer, EXIT, warn } from './output';

export function checkCommand(program: Command): void {
  withBudgetOptions(withDepthOption(program.command('check')))
    .description('check problems, saved expectations and threats; exits 1 if any fails')
    .argument('<model>')
    .option('--junit <file>', 'also write a JUnit report')
    .action(
      async (name: string, options: SearchOptions & { depth: Depth; junit?: string }, command: Command) => {
        const { model, warnings } = await readModel([name]);
        const problems = findProblems(model, false);
        warn([
          ...warnings,
          ...problems.filter(({ severity }) => severity === 'warning').map(({ message }) => message),
        ]);
        const errors = problems.filter(({ severity }) => severity === 'error');

        const cases: TestCase[] = [
          ...errors.map(({ target, message }): TestCase => ({
            kind: 'problem',
            id: target.id,
            name: `${target.kind} ${target.id}`,
            outcome: 'failed',
            message,
          })),
          ...model.expectations.map((expectation): TestCase => {
            const { holds, decision } = checkExpectation(model, expectation);
            return {
              kind: 'expectation',
              id: expectation.id,
              name: describeExpectation(model, expectation),
              outcome: holds ? 'passed' : 'failed',
              message: decision.reason,
            };
          }),
          ...model.threats.map((threat): TestCase => {
            const result = runSearch(options, (budget) => attack(model, threat, options.depth, budget));
            const outcome = ({ unreachable: 'passed', reachable: 'failed', unknown: 'unknown' } as const)[
              result.verdict
            ];
            return {
              kind: 'threat',
              id: threat.id,
              name: describeThreat(model, threat),
              outcome,
              message: describeResult(model, result).join(' '),
            };
          }),
        ];
        if (errors.length === 0)
          cases.unshift({
            kind: 'problem',
            id: '',
            name: 'The model has no errors',
            outcome: 'passed',
            message: '',
          });
        if (options.junit !== undefined) writeOutput(options.junit, writeJUnit(model.name, cases));

        // A threat with no verdict is not known to be closed, so it does not pass.
        const failures = cases.filter(({ outcome }) => outcome !== 'passed');
        const lines = failures.map(
          ({ outcome, name: title, message }) =>
            `${outcome === 'failed' ? 'FAILED' : 'UNKNOWN'}  ${title}: ${message}`,
        );
        answer(command, { ok: failures.length === 0, failures }, [
          ...lines,
          `${cases.length - failures.length} of ${counted(cases.length, 'check')} passed.`,
        ]);
        if (failures.length > 0)
          process.exitCode = failures.some(({ outcome }) => outcome === 'failed') ? EXIT.no : EXIT.unknown;
      },
    );
}
