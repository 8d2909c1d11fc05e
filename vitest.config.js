import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const pathOf = (file) => fileURLToPath(new URL(file, import.meta.url));

export default defineConfig({
  resolve: { alias: { oneway: pathOf('src/index.ts'), '@oneway/examples': pathOf('packages/examples/src/index.ts') } },
  test: {
    include: ['packages/*/src/**/*.test.ts', 'test/**/*.test.ts'],
    // By default one core is left idle, which on two cores doubles the time.
    maxWorkers: '100%',
    // Files share their imports and the code that the JIT has compiled, so each must put back any global that it changes.
    isolate: false,
    // Transforming the sources takes longer than most files' tests.
    experimental: { fsModuleCache: true },
    // Tests are bounded by steps. These limits only end a hang, so they leave room for a slow machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
