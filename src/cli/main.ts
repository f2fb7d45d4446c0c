import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { InputError } from '../model/input-error';
import { attackCommand } from './attack';
import { auditCommand } from './audit';
import { checkCommand } from './check';
import { decideCommand } from './decide';
import { diffCommand } from './diff';
import { exportCommand } from './export';
import { importCommand } from './import';
import { matrixCommand } from './matrix';
import { netCommand } from './net';
import { EXIT, printable } from './output';
import { profileCommand } from './profile';
import { reachCommand } from './reach';
import { reportCommand } from './report';
import { serveCommand } from './serve';
import { staffCommand } from './staff';
import { studioCommand } from './studio';
import { verifyCommand } from './verify';
import { xacmlCommand } from './xacml';

const program = new Command('fourfold')
  .description('Four-layer authorization: decide requests, count paths and search workflows.')
  .version(version)
  .option('--json', 'print one JSON value on standard output')
  .configureHelp({ showGlobalOptions: true })
  .addHelpText('after', '\nMODEL is a model file, example:NAME, or any file that import reads.')
  .exitOverride();

for (const define of [
  studioCommand,
  importCommand,
  exportCommand,
  decideCommand,
  matrixCommand,
  netCommand,
  reachCommand,
  auditCommand,
  verifyCommand,
  attackCommand,
  staffCommand,
  checkCommand,
  diffCommand,
  reportCommand,
  profileCommand,
  xacmlCommand,
  serveCommand,
]) {
  define(program);
}

// A reader such as `head` may close the pipe once it has seen enough.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
  console.error(`fourfold: standard output cannot be written: ${error.message}`);
  process.exit(EXIT.badInput);
});

try {
  await program.parseAsync();
} catch (error) {
  // Node's own exit code for a crash is 1, which a script would take for a denial.
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof InputError) console.error(`fourfold: ${printable(error.message)}`);
  else if (!(error instanceof CommanderError)) console.error(`fourfold: internal error: ${String(error)}`);
}
