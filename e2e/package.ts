// Checks the package as a user gets it: `npm run test:package -- [pack|git]`.
// `pack` installs the tarball with npm, and `git` the last commit. With neither, the registry is not needed:
// the last build is packed, unpacked, and given links to just the dependencies that it declares.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { changeRole } from '../src/service/testing/client';
import { startReplica } from './replica';

const way = process.argv[2];
assert.ok([undefined, 'pack', 'git'].includes(way), 'Give pack, git or nothing.');
const cwd = mkdtempSync(join(tmpdir(), 'fourfold-package-'));
const installed = join(cwd, 'node_modules/fourfold');
const run = (program: string, args: string[], folder = cwd) =>
  execFileSync(program, args, { cwd: folder, encoding: 'utf8' });

function pack(...flags: string[]): string {
  run('npm', ['pack', ...flags, '--silent', '--pack-destination', cwd], '.');
  return join(
    cwd,
    readdirSync(cwd).find((name) => name.endsWith('.tgz'))!,
  );
}

/** Returns the path of the command. */
function install(): string {
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module", "private": true }');
  if (way) {
    run('npm', [
      'install',
      '--no-audit',
      '--no-fund',
      way === 'git' ? `git+${pathToFileURL(resolve('.'))}` : pack(),
    ]);
    return join(cwd, 'node_modules/.bin/fourfold');
  }
  mkdirSync(installed, { recursive: true });
  run('npm', ['run', '-s', 'build:types'], '.');
  run('tar', ['-xzf', pack('--ignore-scripts'), '-C', installed, '--strip-components', '1']);
  const { dependencies, bin } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  for (const name of Object.keys(dependencies)) {
    mkdirSync(dirname(join(cwd, 'node_modules', name)), { recursive: true });
    symlinkSync(resolve('node_modules', name), join(cwd, 'node_modules', name), 'junction');
  }
  return join(installed, bin.fourfold);
}

/** What is loaded on demand would otherwise fail only for the user who first needs it. */
function checkImports() {
  const { dependencies } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  for (const folder of ['dist', 'dist/assets'].map((each) => join(installed, each))) {
    for (const file of readdirSync(folder).filter((name) => name.endsWith('.js'))) {
      const imports = readFileSync(join(folder, file), 'utf8').matchAll(
        /(?:^import .*|\bimport\()"((?:@[\w-]+\/)?\w[\w.-]*)["/]/gm,
      );
      for (const [, name] of imports)
        assert.ok(name in dependencies, `${file} imports ${name}, which is no dependency`);
    }
  }
}

async function checkStudio(cli: string) {
  const studio = spawn(process.execPath, [cli, 'studio', '--port', '0', '--json'], {
    cwd,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const { url } = JSON.parse(String((await once(studio.stdout, 'data'))[0]));
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text())![1];
    assert.equal((await fetch(new URL(script, url))).status, 200);
  } finally {
    studio.kill();
  }
}

async function checkService(cli: string) {
  const replica = await startReplica(['example:bank'], { cwd, cli });
  try {
    await changeRole([replica]);
    assert.equal(await replica.may('sam', 'book-trade'), true);
  } finally {
    await replica.kill();
  }
}

function checkLibrary() {
  copyFileSync('e2e/consumer.ts', join(cwd, 'consumer.ts'));
  const strict = ['--strict', '--noUncheckedIndexedAccess', '--exactOptionalPropertyTypes'];
  const tsc = resolve('node_modules/typescript/bin/tsc');
  run(process.execPath, [
    tsc,
    ...strict,
    '--module',
    'nodenext',
    '--target',
    'es2023',
    '--skipDefaultLibCheck',
    'consumer.ts',
  ]);
  run(process.execPath, ['consumer.js']);
}

try {
  const cli = install();
  checkImports();
  const { threats } = JSON.parse(
    run(process.execPath, [cli, 'attack', 'example:purchase', '--depth', '3', '--json']),
  );
  assert.equal(threats.find(({ id }) => id === 'deputy-over-limit').verdict, 'reachable');
  await checkStudio(cli);
  await checkService(cli);
  checkLibrary();
  console.log('The package works outside the checkout: command line, studio, service and library.');
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
