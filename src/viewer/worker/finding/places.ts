// Finds the nodes, elements and parts that a text names.
import type { Instance } from '../../../femesh/deck/deck.ts';
import type { IndexedDeck } from '../../../femesh/indexed-deck.ts';
import { elementLists, NO_PART, type Elements, type Model } from '../../../femesh/model.ts';
import { boxOfPoints, centreOf, type Box } from '../../../geometry/box.ts';
import { IndexSet } from '../../../geometry/index-set.ts';
import { parseIds, type WantedId } from './id-query.ts';

/** A node, an element or a part. */
export interface Place {
  /** Such as "Shell 77". No other place has the same. */
  title: string;
  /** The indices of the nodes in whose middle its label stands. */
  nodes: number[];
  /** The indices of two nodes for each edge of an element. */
  edges: number[];
  partIds: number[];
  isPart?: true;
  box: Box;
}

export interface Found {
  /** For each id that was found, all that it may mean: nodes, then elements, then parts. */
  places: Place[][];
  /** Those that the deck lacks, in words. */
  missing: string[];
  /** How many ids were left out, as there are too many. */
  skipped: number;
}

/** More labels would hide the model, and each id takes a pass over the elements. */
export const MAX_PLACES = 100;

const LINE = [0, 1];
const QUAD = [0, 1, 1, 2, 2, 3, 3, 0];
const HEXAHEDRON = [...QUAD, ...QUAD.map((corner) => corner + 4), 0, 4, 1, 5, 2, 6, 3, 7];
const ELEMENT_KINDS = [
  { kind: 'shell', name: 'Shell', list: 'shells', edges: QUAD },
  { kind: 'solid', name: 'Solid', list: 'solids', edges: HEXAHEDRON },
  { kind: 'beam', name: 'Beam', list: 'beams', edges: LINE },
  { kind: 'spring', name: 'Spring', list: 'springs', edges: LINE },
  { kind: 'weld', name: 'Weld', list: 'welds', edges: LINE },
  { kind: 'point', name: 'Element', list: 'points', edges: [] },
] as const;

export function findPlaces(bench: IndexedDeck, text: string): Found {
  const { instances = [], model } = bench.deck;
  const names = instances.map(({ name }) => name).filter(Boolean);
  const query = parseIds(text, names);
  const found: Found = {
    places: [],
    missing: [],
    skipped: Math.max(query.ids.length - MAX_PLACES, 0),
  };
  for (const wanted of query.ids.slice(0, MAX_PLACES)) {
    const places = placesOf(bench, wanted);
    const { kind = 'node, element or part', id, instance } = wanted;
    if (places.length > 0) found.places.push(places.slice(0, MAX_PLACES));
    else found.missing.push(`${kind} ${id}${instance ? ` of ${instance}` : ''}`);
  }
  for (const name of query.ids.length === 0 ? query.instances : []) {
    const own = [...model.parts.keys()].filter((k) => model.parts[k].name.startsWith(`${name}.`));
    found.places.push(...own.flatMap((part) => partPlace(model, part)).map((place) => [place]));
  }
  return found;
}

function placesOf(bench: IndexedDeck, wanted: WantedId): Place[] {
  const { model } = bench.deck;
  const { kind, id, instance } = wanted;
  const places: Place[] = [];
  if (!kind || kind === 'node') places.push(...nodePlaces(bench, wanted));
  if (kind !== 'node' && kind !== 'part') places.push(...elementPlaces(bench, wanted));
  const part = model.parts.findIndex((each) => each.id === id);
  if (part >= 0 && (kind === 'part' || (!kind && !instance)))
    places.push(...partPlace(model, part));
  return places;
}

/** The model's ids that a number may mean. Instances that share ids are kept apart by offsets. */
function idsMeant({ deck: { instances = [] } }: IndexedDeck, { id, instance }: WantedId): number[] {
  const offsets = instances
    .filter(({ name }) => !instance || name === instance)
    .map(({ idOffset }) => idOffset);
  return [...new Set(instance ? offsets : [0, ...offsets])].map((offset) => id + offset);
}

