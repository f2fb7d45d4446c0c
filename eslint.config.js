import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// A folder may import only from itself and from the folders before it.
const folders = [
  'model',
  'drawing',
  'engine',
  'analysis',
  'formats',
  'examples',
  'library',
  'worker',
  'studio',
  'service',
  'cli',
];
const portable = folders.slice(0, folders.indexOf('worker'));
const tests = ['**/*.test.ts', '**/testing/**'];

const climbsTo = (names) => `^(\\.\\./)+(${names.join('|')})(/|$)`;

function importRules(folder) {
  const later = folders.slice(folders.indexOf(folder) + 1);
  const patterns = [];
  if (later.length > 0) {
    patterns.push({ regex: climbsTo(later), message: `Imports follow the order ${folders.join(' < ')}.` });
  }
  if (portable.includes(folder)) {
    patterns.push({ regex: '^(node:|react)', message: 'This folder uses no Node, DOM or React API.' });
  }
  if (folder === 'studio') {
    patterns.push({
      regex: climbsTo(['engine', 'analysis', 'formats', 'examples', 'worker']),
      allowTypeImports: true,
      message: 'The studio runs the engine only through the worker. Import types alone.',
    });
  }
  if (folder === 'cli' || folder === 'service') {
    patterns.push({ regex: climbsTo(['worker', 'studio']), message: 'This code runs in a browser.' });
  }
  return {
    files: [`src/${folder}/**`],
    ignores: tests,
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { 'no-eval': 'error', 'no-new-func': 'error', eqeqeq: 'error' },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: tests,
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  folders.map(importRules),
  {
    files: portable.map((folder) => `src/${folder}/**`),
    ignores: tests,
    rules: {
      'no-restricted-globals': ['error', 'window', 'document', 'navigator', 'process', 'Buffer', 'DOMParser'],
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: 'Time is an input.' },
      ],
    },
  },
  {
    files: ['src/studio/**'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
);
