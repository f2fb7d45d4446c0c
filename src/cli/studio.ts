import type { Command } from 'commander';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { InputError } from '../model/input-error';
import { portOption } from './options';
import { answer } from './output';

// Browser storage belongs to an address, so a fixed port is what lets people find their models again.
const DEFAULT_PORT = 4444;

export function studioCommand(program: Command): void {
  program
    .command('studio')
    .description('serve the built studio on this machine')
    .option('--port <n>', 'the port; 0 picks a free one', portOption, DEFAULT_PORT)
    .action(async ({ port }: { port: number }, command: Command) => {
      const folder = fileURLToPath(new URL(/* @vite-ignore */ './studio/', import.meta.url));
      if (!existsSync(folder)) throw new InputError('the studio is not built. Run npm run build');
      const serve = sirv(folder, {
        dev: true,
        etag: true,
        setHeaders(response) {
          response.setHeader('X-Content-Type-Options', 'nosniff');
          response.setHeader('Content-Security-Policy', "script-src 'self'; frame-ancestors 'none'");
        },
      });
      const server = createServer(serve).listen(port, '127.0.0.1');
      await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
        const cause = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.code})`;
        throw new InputError(`port ${port} ${cause}. Choose another with --port`);
      });
      const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
      answer(command, { url }, [`The studio is at ${url} (Ctrl+C stops it)`]);
    });
}
