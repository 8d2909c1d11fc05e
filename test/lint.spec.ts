import { ESLint } from 'eslint';
import { expect, it } from 'vitest';

const eslint = new ESLint();

it.each([
  ['packages/models/src/model/checks.ts', "export type { Model } from './model.js';", 'oneway/no-import-circles'],
  ['packages/models/src/model/checks.ts', "await import('./model.js');", 'oneway/no-import-circles'],
  [
    'packages/search/src/index.ts',
    "import { Sum as Total } from '@oneway/invariants'; export const isSum = {} instanceof Total;",
    'oneway/no-invariant-instanceof',
  ],
  [
    'packages/search/src/index.ts',
    "import { Sum } from '@oneway/invariants'; export const isSum = {}.constructor === Sum;",
    'oneway/no-invariant-instanceof',
  ],
  ['packages/examples/src/index.ts', "export { Model } from '@oneway/models';", 'no-restricted-imports'],
])('the linter refuses, in %s, %s', async (filePath, code, rule) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual([rule]);
});
