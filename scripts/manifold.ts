// Manifold's npm package has many dependencies that its boolean does not need. So the package
// ships just its loader and its WebAssembly module, and the library uses the viewer's copy of that.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';

const LOADER = 'dist/lib/solid/union/manifold.js';
const ASSETS = 'dist/app/assets';
const MODULE_ADDRESS = 'new URL("manifold.wasm",import.meta.url)';

/** Runs once both the library and the viewer are built. */
export function shipManifold(): void {
  const module = readdirSync(ASSETS).find((name) => /^manifold.*\.wasm$/.test(name));
  const loader = readFileSync('node_modules/manifold-3d/manifold.js', 'utf8');
  if (!module || !loader.includes(MODULE_ADDRESS)) {
    throw new Error('Manifold no longer finds its module as scripts/manifold.ts expects.');
  }
  const pathTo = (file: string): string => posix.relative(posix.dirname(LOADER), file);
  const notice = `// Manifold, under the Apache License 2.0: see ${pathTo('dist/app/LICENCES.md')}.
// Changed only in the path of its WebAssembly module.\n`;
  const address = MODULE_ADDRESS.replace('manifold.wasm', pathTo(`${ASSETS}/${module}`));
  writeFileSync(LOADER, notice + loader.replace(MODULE_ADDRESS, address));
}
