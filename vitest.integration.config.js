import { defineConfig } from 'vitest/config';
import { nativeSources } from './scripts/native-sources.mjs';

// These tests solve whole examples, or need a built package or the programs that .ci/run installs.
export default defineConfig({
  plugins: [nativeSources()],
  test: {
    include: ['test/**/*.spec.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxConcurrency: 2,
    fileParallelism: false,
  },
});
