import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { client, TOKEN } from '../src/service/testing/client';

interface Options {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  cli?: string;
}

/** Runs the built `fourfold serve` as a process of its own, on a free port. */
export async function startReplica(args: string[], { cwd, env, cli = resolve('dist/cli.js') }: Options = {}) {
  const child = spawn(process.execPath, [cli, 'serve', ...args, '--port', '0', '--json'], {
    cwd,
    env: { ...process.env, FORCE_COLOR: undefined, FOURFOLD_TOKEN: TOKEN, ...env },
  });
  let errors = '';
  child.stderr.on('data', (chunk) => (errors += chunk));
  const closed = once(child, 'close');
  const [output] = await Promise.race([once(child.stdout, 'data'), closed]);
  if (!Buffer.isBuffer(output)) throw new Error(`exit ${output}: ${errors}`);
  const announced = JSON.parse(String(output));
  return {
    ...client(announced.url),
    announced,
    /** Resolves to the exit code. */
    async kill(signal: NodeJS.Signals = 'SIGKILL') {
      child.kill(signal);
      return (await closed)[0];
    },
  };
}

export type Replica = Awaited<ReturnType<typeof startReplica>>;
