// The faults as CSV: a row for each penetrating node, pair of edges or pair of crossing elements.
import type { FaultGroup } from '../contact/fault-group.ts';
import type { FaultIndex } from '../contact/fault-index.ts';
import type { PointPenetration } from '../contact/fault.ts';
import { distinctPenetrations } from '../contact/penetrations.ts';
import { rounded } from '../feedback/number-text.ts';
import { contactCardsOf } from '../femesh/contacts/deck-contacts.ts';
import { cornersOfFace, elementIdOf } from '../femesh/faces.ts';

const HEAD = [
  ...['contact', 'kind', 'secondary_nodes', 'main_nodes', 'secondary_element', 'main_element'],
  ...['secondary_part', 'secondary_part_name', 'main_part', 'main_part_name'],
  ...['x', 'y', 'z', 'depth', 'gap'],
];

interface Row extends PointPenetration {
  kind: 'crossing' | 'penetration' | 'node' | 'edge';
}

/** Lengths are in the deck's unit. The all-parts rule has no contact id, and lists pairs of elements. */
export function faultList(index: FaultIndex, groups = index.worstFirst()): string {
  const { model, faces } = index.finder.mesh;
  const ids = (nodes: number[]): string => nodes.map((node) => model.nodeIds[node]).join(' ');
  const lines = [HEAD.join()];
  for (const contact of new Set(groups.map((group) => group.contact))) {
    for (const row of rowsOf(
      index,
      groups.filter((group) => group.contact === contact),
    )) {
      const parts = row.faces.map((face) => model.parts[faces.parts[face]]);
      const cells = [
        contact < 0 ? '' : contactCardsOf(model)[contact].id,
        row.kind,
        ids(row.secondary),
        ids(row.main),
        ...row.faces.map((face) => elementIdOf(model, faces, face) || ''),
        ...parts.flatMap(({ id, name }) => [id, textCell(name)]),
        ...[...row.at, row.depth, row.gap].map((value) => rounded(value, 10)),
      ];
      lines.push(cells.join());
    }
  }
  const text = `${lines.join('\r\n')}\r\n`;
  // Without the byte-order mark, a spreadsheet reads such names in its own code page.
  return /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text;
}

/** Of one contact. */
function rowsOf({ finder }: FaultIndex, groups: FaultGroup[]): Row[] {
  const cornersOf = (face: number): number[] => [
    ...new Set(cornersOfFace(finder.mesh.faces, face)),
  ];
  const pairs = new Map<number, Row>();
  for (const group of groups) {
    for (const fault of group.faults) {
      const { a, b, lines, gap, at } = fault;
      if (!lines && fault.points) continue;
      const kind = lines ? 'crossing' : 'penetration';
      // A crossing has no depth of its own: that of its group says how far the parts must move.
      const depth = lines ? group.depth : fault.depth;
      const known = pairs.get(finder.elementsKey(fault));
      if (known && (known.kind === 'crossing' || (!lines && known.depth >= depth))) continue;
      const row: Row = {
        kind,
        secondary: cornersOf(a),
        main: cornersOf(b),
        faces: [a, b],
        depth,
        gap,
        at,
      };
      pairs.set(finder.elementsKey(fault), row);
    }
  }
  const { nodes, edges } = distinctPenetrations(groups);
  return [
    ...pairs.values(),
    ...nodes.map((point): Row => ({ ...point, kind: 'node' })),
    ...edges.map((point): Row => ({ ...point, kind: 'edge' })),
  ];
}

/** What a spreadsheet could take for a formula, a number, a date or a truth value. */
const NOT_TEXT =
  /^\P{L}|^(true|false)$|^(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*[\s./-]*\d+$/iu;

function textCell(text: string): string {
  // Where a spreadsheet splits at semicolons or tabs, what follows one starts a cell too.
  const safe = (NOT_TEXT.test(text) ? `'${text}` : text).replace(/([;\t]\s*"*)(?=[=+@-])/g, "$1'");
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
