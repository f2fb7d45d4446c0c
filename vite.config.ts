import react from '@vitejs/plugin-react';
import { readdirSync, rmSync } from 'node:fs';
import type { Plugin } from 'vite';
import { defineConfig } from 'vitest/config';

const POLICY =
  "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'none'";

/** In the page itself, so that it holds on any static host. The development server needs inline code. */
const securityPolicy: Plugin = {
  name: 'security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: POLICY } },
  ],
};

/** `dist` cannot be emptied, as it holds the studio too. Chunks of earlier builds would end up in the package. */
const dropOldChunks: Plugin = {
  name: 'drop-old-chunks',
  writeBundle(_, bundle) {
    for (const name of readdirSync('dist/assets'))
      if (!bundle[`assets/${name}`]) rmSync(`dist/assets/${name}`);
  },
};

export default defineConfig(({ isSsrBuild }) => ({
  base: './',
  plugins: [react(), securityPolicy, isSsrBuild && dropOldChunks],
  worker: { format: 'es' },
  build: isSsrBuild
    ? {
        outDir: 'dist',
        emptyOutDir: false,
        copyPublicDir: false,
        rolldownOptions: {
          input: {
            cli: 'src/cli/main.ts',
            index: 'src/library/index.ts',
            xacml: 'src/library/xacml.ts',
            service: 'src/service/index.ts',
          },
          output: {
            entryFileNames: '[name].js',
            banner: ({ name }) => (name === 'cli' ? '#!/usr/bin/env node' : ''),
          },
        },
      }
    : {
        outDir: 'dist/studio',
        assetsInlineLimit: 0,
        chunkSizeWarningLimit: 2000,
        rolldownOptions: { checks: { moduleLevelDirective: false } },
      },
  test: { include: ['src/**/*.test.ts'], testTimeout: 60_000, setupFiles: ['src/model/testing/seed.ts'] },
}));
