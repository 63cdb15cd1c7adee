import type { Vec3 } from '../../geometry/vector.ts';

/** Muted colours that differ in lightness too. Red is left for faults. */
const PART_COLOURS = [
  '#8fb4d9',
  '#d9b38c',
  '#7fbf9f',
  '#b39ddb',
  '#d6d08a',
  '#6fa8b8',
  '#c9a0b4',
  '#a3b86c',
  '#9aa5c9',
  '#e0c9a6',
  '#86c9c4',
  '#b8a48f',
];

export const partColour = (index: number): string => PART_COLOURS[index % PART_COLOURS.length];

/** Even stops of viridis (van der Walt and Smith, CC0), which colour-blind eyes read too. */
export const COLOUR_MAP = ['#440154', '#414487', '#2a788e', '#22a884', '#7ad151', '#fde725'];

/** For neither side of a contact, the secondary, the main and both. The last three are Okabe and Ito's. */
export const SIDE_COLOURS = ['#b8bdc4', '#e69f00', '#56b4e9', '#009e73'];

/** Red, green and blue from 0 to 1, of `#rrggbb`. */
export function rgbOf(hex: string): Vec3 {
  return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255) as Vec3;
}

/** The colours of what is drawn over the model. A dark rim keeps a light mark visible on any part. */
export const OVERLAY_COLOURS = {
  rim: '#14171c',
  plain: '#ffffff',
  active: '#ffb340',
  held: '#7fb2f5',
  scenery: '#8d97a6',
};

/** Red and yellow differ in lightness, and lines and dots in shape, for those who see no red. */
export const FAULT_COLOURS = { crossing: '#f5222d', penetration: '#ffe14d', gap: '#3da5ff' };

/** Halfway to white. */
export function lightened(hex: string): string {
  const digits = rgbOf(hex).map((channel) => Math.round(127.5 * (1 + channel)).toString(16));
  return `#${digits.join('')}`;
}
