import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

/** Licences under which a package may ship with MIT code, as long as its notice goes along. */
const PERMISSIVE = [
  'MIT',
  'ISC',
  '0BSD',
  'BSD-2-Clause',
  'BSD-3-Clause',
  'Apache-2.0',
  'BlueOak-1.0.0',
  'OFL-1.1',
];

/** elkjs is taken under the EPL, which binds only its own files. They ship unchanged, and the notice says where their source is. */
const EXCEPTIONS: Record<string, string> = { elkjs: 'EPL-2.0' };

function assertAllowed(name: string, license = 'no licence'): void {
  const choices = license.replace(/[()]/g, '').split(' OR ');
  if (!choices.some((each) => PERMISSIVE.includes(each) || EXCEPTIONS[name] === each))
    throw new Error(`${name} is under ${license}, which has not been cleared for shipping with Fourfold.`);
}

function noticeOf(folder: string): string {
  const { name, version, license, homepage, repository } = JSON.parse(
    readFileSync(join(folder, 'package.json'), 'utf8'),
  );
  assertAllowed(name, license);
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[sc]e|notice|copying)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  const source = repository?.url ?? repository ?? homepage ?? 'its npm package';
  return [`${name} ${version} (${license})\nSource: ${source}`, ...texts].join('\n\n');
}

/**
 * Writes licenses.txt for what the studio bundles, and fails the build if that, or anything that is installed with the
 * package, has a licence that is not cleared. Vite's own list leaves out workers, so their builds take `collect`.
 */
export function notices(): { collect: () => Plugin; write: Plugin } {
  // These are in the build without being modules of it: a font, a file served as it is, and the service worker.
  const folders = new Set(
    ['@fontsource-variable/inter', 'elkjs', 'workbox-precaching'].map((name) => `node_modules/${name}`),
  );
  const collect = (): Plugin => ({
    name: 'collect-notices',
    renderChunk(_, { moduleIds }) {
      for (const id of moduleIds) {
        const folder = /node_modules\/(?:.*node_modules\/)?(@[^/]+\/)?[^/]+/.exec(id)?.[0];
        if (folder) folders.add(folder);
      }
    },
  });
  const write: Plugin = {
    ...collect(),
    name: 'write-notices',
    generateBundle() {
      const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
      for (const [path, { dev, license }] of Object.entries<{ dev?: boolean; license?: string }>(packages))
        if (!dev) assertAllowed(path, license);
      const all = [
        `Fourfold\n\n${readFileSync('LICENSE', 'utf8').trim()}`,
        ...[...folders].sort().map(noticeOf),
      ];
      this.emitFile({
        type: 'asset',
        fileName: 'licenses.txt',
        source: `${all.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`,
      });
    },
  };
  return { collect, write };
}
