// Reads the ids out of what a user types, or pastes from a solver's message.

export type ElementKind = 'shell' | 'solid' | 'beam' | 'spring';
export type IdKind = ElementKind | 'node' | 'element' | 'part';

export interface WantedId {
  /** Absent for a bare number. */
  kind?: IdKind;
  id: number;
  /** The Abaqus instance whose own numbering it is in. */
  instance?: string;
}

export interface IdQuery {
  ids: WantedId[];
  /** Every instance that the text names. */
  instances: string[];
}

const KIND_WORDS: [IdKind, RegExp][] = [
  ['node', /^(n|nid|nodeid|nod|nodes?|grids?|g|segments?)$/],
  ['part', /^(p|pid|partid|parts?|propert(y|ies)|pshell|psolid|pcomp)$/],
  ['element', /^(e|eid|el|elems?|elements?|elementid|welds?|spotwelds?|cweld)$/],
  ['shell', /^(shells?|sh3n|sh4n|quads?|trias?|membranes?|cquad[48r]?|ctria[36r])$/],
  ['solid', /^(solids?|bricks?|hexas?|tetras?|tetra(4|10)|pentas?|tshells?|c(hexa|penta|tetra))$/],
  ['beam', /^(beams?|bars?|truss(es)?|rods?|c(bar|beam|rod))$/],
  ['spring', /^(springs?|discrete|seatbelts?|cbush|celas[12])$/],
];
/** They may stand between a kind and its first id. */
const FILLER = /^(ids?|no|nr|num|numbers?|labels?|with|user|is|are|=)$/;
/** They may stand between its ids. Any other word ends the list. */
const CONJUNCTION = /^(and|or)$/;

/** A real number, an integer, or a word; the last with what shows that a value follows it. */
const TOKEN =
  /(?<real>\d*\.\d+(?:[ed][+-]?\d+)?|\d+\.?[ed][+-]?\d+)|(?<integer>\d+)|(?<word>=|\p{L}[\p{L}\d]*)(?=(?<assigns>\s*[=:])|)/uy;
const NAME_CHARACTER = /[\p{L}\d]/u;

type Token =
  { id: number } | { kind: IdKind } | { instance: string; leads: boolean } | { word: string };

const kindOf = (word: string): IdKind | undefined =>
  KIND_WORDS.find(([, pattern]) => pattern.test(word))?.[0];

/**
 * A message is full of other numbers: of the warning, the cycle, the contact. So bare numbers count
 * only in a text that names no node, element or part.
 */
export function parseIds(text: string, instanceNames: readonly string[] = []): IdQuery {
  const ids: WantedId[] = [];
  const instances = new Set<string>();
  let kind: IdKind | undefined;
  /** The ids since the last instance, which a name after them may still claim. */
  let unclaimed: WantedId[] = [];
  let instance: string | undefined;
  let previous: Token | undefined;
  for (const token of tokensOf(text.toLowerCase(), instanceNames)) {
    if ('id' in token) {
      const wanted = { kind, id: token.id, instance };
      ids.push(wanted);
      if (previous && 'instance' in previous && previous.leads) instance = undefined;
      else if (kind && !instance) unclaimed.push(wanted);
    } else if ('instance' in token) {
      instances.add(token.instance);
      // "node 5 instance A" looks back; "A.5" and "instance A, node 5" look ahead.
      const looksBack = !token.leads && unclaimed.length > 0;
      if (looksBack) for (const wanted of unclaimed) wanted.instance = token.instance;
      instance = looksBack ? undefined : token.instance;
      unclaimed = [];
    } else if ('kind' in token) {
      // "shell element 7" is a shell.
      const narrows = previous && 'kind' in previous && token.kind === 'element';
      if (!narrows || kind === 'node' || kind === 'part') kind = token.kind;
    } else if (previous && 'kind' in previous && FILLER.test(token.word)) continue;
    else kind = undefined;
    previous = token;
  }
  const named = ids.filter((wanted) => wanted.kind ?? wanted.instance);
  const distinct = new Map(
    (named.length > 0 ? named : ids).map((wanted) => [Object.values(wanted).join(), wanted]),
  );
  return { ids: [...distinct.values()], instances: [...instances] };
}

function* tokensOf(text: string, instanceNames: readonly string[]): Generator<Token> {
  // One name may begin with another, so the longest is tried first.
  const names = instanceNames
    .map((name) => ({ name, lower: name.toLowerCase() }))
    .filter(({ lower }) => /\D/.test(lower) && text.includes(lower))
    .sort((a, b) => b.lower.length - a.lower.length);
  for (let at = 0; at < text.length;) {
    const named = names.find(
      ({ lower }) =>
        text.startsWith(lower, at) && !NAME_CHARACTER.test(text.charAt(at + lower.length)),
    );
    if (named) {
      at += named.lower.length;
      const leads = /^"?\.\d/.exec(text.slice(at, at + 3));
      if (leads) at += leads[0].length - 1;
      yield { instance: named.name, leads: !!leads };
      continue;
    }
    // "number of nodes: 7" names no node.
    const count = /^number of \p{L}+/u.exec(text.slice(at, at + 24));
    TOKEN.lastIndex = at;
    // The dot of "no.5" or "node.5" is no decimal point.
    const match = text[at] === '.' && /\p{L}/u.test(text.charAt(at - 1)) ? null : TOKEN.exec(text);
    at += (count ?? match)?.[0].length ?? 1;
    const { real, integer, word, assigns } = match?.groups ?? {};
    if (count || real) yield { word: '' };
    else if (integer) yield { id: Number(integer) };
    else if (word) yield* tokensOfWord(word, !!assigns);
  }
}

function tokensOfWord(word: string, assigns: boolean): Token[] {
  const kind = kindOf(word);
  if (kind) return [{ kind }];
  if (CONJUNCTION.test(word)) return [];
  const [, letters = '', digits] = /^(\p{L}+)(\d+)$/u.exec(word) ?? [];
  const prefixed = kindOf(letters);
  if (!prefixed) return [{ word }];
  // "N12" is node 12, but "N1=12" is the first node of some element.
  return assigns ? [{ kind: prefixed }] : [{ kind: prefixed }, { id: Number(digits) }];
}
