import { spawnSync } from 'node:child_process';

/** Runs the built command line, as a script would. */
export function fourfold(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['dist/cli.js', ...args], {
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: undefined },
    maxBuffer: 2 ** 30,
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}
