import type { Command } from 'commander';
import { summariseNet, type NetSummary } from '../analysis/state-space/bare-net';
import { label } from '../model/lookup';
import { counted, listed } from '../model/words';
import { about, chooseWorkflow, load } from './files';
import { runSearch, withSearchOptions, type SearchOptions } from './options';
import { answer, EXIT } from './output';

export function netCommand(program: Command): void {
  withSearchOptions(program.command('net'))
    .description('explore the whole state space of the bare net, without guards or policy')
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

      // Whatever the search did not settle is null.
      const whole = summary.kind === 'bounded' ? summary : undefined;
      const json = {
        places,
        transitions,
        arcs,
        bounded: summary.kind === 'unknown' ? null : summary.kind === 'bounded',
        states: whole ? String(whole.states) : null,
        edges: whole ? String(whole.edges) : null,
        deadlock: summary.deadlock ? true : whole ? false : null,
        deadlockWitness: summary.deadlock ?? null,
        deadTransitions: whole?.deadTransitions ?? null,
        sound: null,
        ...(summary.kind === 'unbounded' && { unboundedPlaces: summary.places }),
        ...(summary.kind === 'unknown' && { reason: summary.reason }),
      };
      const size = `${counted(places, 'place')}, ${counted(transitions, 'transition')}, ${counted(arcs, 'arc')}`;
      const deadlock =
        summary.deadlock && `Deadlock: after ${summary.deadlock.join(' ') || 'no step'}, nothing is enabled.`;
      answer(command, json, [
        `${label(workflow)}: ${size}`,
        ...describe(summary),
        ...(deadlock ? [deadlock] : []),
      ]);
      if (summary.kind === 'unknown') process.exitCode = EXIT.unknown;
    });
}

function describe(summary: NetSummary): string[] {
  switch (summary.kind) {
    case 'unknown':
      return [`Unknown: ${summary.reason}.`];
    case 'unbounded':
      return [
        `Unbounded: repeating ${summary.run.slice(summary.loopStart).join(' ')} piles up tokens in ${listed(summary.places)}.`,
      ];
    case 'bounded':
      return [
        `Bounded: ${counted(summary.states, 'state')}, ${counted(summary.edges, 'edge')}.`,
        summary.deadTransitions.length > 0
          ? `Never enabled: ${listed(summary.deadTransitions)}.`
          : 'Every transition can fire.',
        ...(summary.deadlock ? [] : ['No deadlock.']),
      ];
  }
}
