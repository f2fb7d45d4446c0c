import type { Command } from 'commander';
import { assumptionsOf } from '../analysis/attack/assumptions';
import { attack, faultIn, type AttackResult } from '../analysis/attack/attack';
import { suggestThreats } from '../analysis/attack/suggestions';
import type { Witness } from '../analysis/attack/witness';
import { caseDataOf } from '../model/case-data';
import { InputError } from '../model/input-error';
import type { Depth } from '../model/layers';
import { byId } from '../model/lookup';
import type { Model } from '../model/model';
import { describeHolding, describeThreat } from '../model/threats';
import { describeTime, isoTime } from '../model/time';
import { counted, listed } from '../model/words';
import { about, load } from './files';
import { runSearch, withBudgetOptions, withDepthOption, type SearchOptions } from './options';
import { answer, EXIT, warn } from './output';

export function attackCommand(program: Command): void {
  withBudgetOptions(withDepthOption(program.command('attack')))
    .description("search for a way to each of the model's threats")
    .argument('<model>')
    .option('--threat <id>', 'only this one')
    .action(
      async (name: string, options: SearchOptions & { threat?: string; depth: Depth }, command: Command) => {
        const { model } = await load(name);
        if (model.threats.length === 0)
          warn(['The model has no threats, so the suggested ones are searched.']);
        const all = model.threats.length > 0 ? model.threats : suggestThreats(model);
        const results = about(name, () => {
          const chosen = options.threat === undefined ? undefined : byId(all, options.threat);
          if (options.threat !== undefined && !chosen) {
            throw new InputError(
              `there is no threat “${options.threat}”. Choose ${listed(
                all.map(({ id }) => id),
                'or',
              )}`,
            );
          }
          return (chosen ? [chosen] : all).map((threat) => {
            const fault = faultIn(model, threat);
            if (fault) throw new InputError(fault);
            return {
              threat,
              result: runSearch(options, (budget) => attack(model, threat, options.depth, budget)),
            };
          });
        });

        const threats = results.map(({ threat, result }) => ({
          id: threat.id,
          verdict: result.verdict,
          shortest: result.verdict === 'reachable' && result.shortest,
          witness: result.verdict === 'reachable' ? stepsOf(model, result.witness) : [],
          states: String(result.states),
          ...(result.verdict === 'unknown' && { reason: result.reason }),
          ...(result.verdict === 'unreachable' && {
            proof: result.proof,
            blockers: result.blockers,
            assumptions: assumptionsOf(model, threat),
          }),
        }));
        const lines = results.flatMap(({ threat, result }) => [
          `${threat.id}: ${describeThreat(model, threat)}`,
          ...describeResult(model, result).map((line) => `  ${line}`),
        ]);
        answer(command, { depth: options.depth, threats }, lines);
        if (results.some(({ result }) => result.verdict === 'unknown')) process.exitCode = EXIT.unknown;
      },
    );
}

function stepsOf(model: Model, { scenario, sentences, attackers }: Witness): object[] {
  return scenario.actions.map(({ at, ...step }, index) => {
    const { workflow, data } = (step.kind === 'fire' && byId(scenario.cases, step.instance)) || {};
    const rule = step.kind === 'administer' ? byId(model.adminRules, step.rule) : undefined;
    const action =
      step.kind === 'fire'
        ? step.transition
        : step.kind === 'perform'
          ? step.operation
          : (rule?.action ?? step.kind);
    const attacker = 'user' in step && attackers.includes(step.user);
    return {
      workflow,
      data,
      role: rule?.role,
      ...step,
      action,
      attacker,
      at: isoTime(at),
      text: sentences[index],
    };
  });
}

export function describeResult(model: Model, result: AttackResult): string[] {
  if (result.verdict === 'unknown') return [`Unknown: ${result.reason}.`];
  if (result.verdict === 'unreachable')
    return [`Unreachable. ${result.proof}`, ...result.blockers.map(({ text }) => `- ${text}`)];
  const { scenario, sentences, at } = result.witness;
  if (sentences.length === 0)
    return [`Reachable with no step at all. ${describeHolding(model, result.witness.holding)}`];
  const data = caseDataOf(model, scenario).map((each) => each.join(' = '));
  return [
    `Reachable in ${counted(sentences.length, 'step')}${result.shortest ? ', and in no fewer' : ''}, by ${describeTime(at)}.`,
    ...(data.length > 0 ? [`With ${listed(data)}.`] : []),
    ...sentences.map((sentence, index) => `${index + 1}. ${sentence}`),
  ];
}
