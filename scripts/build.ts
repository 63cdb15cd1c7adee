// Builds all that the package ships, into dist/:
//   lib     the library and the command line, for Node
//   types   the declarations of the library and the plugin
//   plugin  the plugin, as an ES module and as a script
//   app     the viewer, as static files
// It does nothing if dist/ is up to date. Delete dist/ to force a build.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildIfChanged } from './build-stamp.ts';
import { pruneDeclarations } from './declarations.ts';
import { bundledLicences } from './licences.ts';
import { shipManifold } from './manifold.ts';
import { pluginConfig } from './plugin-config.ts';

const remove = (path: string): void => rmSync(path, { recursive: true, force: true });

async function tsc(...flags: string[]): Promise<void> {
  const program = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const args = [program, '-p', 'tsconfig.build.json', ...flags];
  const [status] = await once(spawn(process.execPath, args, { stdio: 'inherit' }), 'exit');
  if (status !== 0) throw new Error('tsc failed.');
}

async function compile(): Promise<void> {
  // Two runs, as the types keep their comments. In the code they would be 5% of the package.
  await tsc('--removeComments');
  await tsc('--declaration', '--emitDeclarationOnly', '--declarationDir', 'dist/types');
  // The viewer ships as bundles.
  remove('dist/lib/viewer');
  pruneDeclarations('dist/types', ['index.d.ts', 'viewer/plugin/index.d.ts']);
  chmodSync('dist/lib/cli/bin.js', 0o755);
}

async function bundle(): Promise<void> {
  const { build } = await import('vite');
  await build(pluginConfig);
  await build({ logLevel: 'warn' });
  writeFileSync('dist/app/LICENCES.md', bundledLicences());
}

await buildIfChanged(async () => {
  remove('dist');
  await Promise.all([compile(), bundle()]);
  shipManifold();
});
