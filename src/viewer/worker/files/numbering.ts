import type { Model } from '../../../femesh/model.ts';

/** Those of the 32-bit FNV-1a hash, which takes a whole id here in place of a byte. */
const [OFFSET_BASIS, PRIME] = [0x811c9dc5, 0x01000193];

/**
 * A fingerprint of the ids of a model's nodes and parts, which no edit changes. It is stored in
 * browsers, so it must stay as it is between releases.
 */
export function numberingOf({ nodeIds, parts }: Model): string {
  const lists = [nodeIds, Float64Array.from(parts, ({ id }) => id).sort()];
  return lists.map((ids) => `${ids.length}-${hashOf(ids).toString(16)}`).join('-');
}

function hashOf(ids: Float64Array): number {
  let hash = OFFSET_BASIS;
  for (let k = 0; k < ids.length; k++) hash = Math.imul(hash ^ ids[k], PRIME);
  return hash >>> 0;
}
