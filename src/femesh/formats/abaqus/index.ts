import { DeckBuilder } from '../../deck/deck-builder.ts';
import type { Deck } from '../../deck/deck.ts';
import type { IncludeTree } from '../../deck/include-tree.ts';
import type { Format } from '../format.ts';
import { assemble } from './assembly.ts';
import { noteConditions } from './conditions.ts';
import { readFasteners, readNodeTies, readRigidBodies } from './connections.ts';
import { noteContacts } from './contacts/cards.ts';
import type { ReadContext } from './context.ts';
import { DataLines } from './data-lines.ts';
import { readGravity } from './gravity.ts';
import { readMaterials } from './materials.ts';
import { AbaqusMesh } from './mesh.ts';
import { outline } from './outline.ts';
import { Parameters } from './parameters.ts';
import { addParts } from './parts.ts';
import { readSections } from './sections.ts';
import { warnUnsupported } from './unsupported.ts';

const OWN_KEYWORD =
  /^[ \t]*\*(HEADING[ \t]*$|(NODE|ELEMENT|NSET|ELSET|PART|INCLUDE|MATERIAL|[A-Z ]+SECTION)[ \t]*,\s*[A-Z][A-Z ]*=)/im;
// LS-DYNA has a bare *NODE too, but not these comments.
const BARE_NODE = /^[ \t]*\*NODE[ \t,]*$/im;
const COMMENT = /^\*\*/m;
const LSDYNA_MARKER = /^\*(KEYWORD|[A-Z]+_)/im;

export const abaqus: Format = {
  name: 'abaqus',
  title: 'Abaqus and CalculiX',
  extensions: ['inp'],
  recognises: (head) =>
    OWN_KEYWORD.test(head) ||
    (BARE_NODE.test(head) && COMMENT.test(head) && !LSDYNA_MARKER.test(head)),
  read,
};

async function read(tree: IncludeTree): Promise<Deck> {
  const builder = new DeckBuilder(tree);
  const parameters = new Parameters(tree.warnings);
  const context: ReadContext = { builder, linesOf: (block) => new DataLines(block, parameters) };
  const blocks = await outline(tree, parameters);
  const scopes = assemble(context, blocks);
  warnUnsupported(context, blocks);

  const mesh = new AbaqusMesh(context, scopes);
  addParts(builder, mesh.elements, readSections(context, mesh), readFasteners(context, mesh));
  readRigidBodies(context, mesh);
  readNodeTies(context, mesh);
  noteContacts(context, mesh, blocks);
  mesh.nodeSets.all.forEach(({ name, pieces }, index) => {
    const nodeIds = mesh.idsOf(mesh.nodeSets.collect(pieces));
    builder.nodeSets.push({ id: index + 1, name, nodeIds });
  });
  for (const block of blocks.filter(({ keyword }) => keyword === 'DENSITY')) {
    const lines = context.linesOf(block);
    const density = lines.next() ? lines.numberOrName() : 0;
    if (density > 0) builder.densities.push(density);
  }
  readGravity(context, blocks);
  noteConditions(context, mesh);
  builder.materials.push(() => readMaterials(context, scopes, blocks));
  builder.contactUsesOffsets = true;
  // `addParts` has warned of unknown thickness, except for the element types that need none.
  const deck = builder.finish('abaqus', false);
  if (scopes.length > 1) {
    deck.instances = scopes.map(({ name, idOffset, firstNode, nodeCount, elementIds }) => ({
      name,
      idOffset,
      firstNode,
      nodeCount,
      elementIds,
    }));
  }
  return deck;
}
