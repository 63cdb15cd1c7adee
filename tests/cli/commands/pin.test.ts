import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openDeck } from '../../../src/index.ts';
import { folderWith } from '../../disk/folders.ts';
import { plate, sheetDeck } from '../../support/sheets.ts';
import { runIn } from '../capture.ts';

// Node 100060 is at 1500, 0, 0, and 100062 at 1520, 0, 0.
const sheet = plate(100, 10, 0);
const deck = sheetDeck([{ ...sheet, at: (u, v) => sheet.at(u, v).with(0, 1450 + 100 * u) }]);
const PINS = [{ node: 100060, by: [0, 0, 2.5] }, { node: 100062 }];

async function pin(targets, flags = '--targets t.csv') {
  const at = folderWith({ 'car.k': deck, 't.csv': targets });
  return { at, run: await runIn(at, `pin car.k ${flags} --radius 40 -o out.k`) };
}

async function expectPinned({ at, run }) {
  const workbench = await openDeck(at('car.k'));
  const { movedNodes } = workbench.pin({ pins: PINS, radius: 40 });
  expect(run).toMatchObject({ status: 0, movedNodes, saved: at('out.k') });
  expect(readFileSync(at('out.k'))).toEqual(Buffer.concat(workbench.save().files[0].chunks));
  expect((await openDeck(at('out.k'))).position(100060)).toEqual([1500, 0, 2.5]);
}

describe('pin', () => {
  test('--move does what the library does', async () => {
    await expectPinned(await pin('', '--move 100060:0,0,2.5 --move 100062:0,0,0'));
  });

  test.each(
    Object.entries({
      targets: 'node,x,y,z\n100060,1500,0,2.5\n100062,1520,0,0\n',
      moves: 'node,dx,dy,dz\n100060,0,0,2.5\n100062,0,0,0',
      'a mark, semicolons and decimal commas':
        '\ufeffNode ID;dX;dY;dZ\r\n100060;0;0;2,5\r\n100062;;;\r\n;;;\r\n',
      'grouped digits': 'Node;X;Y;Z\r\n100.060;1.500,00;0,00;2,50\r\n100.062;1.520;0;0\r\n',
      quotes: '"nid","x","y","z","note"\n"100,060","1,500.0",0,2.5,"up; a little"\n100062,,,,\n',
      'UTF-16 with tabs': Buffer.from('\ufeffnode\tdz\r\n100060\t2.5\r\n100062\t0\r\n', 'utf16le'),
      'a title, a unit and another order':
        'sep=;\rScan 4;\r\rdz [cm];Node\r0,25;100060\r0;100062\r',
    }),
  )('reads %s', async (_, text) => {
    const pinned = await pin(text);
    await expectPinned(pinned);
    expect(pinned.run.warnings.join()).not.toContain('t.csv');
  });

  test.each([
    ['100060,1500,0,2.5\n100062,1520,0,0\n', /no headings, so it was read as node,x,y,z/],
    ['node;dz\n100060;2,500\n100062;0\n', /"2,500" was read as 2\.5\./],
  ])('says what it took %j to mean', async (text, warning) => {
    const pinned = await pin(text);
    await expectPinned(pinned);
    expect(pinned.run.warnings.join()).toMatch(warning);
  });

  test.each([
    ['node,dz\n100060,1\n7,1\n', 3, /no node 7/],
    ['node,dz\n100060,1\n\n100060,2\n', 4, /on line 2 already/],
    ['node,dz\n100060,#REF!\n', 2, /"#REF!" is not a number/],
    ['node,dz\n1.0006E+05,1\n', 2, /not a node's id/],
    ['node,dx,dy,dz\n100060,0,0,2,5\n', 2, /decimal comma/],
    ['node,x,dz\n100060,0,1\n', 1, /both coordinates and moves/],
    ['point,height\n100060,1\n', 1, /Name the columns/],
  ])('refuses %j, and names the line', async (text, line, message) => {
    const { at, run } = await pin(text);
    expect(run.status).toBe(2);
    expect(run.error).toMatchObject({ file: at('t.csv'), line });
    expect(run.error.message).toMatch(message);
  });

  test('never replaces the targets, and asks for something to move', async () => {
    const at = folderWith({ 'car.k': deck, 't.csv': 'node,dz\n100060,1\n' });
    for (const output of ['-o t.csv', '-o out.k --journal t.csv']) {
      const { error } = await runIn(at, `pin car.k --targets t.csv ${output}`);
      expect(error.message).toMatch(/replace the targets/);
    }
    expect((await runIn(at, 'pin car.k -o out.k')).error.message).toMatch(/Say what to move/);
  });
});
