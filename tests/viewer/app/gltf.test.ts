import { expect, test } from 'vitest';
import { describeInBrowser, openInViewer } from '../../support/browser.ts';

const corners = Buffer.from(Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0).buffer);

/** Its material, texture and animation would each ask for a part that the build leaves out. */
const SCENE = {
  asset: { version: '2.0' },
  nodes: [{ mesh: 0 }, { mesh: 0, translation: [0, 0, 1] }],
  meshes: [{ primitives: [{ attributes: { POSITION: 0 }, material: 0 }] }],
  materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }],
  textures: [{ source: 0 }],
  images: [{ uri: 'paint.ktx2' }],
  animations: [
    {
      channels: [{ sampler: 0, target: { node: 0, path: 'translation' } }],
      samplers: [{ input: 1, output: 0 }],
    },
  ],
  accessors: [
    { bufferView: 0, componentType: 5126, count: 3, type: 'VEC3' },
    { bufferView: 0, componentType: 5126, count: 3, type: 'SCALAR', byteOffset: 4 },
  ],
  bufferViews: [{ buffer: 0, byteLength: 36 }],
  buffers: [
    { byteLength: 36, uri: `data:application/octet-stream;base64,${corners.toString('base64')}` },
  ],
};

describeInBrowser('glTF in the built viewer', (_open, openSmall) => {
  test('a scene with a material and an animation opens', async () => {
    const viewer = await openSmall();
    await openInViewer(viewer, { 'scene.gltf': JSON.stringify(SCENE) });
    expect(await viewer.page.locator('.deck-name').innerText()).toContain('6 nodes · 2 shells');
  });
});