/** Gives no title if what was found only happens to have the id that was tried. */
function titleOf(
  { deck }: IndexedDeck,
  wanted: WantedId,
  name: string,
  id: number,
  holds: (instance: Instance) => boolean,
): string | undefined {
  const owner = deck.instances?.find(holds);
  const ownId = id - (owner?.idOffset ?? 0);
  const isMeant = wanted.instance
    ? owner?.name === wanted.instance
    : ownId === wanted.id || id === wanted.id;
  return isMeant ? `${name} ${ownId}${owner?.name ? ` of ${owner.name}` : ''}` : undefined;
}

function nodePlaces(bench: IndexedDeck, wanted: WantedId): Place[] {
  const { mesh } = bench;
  return idsMeant(bench, wanted).flatMap((id) => {
    const node = mesh.nodeWithId(id);
    const holds = ({ firstNode, nodeCount }: Instance): boolean =>
      node >= firstNode && node < firstNode + nodeCount;
    const title = node >= 0 && titleOf(bench, wanted, 'Node', id, holds);
    return title ? placeAt(mesh.model, title, [node], mesh.membership.partsOf(node)) : [];
  });
}

/** Solvers differ in what they call a beam or a shell, so another kind serves if that one lacks the id. */
function elementPlaces(bench: IndexedDeck, wanted: WantedId): Place[] {
  const { model } = bench.deck;
  const ids = idsMeant(bench, wanted);
  const found = ELEMENT_KINDS.map(({ name, list, edges }) =>
    ids.flatMap((id) => {
      const element = model[list].ids.indexOf(id);
      if (element < 0) return [];
      const corners = nodesOfElement(model[list], element);
      const holds = ({ elementIds, idOffset }: Instance): boolean =>
        elementIds.indexOf(id - idOffset) >= 0;
      const title = titleOf(bench, wanted, name, id, holds);
      if (!title) return [];
      const part = model[list].parts[element];
      const place = placeAt(model, title, [...new Set(corners)], part === NO_PART ? [] : [part]);
      return { ...place, edges: edges.map((corner) => corners[corner]) };
    }),
  );
  const named = found[ELEMENT_KINDS.findIndex(({ kind }) => kind === wanted.kind)] ?? [];
  return named.length > 0 ? named : found.flat();
}

const nodesOfElement = ({ nodes, nodesEach }: Elements, element: number): number[] => [
  ...nodes.subarray(nodesEach * element, nodesEach * (element + 1)),
];

function placeAt(model: Model, title: string, nodes: number[], parts: number[]): Place {
  const partIds = parts.map((part) => model.parts[part].id);
  const box = boxOfPoints(model.positions, Int32Array.from(nodes));
  return { title, nodes, edges: [], partIds, box };
}

/** Its label stands at the node nearest its middle. A part without elements is nowhere. */
function partPlace(model: Model, part: number): Place[] {
  const { positions, nodeIds } = model;
  const own = new IndexSet(nodeIds.length);
  for (const { count, nodes, nodesEach, parts } of elementLists(model)) {
    for (let element = 0; element < count; element++) {
      if (parts[element] !== part) continue;
      for (let k = 0; k < nodesEach; k++) own.add(nodes[nodesEach * element + k]);
    }
  }
  const nodes = own.take();
  if (nodes.length === 0) return [];
  const box = boxOfPoints(positions, nodes);
  const [x, y, z] = centreOf(box);
  const away = (node: number): number =>
    (positions[3 * node] - x) ** 2 +
    (positions[3 * node + 1] - y) ** 2 +
    (positions[3 * node + 2] - z) ** 2;
  const middle = nodes.reduce((best, node) => (away(node) < away(best) ? node : best));
  const { id, name } = model.parts[part];
  return [{ ...placeAt(model, `Part ${id} ${name}`.trim(), [middle], [part]), box, isPart: true }];
}
