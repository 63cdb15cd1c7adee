import { defineConfig } from 'vite';
import { withoutUnusedBabylon } from './scripts/unused-babylon.ts';

export default defineConfig({
  base: './',
  plugins: [withoutUnusedBabylon()],
  build: { outDir: 'dist/app', target: 'es2022', chunkSizeWarningLimit: 2000 },
  worker: {
    format: 'es',
    plugins: () => [withoutUnusedBabylon()],
    // Manifold's loader imports this only under Node.
    rolldownOptions: { external: ['node:module'] },
  },
  optimizeDeps: {
    // Packages found late, through the worker, would reload the page on a first start.
    entries: ['index.html', 'src/viewer/worker/worker.ts'],
    // Its loader looks for its WebAssembly module beside itself.
    exclude: ['manifold-3d'],
  },
  server: { host: '127.0.0.1' },
});
