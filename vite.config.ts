import react from '@vitejs/plugin-react';
import { readdirSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { defineConfig } from 'vitest/config';
import { notices } from './scripts/notices.ts';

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

/** In the worker, conditions get their regular expressions only when a model needs them. */
const latePatterns: Plugin = {
  name: 'late-patterns',
  enforce: 'pre',
  resolveId: (source, importer) =>
    source === 're2js' && importer?.includes('/engine/condition/')
      ? resolve('src/worker/late-patterns.ts')
      : null,
};

/** One visit caches every file of the build. `shell/offline.tsx` registers the service worker. */
const offline = VitePWA({
  injectRegister: false,
  manifest: false,
  workbox: {
    globPatterns: ['**/*'],
    maximumFileSizeToCacheInBytes: 2 ** 23,
    clientsClaim: true,
    inlineWorkboxRuntime: true,
    navigateFallback: null,
  },
});

const licences = notices();

export default defineConfig(({ isSsrBuild }) => ({
  base: './',
  plugins: [react(), securityPolicy, isSsrBuild ? dropOldChunks : [offline, licences.write]],
  worker: { format: 'es', plugins: () => [latePatterns, licences.collect()] },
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
        rolldownOptions: { checks: { moduleLevelDirective: false, bundlerTimings: false } },
      },
  test: {
    include: ['src/**/*.test.ts'],
    testTimeout: 120_000,
    maxWorkers: '100%',
    setupFiles: ['src/model/testing/seed.ts'],
  },
}));
