import { defineConfig } from 'vite';

export default defineConfig({
  // With relative addresses, the built files can be served from any folder.
  base: './',
  // The worker holds the whole library for the user's code, so it is expected that little of it can be deferred.
  worker: { format: 'es', rolldownOptions: { checks: { ineffectiveDynamicImport: false } } },
  // Only the worker imports these, so the development server would find them late and reload the page.
  optimizeDeps: { include: ['acorn', 'mnemonist'] },
  build: { chunkSizeWarningLimit: 1000 },
});
