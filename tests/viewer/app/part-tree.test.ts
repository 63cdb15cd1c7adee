import { expect, test } from 'vitest';
import { treeRows } from '../../../src/viewer/app/part-tree.ts';
import { fileTreeOf } from '../../../src/viewer/worker/files/file-tree.ts';
import { readFiles } from '../../support/decks.ts';
import { includeDeck } from '../../support/include-deck.ts';
import { plate, sheetDeck } from '../../support/sheets.ts';

async function listed(files, search = '', opened = {}) {
  const { model } = await readFiles(files);
  const options = { search, opened: new Map(Object.entries(opened)) };
  return treeRows(fileTreeOf(model), model.parts, options).map(
    ({ level, part, file }) => '-'.repeat(level) + (part?.id ?? file.name),
  );
}

test('files nest as they include each other, and one without mesh is left out', async () => {
  expect((await listed(includeDeck())).join(' ')).toBe(
    'sled.k -seat.k --2 -dummy.k --foot.k ---4 --3 -1',
  );
  expect((await listed(includeDeck(), '', { 'file dummy.k': false })).join(' ')).toBe(
    'sled.k -seat.k --2 -dummy.k -1',
  );
});

test('a search keeps the files above a part, and all of a file that it names', async () => {
  expect((await listed(includeDeck(), 'sheet 4')).join(' ')).toBe('sled.k -dummy.k --foot.k ---4');
  expect((await listed(includeDeck(), 'seat')).join(' ')).toBe('sled.k -seat.k --2');
  expect(await listed(includeDeck(), 'door')).toEqual([]);
});

test('a deck whose mesh is in one file is flat', async () => {
  const main = sheetDeck([plate(9, 1, 0), plate(9, 1, 5)], '*INCLUDE\nsets.k\n');
  expect(await listed({ 'a.k': main, 'sets.k': includeDeck()['sets.k'] })).toEqual(['1', '2']);
});

test('files of nodes only, files that only include, and parts in two files are listed', async () => {
  const files = {
    'a.k': sheetDeck([plate(9, 1, 0)], '*INCLUDE\nlist.k\n'),
    'list.k': '*INCLUDE\nnodes.k\n*INCLUDE\nmore.k\n',
    'nodes.k': '*NODE\n1,20,0,0\n',
    'more.k': '*ELEMENT_SHELL\n1,1,1,100001,100003,100003\n',
  };
  expect((await listed(files)).join(' ')).toBe('a.k -list.k --nodes.k --more.k ---1 -1');
});
