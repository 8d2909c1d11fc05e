import { defineConfig } from 'vitest/config';
import { nativeSources } from './scripts/native-sources.mjs';

export default defineConfig({
  plugins: [nativeSources()],
  test: {
    include: ['packages/*/src/**/*.test.ts', 'test/**/*.test.ts'],
    // By default one core is left idle, which on two cores doubles the time.
    maxWorkers: '100%',
    // Files share their imports and the code that the JIT has compiled, so each must put back any global that it changes.
    isolate: false,
    // Searches make much short-lived garbage, which a larger young generation collects less often.
    execArgv: ['--max-semi-space-size=64'],
    // Tests are bounded by steps. These limits only end a hang, so they leave room for a slow machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
