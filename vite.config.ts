import { defineConfig } from 'vite';
import { withoutUnusedBabylon } from './scripts/unused-babylon.ts';

export default defineConfig({
  base: './',
  plugins: [withoutUnusedBabylon()],
  build: { outDir: 'dist/app', target: 'es2022', chunkSizeWarningLimit: 2000 },
  worker: { format: 'es', plugins: () => [withoutUnusedBabylon()] },
  // Packages found late, through the worker, would reload the page on a first start.
  optimizeDeps: { entries: ['index.html', 'src/viewer/worker/worker.ts'] },
  server: { host: '127.0.0.1' },
});
