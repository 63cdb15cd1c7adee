// The bundles carry other people's code, and so must carry their terms.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const BUNDLED = [
  '@babylonjs/core',
  '@babylonjs/loaders',
  '@noble/hashes',
  '@preact/signals',
  '@preact/signals-core',
  'comlink',
  'fflate',
  'idb',
  'manifold-3d',
  'preact',
  'valibot',
];

export function bundledLicences(): string {
  const sections = BUNDLED.map((name) => {
    const folder = join('node_modules', name);
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    if (files.length === 0) throw new Error(`${name} has no licence file.`);
    return [`## ${name}`, ...files.map((file) => readFileSync(join(folder, file), 'utf8'))];
  });
  return ['# Code bundled in the viewer, the plugin and the library', ...sections.flat()].join(
    '\n\n',
  );
}
