import { defineConfig } from 'vitest/config';
import { nativeSources } from './scripts/native-sources.mjs';

/** A cluster's leases and the tutorial's time limits run out on the clock, so their tests have the machine to themselves. */
const TIMED = ['test/cluster.spec.ts', 'test/package.spec.ts'];

const project = (test) => ({
  plugins: [nativeSources()],
  test: { testTimeout: 120_000, hookTimeout: 120_000, maxConcurrency: 2, ...test },
});

// These tests solve whole examples, or need a built package or the programs that .ci/run installs.
export default defineConfig({
  test: {
    globalSetup: 'test/support/build-once.ts',
    projects: [
      project({
        name: 'untimed',
        include: ['test/**/*.spec.ts'],
        exclude: TIMED,
        maxWorkers: '100%',
        sequence: { groupOrder: 1 },
      }),
      project({ name: 'timed', include: TIMED, fileParallelism: false, sequence: { groupOrder: 2 } }),
    ],
  },
});
