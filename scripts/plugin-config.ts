// How the plugin is bundled: Babylon.js stays the host's, and the worker goes inside.
import { resolve } from 'node:path';
import type { InlineConfig, Plugin } from 'vite';

const BABYLON = /^@babylonjs\/core\//;

/** The glTF reader runs on Babylon.js, and a worker cannot share the page's copy of it. */
const withoutGltf = (): Plugin => ({
  name: 'without-gltf',
  enforce: 'pre',
  resolveId: (source, importer) =>
    importer?.endsWith('/formats/gltf/index.ts') && source.startsWith('./')
      ? resolve('src/viewer/plugin/without-gltf.ts')
      : undefined,
});

/** Only the viewer's Solid tool unites bodies, and a bundle would hold the whole module as text. */
const withoutManifold = (): Plugin => ({
  name: 'without-manifold',
  enforce: 'pre',
  resolveId: (source) =>
    source === 'manifold-3d' ? resolve('src/viewer/plugin/without-manifold.ts') : undefined,
});

export const pluginConfig: InlineConfig = {
  configFile: false,
  logLevel: 'warn',
  // A worker in a file of its own would need each bundler's help, and the page's own origin.
  resolve: { alias: [{ find: /\?worker$/, replacement: '?worker&inline' }] },
  worker: { format: 'iife', plugins: () => [withoutGltf(), withoutManifold()] },
  build: {
    outDir: 'dist/plugin',
    target: 'es2022',
    lib: {
      entry: 'src/viewer/plugin/index.ts',
      name: 'Rubberhammer',
      formats: ['es', 'iife'],
      fileName: (format) => (format === 'es' ? 'index.js' : 'rubberhammer.js'),
    },
    rolldownOptions: {
      external: BABYLON,
      // The byte-order mark keeps the script UTF-8 on a page that names no encoding.
      output: { globals: () => 'BABYLON', postBanner: '\uFEFF' },
    },
  },
};
