import type { Command } from 'commander';
import { attack } from '../analysis/attack/attack';
import { findProblems } from '../analysis/findings/problems';
import { staffWithReasons } from '../analysis/staffing/explained';
import { sampleData } from '../analysis/staffing/staffing';
import { summariseNet } from '../analysis/state-space/bare-net';
import { checkExpectation } from '../engine/decision/expectations';
import { writeJUnit, type TestCase } from '../formats/junit/write';
import type { Depth } from '../model/layers';
import { label } from '../model/lookup';
import type { Model, Workflow } from '../model/model';
import { describeExpectation } from '../model/references';
import { describeThreat } from '../model/threats';
import { counted } from '../model/words';
import { describeResult } from './attack';
import { readModel, writeOutput } from './files';
import { modelTime, runSearch, withBudgetOptions, withDepthOption, type SearchOptions } from './options';
import { answer, EXIT, warn } from './output';
import { describeStaffing } from './staff';

const outcomeOf = (holds: boolean | null): TestCase['outcome'] =>
  holds === null ? 'unknown' : holds ? 'passed' : 'failed';

function workflowCases(
  model: Model,
  workflow: Workflow,
  options: SearchOptions & { depth: Depth },
): TestCase[] {
  const [common, name] = [{ kind: 'workflow', id: workflow.id } as const, label(workflow)];
  const { sound, soundness, headline, checks } = runSearch(options, (budget) =>
    summariseNet(workflow, budget),
  );
  const faults = checks.flatMap(({ holds, text }) => (holds === false ? text : []));
  const question = { depth: options.depth, at: modelTime(model), data: sampleData(workflow) };
  const staffing = runSearch(options, (budget) => staffWithReasons(model, workflow, question, budget, false));
  return [
    // Soundness does not apply to a net that is no workflow.
    ...(soundness
      ? [
          {
            ...common,
            name: `${name} is sound`,
            outcome: outcomeOf(sound),
            message: [headline, ...faults].join(' '),
          },
        ]
      : []),
    {
      ...common,
      name: `${name} can be staffed`,
      outcome: outcomeOf(staffing.verdict === 'unknown' ? null : staffing.verdict === 'staffable'),
      message: describeStaffing(model, workflow, staffing)
        .map((line) => line.trim())
        .join(' '),
    },
  ];
}

export function checkCommand(program: Command): void {
  withBudgetOptions(withDepthOption(program.command('check')))
    .description('check problems, saved expectations and threats; exits 1 if any fails')
    .argument('<model>')
    .option('--workflows', 'also require every workflow to be sound, and staffable with its sample data')
    .option('--junit <file>', 'also write a JUnit report')
    .action(
      async (
        name: string,
        options: SearchOptions & { depth: Depth; junit?: string; workflows?: boolean },
        command: Command,
      ) => {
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
          // A net with errors cannot be searched, and the check has failed already.
          ...(options.workflows && errors.length === 0
            ? model.workflows.flatMap((each) => workflowCases(model, each, options))
            : []),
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
