import type { Command } from 'commander';
import { summariseNet } from '../analysis/state-space/bare-net';
import { label } from '../model/lookup';
import { counted } from '../model/words';
import { about, chooseWorkflow, load } from './files';
import { runSearch, withSearchOptions, type SearchOptions } from './options';
import { answer, EXIT } from './output';

export function netCommand(program: Command): void {
  withSearchOptions(program.command('net'))
    .description('list the states of the bare net, without guards or policy, and check its soundness')
    .argument('<model>')
    .action(async (name: string, options: SearchOptions, command: Command) => {
      const { model } = await load(name);
      const workflow = about(name, () => chooseWorkflow(model, options.workflow));
      const summary = about(name, () => runSearch(options, (budget) => summariseNet(workflow, budget)));
      const [places, transitions, arcs] = [
        workflow.places.length,
        workflow.transitions.length,
        workflow.arcs.length,
      ];

      // Whatever is not settled is null.
      const whole = summary.kind === 'bounded' ? summary : undefined;
      const reason = summary.kind === 'unknown' ? summary.reason : summary.doubt;
      const json = {
        places,
        transitions,
        arcs,
        bounded: summary.bounded,
        safe: summary.safe,
        states: whole ? String(whole.states) : null,
        edges: whole ? String(whole.edges) : null,
        deadlock: summary.hasDeadlock,
        deadlockWitness: summary.deadlock ?? null,
        deadTransitions: summary.deadTransitions,
        sound: summary.sound,
        soundness: summary.soundness ?? null,
        checks: summary.checks,
        ...(summary.kind === 'unbounded' && { unboundedPlaces: summary.places }),
        ...(reason && { reason }),
      };
      const size = `${counted(places, 'place')}, ${counted(transitions, 'transition')}, ${counted(arcs, 'arc')}`;
      answer(command, json, [
        `${label(workflow)}: ${size}`,
        summary.headline,
        summary.extent,
        ...summary.checks.flatMap(({ title, holds, text, run }) => [
          `  ${holds === null ? '?    ' : holds ? 'ok   ' : 'FAULT'} ${title}${holds === null ? '' : '.'} ${text}`,
          ...(run?.length ? [`        Run: ${run.join(' ')}`] : []),
        ]),
      ]);
      if (summary.kind === 'unknown') process.exitCode = EXIT.unknown;
    });
}
