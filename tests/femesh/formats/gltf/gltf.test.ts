import { expect, onTestFinished, test, vi } from 'vitest';
import { Workbench } from '../../../../src/index.ts';
import {
  connectivity,
  positionOf,
  readFiles,
  readFromDisk,
  savedFiles,
} from '../../../support/decks.ts';
import { runMutations } from '../../../support/mutations.ts';
import { describeWithRealDecks, realDeck } from '../../../support/prerequisites.ts';

// A square as two unwelded triangles.
const DATA = Buffer.from(
  Float32Array.of(0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1).buffer,
);
const EMBEDDED = `data:application/octet-stream;base64,${DATA.toString('base64')}`;

const document = (changes = {}, uri = EMBEDDED) =>
  JSON.stringify({
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ name: 'Square', primitives: [{ attributes: { POSITION: 0 }, material: 0 }] }],
    materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }],
    textures: [{ source: 0 }],
    images: [{ uri: 'absent.png' }],
    accessors: [{ bufferView: 0, componentType: 5126, count: 6, type: 'VEC3' }],
    bufferViews: [{ buffer: 0, byteLength: 72 }],
    buffers: [{ uri: uri || undefined, byteLength: 72 }],
    ...changes,
  });

function glb() {
  const json = Buffer.from(document({}, '').padEnd(800));
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const head = words(0x46546c67, 2, 28 + json.length + DATA.length, json.length, 0x4e4f534a);
  return Buffer.concat([head, json, words(DATA.length, 0x4e4942), DATA]);
}

test.each([
  ['embedded', { 'a.txt': document() }],
  ['external', { 'a.gltf': document({}, 'my%20data.bin'), 'my data.bin': DATA }],
  ['GLB', { a: glb() }],
])('reads %s buffers, welded, in metres, quietly', async (_, files) => {
  const log = vi.spyOn(console, 'log');
  onTestFinished(() => log.mockRestore());
  const deck = await readFiles(files);
  expect(log).not.toHaveBeenCalled();
  expect([...deck.model.positions]).toEqual([0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1, 1]);
  expect(connectivity(deck.model, deck.model.shells)).toEqual([
    [1, 2, 3, 3],
    [2, 4, 3, 3],
  ]);
  expect(deck.unit.name).toBe('m');
  expect(() => savedFiles(deck)).toThrow(/rubberhammer convert/);
});

test('each instance is a part, placed by its nodes and free to move', async () => {
  const nodes = [
    { translation: [10, 0, 0], children: [1, 2] },
    { mesh: 0, name: 'Turned', rotation: [0, 0, Math.SQRT1_2, Math.SQRT1_2] },
    { mesh: 0, matrix: [-2, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 5, 1] },
  ];
  const deck = await readFiles({ 'a.gltf': document({ nodes }) });
  expect(deck.model.parts.map(({ name }) => name)).toEqual(['Turned', 'Square']);
  [10, 1, 1].forEach((value, axis) => expect(positionOf(deck, 2)[axis]).toBeCloseTo(value, 6));
  [8, 0, 6].forEach((value, axis) => expect(positionOf(deck, 6)[axis]).toBeCloseTo(value, 6));
  expect(connectivity(deck.model, deck.model.shells)[2]).toEqual([5, 7, 6, 6]);
  expect(deck.entries.origins.some(({ readOnlyReason: readOnly }) => readOnly)).toBe(false);
});

test('GPU instances count too', async () => {
  const extensions = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 0 } } };
  const deck = await readFiles({ 'a.gltf': document({ nodes: [{ mesh: 0, extensions }] }) });
  expect(deck.model.shells.count).toBe(12);
  expect(positionOf(deck, 5)).toEqual([1, 0, 2]);
});

test.each([
  [0, 'points', 6],
  [1, 'beams', 3],
  [2, 'beams', 6],
  [3, 'beams', 5],
  [5, 'shells', 3],
  [6, 'shells', 4],
])('mode %i gives %s', async (mode, list, count) => {
  const meshes = [{ primitives: [{ attributes: { POSITION: 0 }, mode }] }];
  expect((await readFiles({ 'a.gltf': document({ meshes }) })).model[list].count).toBe(count);
});

test.each([
  [document({}, 'https://buffers.invalid/a.bin'), /makes no requests/],
  [document({}, 'a.bin'), /"a.bin" was not found/],
  [document({ extensionsRequired: ['KHR_draco_mesh_compression'] }), /without compression/],
  [document({ extensionsRequired: ['EXT_meshopt_compression'] }), /without compression/],
  [document({ asset: { version: '1.0' } }), /Only glTF 2/],
  [document({ nodes: [{ mesh: 0, children: [0] }] }), /damaged/],
  [document({ bufferViews: [{ buffer: 0, byteLength: 60 }] }), /accessor 0/],
  [glb().subarray(0, 850), /cut short/],
])('refuses what it cannot read %#', async (content, message) => {
  await expect(readFiles({ 'a.gltf': content })).rejects.toThrow(message);
});

describeWithRealDecks('a real GLB', () => {
  test('has its pair of wheels twice', async () => {
    const { model } = await readFromDisk(realDeck('gltf/milk-truck/CesiumMilkTruck.glb'));
    expect([model.parts.length, model.shells.count]).toEqual([3, 2856 + 768]);
  });
});

test('damaged copies give a model or a clear error', async () => {
  const { opened, refused } = await runMutations({ 'a.gltf': document() }, 150);
  expect(Math.min(opened, refused)).toBeGreaterThan(0);
});

test('is repaired, although it has no entries to save the moves in', async () => {
  const above = { mesh: 0, translation: [0, 0, 0.004] };
  const text = document({ scenes: [{ nodes: [0, 1] }], nodes: [{ mesh: 0 }, above] });
  const bench = await Workbench.open({ 'squares.gltf': text }, 'squares.gltf');
  const { before, after } = await bench.fix({ thickness: 0.01 });
  expect([before.penetrations > 0, after.penetrations]).toEqual([true, 0]);
});
