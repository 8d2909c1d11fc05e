import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { noImportCircles } from './scripts/lint-rules/no-import-circles.mjs';
import { noInvariantInstanceof } from './scripts/lint-rules/no-invariant-instanceof.mjs';

/** The packages that each package may import. The examples import `oneway` instead, as users do. */
const LAYERS = {
  core: [],
  invariants: ['core'],
  models: ['core', 'invariants'],
  search: ['core', 'invariants', 'models'],
  formats: ['core', 'invariants', 'models'],
  examples: [],
  cli: ['core', 'models', 'search', 'formats', 'examples'],
};
const PACKAGES = Object.keys(LAYERS);
const TESTS = ['**/*.test.ts', 'test/**'];

const throughIndex = {
  regex: `^@oneway/[^/]+/|(^|/)(${PACKAGES.join('|')})/src(/|$)`,
  message: 'Import another package as @oneway/NAME.',
};
const withoutNode = {
  regex: `^node:|^(${builtinModules.join('|')})$`,
  message: 'The library also runs in a browser, so only the cli package and workers/platform.ts may use Node modules.',
};
const withinLayer = (name, allowed = LAYERS[name]) =>
  name === 'examples'
    ? { regex: '^@oneway/|(^|/)src/', message: 'An example imports only what users can, from oneway.' }
    : {
        regex: `^oneway$|^@oneway/(${PACKAGES.filter((other) => !allowed.includes(other)).join('|')})$`,
        message: `${name} may import ${allowed.join(', ') || 'no other package'}.`,
      };
const restrictImports = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

export default defineConfig(
  globalIgnores(['**/dist', 'build', 'docs/api']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    plugins: {
      oneway: { rules: { 'no-import-circles': noImportCircles, 'no-invariant-instanceof': noInvariantInstanceof } },
    },
    rules: {
      ...restrictImports(throughIndex),
      'oneway/no-import-circles': 'error',
      eqeqeq: 'error',
      '@typescript-eslint/no-import-type-side-effects': 'error',
      '@typescript-eslint/no-explicit-any': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.{js,mjs}'],
    languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } },
  },
  {
    files: ['**/*.ts'],
    ignores: TESTS,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'oneway/no-invariant-instanceof': 'error',
    },
  },
  PACKAGES.map((name) => ({
    files: [`packages/${name}/**`],
    rules: restrictImports(throughIndex, withinLayer(name)),
  })),
  PACKAGES.map((name) => ({
    files: [`packages/${name}/**/*.test.ts`],
    rules: restrictImports(throughIndex, withinLayer(name, [...LAYERS[name], 'examples'])),
  })),
  // An invariant is tested through the functions that users call.
  { files: ['packages/invariants/**/*.test.ts'], rules: restrictImports(throughIndex) },
  PACKAGES.filter((name) => name !== 'cli').map((name) => ({
    files: [`packages/${name}/**`],
    ignores: [...TESTS, 'packages/search/src/runtime/workers/platform.ts'],
    rules: {
      ...restrictImports(throughIndex, withinLayer(name), withoutNode),
      'no-restricted-globals': ['error', 'process', 'Buffer'],
    },
  })),
  { files: ['src/**'], rules: restrictImports(throughIndex, withoutNode) },
);
