import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { exportSolid } from '../../../src/index.ts';
import { solidText } from '../../../src/solid/index.ts';
import { contentsOf, folderWith } from '../../disk/folders.ts';
import { block, measure, solidOf, trianglesOfStl } from '../../solid/shapes.ts';
import { describeWithCalculix, displacements, solve } from '../../support/calculix.ts';
import { rubberhammer } from '../capture.ts';

const sample = (name) =>
  fileURLToPath(new URL(`../../../samples/solids/${name}.json`, import.meta.url));

test.each(['k', 'bdf', 'inp'])(
  'the bracket is written as .%s, and read back',
  async (extension) => {
    const output = folderWith()(`out.${extension}`);
    const made = await rubberhammer(
      'solid',
      sample('bracket'),
      '--cells',
      '2,2,2',
      '-o',
      output,
      '--json',
    );
    const counts = { nodes: 81, solids: 32 };
    expect(JSON.parse(made.stdout)).toMatchObject({
      ...counts,
      bodies: 4,
      saved: output,
      warnings: [],
    });
    expect(JSON.parse((await rubberhammer('info', output, '--json')).stdout)).toMatchObject(counts);
  },
);

test('a metamorphosis is written as VTU, with the density', async () => {
  const at = folderWith();
  await rubberhammer('solid', sample('cube'), '-o', at('cube.vtu'));
  await rubberhammer(
    'solid',
    sample('cube'),
    '--toward',
    sample('spool'),
    '--at',
    '0.25',
    '-o',
    at('blend.vtu'),
  );
  const files = contentsOf(at());
  expect(files['blend.vtu']).toContain('Name="density"');
  expect(files['blend.vtu']).not.toBe(files['cube.vtu']);
});

test('overlapping bodies are united as STL, and named as hexahedra', async () => {
  const solid = solidOf(block([0, 0, 0], [2, 2, 2]), block([1, 1, 1], [3, 3, 3]));
  const at = folderWith({ 'two.json': solidText(solid) });
  const united = await rubberhammer('solid', at('two.json'), '-o', at('a.stl'));
  expect(united.stdout).toMatch(/^United 2 bodies/);
  expect(measure(trianglesOfStl(readFileSync(at('a.stl')))).volume).toBeCloseTo(15, 4);
  const meshed = await rubberhammer('solid', at('two.json'), '-o', at('a.k'));
  expect([meshed.status, meshed.stderr]).toEqual([
    0,
    expect.stringContaining('"A" and "B" overlap'),
  ]);
});

test("the library's call gives what the command prints, and checks its options", async () => {
  const output = folderWith()('a.inp');
  const { stdout } = await rubberhammer('solid', sample('bracket'), '-o', output, '--json');
  expect(await exportSolid(sample('bracket'), output)).toEqual({
    ...JSON.parse(stdout),
    notes: [],
  });
  await expect(exportSolid(sample('cube'), output, { cell: 2 })).rejects.toThrow(
    /cell" is not known/,
  );
  await expect(exportSolid(sample('cube'), output, { cells: 2 })).rejects.toThrow(/three counts/);
});

test.each([
  [['--at', '0.5'], 'both --toward and --at'],
  [['--cells', '2,0,2'], 'three whole numbers'],
  [['--cells', '999,999,999'], 'Ask for fewer'],
  [['--toward', sample('none'), '--at', '1'], 'cannot be read'],
])('%j is refused', async (flags, message) => {
  const at = folderWith();
  const { status, stderr } = await rubberhammer('solid', sample('cube'), ...flags, '-o', at('a.k'));
  expect([status, contentsOf(at())]).toEqual([2, {}]);
  expect(stderr).toContain(message);
});

describeWithCalculix('CalculiX', () => {
  test.each(['bracket', 'spool'])('finds that the heated %s grows evenly', async (name) => {
    const output = folderWith()('mesh.inp');
    await rubberhammer('solid', sample(name), '--cells', '4,4,4', '-o', output);
    const mesh = readFileSync(output, 'utf8');
    const rows = mesh.split('*NODE\n')[1].split('*')[0].trim().split('\n');
    const nodes = rows.map((row) => row.split(',').map(Number));
    // Only one end is held, so a body that shared no nodes would float.
    const held = nodes
      .slice(0, 25)
      .flatMap(([id, ...point]) =>
        point.map((x, c) => `${id}, ${c + 1}, ${c + 1}, ${(x / 1000).toFixed(9)}`),
      );
    const job = [
      mesh.trim(),
      `*NSET, NSET=ALL, GENERATE\n1, ${nodes.length}`,
      '*MATERIAL, NAME=MATERIAL\n*ELASTIC\n210000, 0.3\n*EXPANSION\n1e-5',
      '*INITIAL CONDITIONS, TYPE=TEMPERATURE\nALL, 0\n*STEP\n*STATIC\n*BOUNDARY',
      ...held,
      '*TEMPERATURE\nALL, 100\n*NODE PRINT, NSET=ALL\nU\n*END STEP\n',
    ];
    const moves = displacements(solve({ 'job.inp': job.join('\n') }));
    for (const [id, ...point] of nodes) {
      expect(moves.get(id)).toEqual(point.map((x) => expect.closeTo(x / 1000, 5)));
    }
  });
});

test('--case is refused with its reason, and the help does not offer it', async () => {
  const output = folderWith()('a.k');
  const { status, stderr } = await rubberhammer(
    'solid',
    sample('cube'),
    '--case',
    '1',
    '-o',
    output,
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining('A solid has no cases')]);
  expect((await rubberhammer('solid', '--help')).stdout).not.toContain('--case');
});
