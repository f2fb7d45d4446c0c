import { Option, type Command } from 'commander';
import { decide } from '../engine/decision/decide';
import { graphOf } from '../engine/organisation/graph';
import type { Depth } from '../model/layers';
import type { Credentials } from '../model/model';
import { isoTime } from '../model/time';
import { fieldsFor } from '../model/values';
import { about, load } from './files';
import { collect, readAttributes, timeOption, withDepthOption } from './options';
import { answer, EXIT } from './output';

interface Options {
  user: string;
  operation: string;
  depth: Depth;
  at?: number;
  set?: string[];
  holds: 'valid' | 'password' | 'none';
  ticketIssued?: number;
}

export function decideCommand(program: Command): void {
  withDepthOption(program.command('decide'))
    .description('decide one request; exits 1 if it is denied')
    .argument('<model>')
    .requiredOption('--user <id>', 'the actor')
    .requiredOption('--operation <id>', 'what they ask to do')
    .option('--at <time>', 'ISO 8601, UTC unless it names a zone (default: now)', timeOption)
    .option('--set <name=value>', 'an attribute of the request; may be repeated', collect)
    .addOption(
      new Option('--holds <credentials>', 'what the actor presents')
        .choices(['valid', 'password', 'none'])
        .default('valid'),
    )
    .addOption(
      new Option('--ticket-issued <time>', 'present a Kerberos ticket from that time')
        .argParser(timeOption)
        .conflicts('holds'),
    )
    .action(async (name: string, options: Options, command: Command) => {
      const { model } = await load(name);
      about(name, () => graphOf(model).assertAcyclic());
      const { user, operation, depth, at = Date.now(), set = [], holds, ticketIssued } = options;
      const credentials: Credentials =
        ticketIssued === undefined ? { kind: holds } : { kind: 'ticket', issued: isoTime(ticketIssued) };
      const attributes = readAttributes(set, fieldsFor(model, operation));

      const decision = decide(model, { user, operation, at, attributes, credentials }, depth);
      const steps = decision.trace.map((step) => `  ${step.layer} ${step.name.padEnd(14)} ${step.text}`);
      answer(command, decision, [decision.reason, ...steps]);
      process.exitCode = decision.decision === 'permit' ? EXIT.done : EXIT.no;
    });
}
