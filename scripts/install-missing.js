// Installs the dependencies unless those of this very lock file are in place. It must need none itself.
// With --if-none, any that npm has just installed will do.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const stamp = 'node_modules/.installed-from';
const lock = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');

const inPlace = process.argv.includes('--if-none')
  ? existsSync('node_modules/vite')
  : existsSync(stamp) && readFileSync(stamp, 'utf8') === lock;

if (!inPlace) {
  // An npm command that runs this one passes its own settings down.
  const command = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund --global=false --dry-run=false';
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, lock);
}
