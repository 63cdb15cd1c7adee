// Babylon.js imports much on demand, and a bundler emits all of it, for the page and the worker.
import type { Plugin } from 'vite';

/** The viewer has shaders of its own, and reads nothing but geometry from glTF. */
const NEVER_LOADED =
  /\/Shaders(WGSL)?\/|\/PBR\/|MaterialLoadingAdapter|TextureLoader|\/animationGroup|LoaderAnimation/;
const STAND_IN = '\0unused-babylon';

/** Replaces those imports with a module that fails, so that a wrong guess is not silent. */
export const withoutUnusedBabylon = (): Plugin => ({
  name: 'without-unused-babylon',
  apply: 'build',
  enforce: 'pre',
  resolveId: {
    filter: { id: NEVER_LOADED },
    handler: (_source, importer, { kind }) =>
      kind === 'dynamic-import' && importer?.includes('/@babylonjs/') ? STAND_IN : undefined,
  },
  load: {
    filter: { id: new RegExp(`^${STAND_IN}$`) },
    handler: () => `throw new Error('This part of Babylon.js is not in the viewer.');`,
  },
});
