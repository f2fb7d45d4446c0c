import type { Command } from 'commander';
import { randomBytes } from 'node:crypto';
import { parse } from 'node:path';
import { graphOf } from '../engine/organisation/graph';
import { slug } from '../model/ids';
import { InputError } from '../model/input-error';
import type { ServiceOptions } from '../service/service';
import { about, load } from './files';
import { collect, portOption, withDepthOption } from './options';
import { answer, printable, warn } from './output';
import { policiesIn, readText } from './xacml';

const DEFAULT_PORT = 4445;

type Options = Omit<ServiceOptions, 'token' | 'database' | 'xacml'> & {
  database?: string;
  xacml?: string;
  policies?: string;
};

/** Named after the model's file, so that two models served from one folder keep their own. */
function databaseFor(model: string): string {
  return `${slug(parse(model.replace(/^example:/, '')).name) || 'model'}.fourfold.db`;
}

export function serveCommand(program: Command): void {
  withDepthOption(program.command('serve'))
    .description('run the decision service: AuthZEN, workflow instances, profiles and XACML')
    .argument('<model>')
    .option('--port <n>', 'the port; 0 picks a free one', portOption, DEFAULT_PORT)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--database <url>', 'a postgres:// URL or a file (default: MODEL.fourfold.db in this folder)')
    .option('--replace-model', 'take over a database that has another model, or a later edition of this one')
    .option('--portal <family=workflow>', 'bind the rolechange, sod or bod routes; may be repeated', collect)
    .option('--xacml <policy>', "an XACML policy that answers XACML requests in the model's place")
    .option('--policies <folder>', 'the policies that it refers to')
    .option('--public-url <url>', 'the address that discovery announces, behind a proxy')
    .option('--trust-time', 'decide for context.time where it is given; acts always use the clock')
    .addHelpText(
      'after',
      '\nCallers send the bearer token in FOURFOLD_TOKEN. Without it, one is made and printed.',
    )
    .action(async (name: string, options: Options, command: Command) => {
      const { model } = await load(name);
      about(name, () => graphOf(model).assertAcyclic());
      const { xacml, policies } = options;
      if (policies !== undefined && xacml === undefined) throw new InputError('--policies goes with --xacml');
      const referred = policies === undefined ? [] : policiesIn(policies);
      const made = process.env.FOURFOLD_TOKEN ? undefined : randomBytes(32).toString('hex');
      const { startService } = await import('../service/service');
      const { url, database, close } = await startService(model, {
        ...options,
        xacml: xacml === undefined ? [] : [readText(xacml), ...referred],
        token: made ?? process.env.FOURFOLD_TOKEN!,
        database: options.database ?? databaseFor(name),
        log: (message) => console.error(`fourfold: ${message.split('\n').map(printable).join('\n')}`),
      });
      for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void close());

      if (!/^http:\/\/(127\.|\[::1\])/.test(url) && !options.publicUrl?.startsWith('https:')) {
        warn([
          'other machines can reach this address, and the token travels as plain text. Put a TLS proxy in front.',
        ]);
      }
      answer(command, { url, database, token: made }, [
        `The decision service is at ${url} (Ctrl+C stops it)`,
        `Database: ${database}`,
        made ? `Token: ${made}` : 'The token is the one in FOURFOLD_TOKEN.',
      ]);
    });
}
