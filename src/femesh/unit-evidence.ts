// Which unit of length a deck is in. Each kind of evidence gives each unit a cost: about the
// squared number of standard deviations by which the deck would be unusual in that unit.
import { boxAround, diagonalOf } from '../geometry/box.ts';
import type { Material } from './materials.ts';
import type { Model } from './model.ts';
import { MILLIMETRES_PER, type LengthUnit, type UnitName } from './units.ts';

export interface UnitEvidence {
  declared: UnitName | undefined;
  /** Those of the parts. */
  materials: (Material | undefined)[];
  /** Of all the deck's materials. They count where no part's material is known. */
  densities: readonly number[];
  /** Of body loads. One that is the Earth's gravity in some unit speaks for it. */
  accelerations: readonly number[];
}

interface Candidate {
  name: UnitName;
  /** How rare it is in crash decks. */
  rarity: number;
  /** Steel's density and Young's modulus in the systems built on it, and how rare each is. */
  steel: [density: number, modulus: number, rarity: number][];
  gravity: number[];
}

const CANDIDATES: Candidate[] = [
  {
    name: 'mm',
    rarity: 0,
    steel: [
      [7.85e-9, 2.1e5, 0], // t, s
      [7.85e-6, 210, 0], // kg, ms
      [7.85e-3, 2.1e5, 0], // g, ms
      [7.85e-6, 2.1e8, 0], // kg, s
      [7.85e-6, 2.1e5, 1], // kg and MPa, as in static decks
      [8e-10, 2.1e4, 2], // kgf, s
    ],
    gravity: [9810, 9.81e-3],
  },
  {
    name: 'm',
    rarity: 1,
    steel: [
      [7850, 2.1e11, 0], // kg, s
      [7.85, 2.1e8, 2], // t, s
    ],
    gravity: [9.81],
  },
  {
    name: 'in',
    rarity: 3,
    steel: [
      [7.34e-4, 3e7, 0], // lbf, s
      [0.283, 3e7, 0], // densities by weight
    ],
    gravity: [386.1],
  },
  {
    name: 'cm',
    rarity: 5,
    steel: [
      [7.85, 2.1, 0], // g, µs
      [7.85, 2.1e6, 0], // g, ms
      [7.85, 2.1e12, 0], // g, s
    ],
    gravity: [981, 9.81e-4, 9.81e-10],
  },
  { name: 'ft', rarity: 7, steel: [[15.2, 4.3e9, 0]], gravity: [32.17] },
];

/** Density and modulus as shares of steel's, and rarity. */
const MATERIALS = [
  [1, 1, 0],
  [0.345, 0.333, 0], // aluminium, glass
  [0.57, 0.53, 0.5], // titanium
  [1.13, 0.57, 1], // copper
  [0.21, 0.3, 1], // magnesium, composites
  [0.3, 0.14, 1], // concrete
  [0.14, 0.012, 2], // plastics
];

// Foams, scaled masses and dummy values fit no system, so what a misfit costs is bounded.
const MISFIT = { material: 14, density: 9, modulus: 6, gravity: 8 };
/** A lead in cost that makes one unit about seven times as likely as another. */
const CLEAR_LEAD = 4;

const DEPENDS =
  'The default tolerance, other default lengths, placeholders and the unit of exported CAD depend on it. ' +
  'Name the unit with the "units" option (--units on the command line).';

/** In a sentence, "in" would read as a preposition. */
const inWords = (unit: UnitName): string => (unit === 'in' ? 'the inch' : unit);

/** The declared unit, or else the most plausible one; and why it is a guess, if it is. */
export function judgeUnit(
  model: Model,
  { declared, materials, densities, accelerations }: UnitEvidence,
): { unit: LengthUnit; guess: string | undefined } {
  const known = structural(materials.filter((material) => material !== undefined));
  const density = quantile(densities, 0.75);
  if (known.length === 0 && density > 0)
    known.push({ density, youngsModulus: undefined, poissonsRatio: undefined });
  const thicknesses = model.parts.map((part) => part.thickness);
  const thickness = quantile(thicknesses, 0.5);
  const size = diagonalOf(boxAround(model.positions));
  const kinds = Object.entries({
    materials: CANDIDATES.map((each) => costOfMaterials(each, known)),
    gravity: CANDIDATES.map((each) => costOfGravity(each, accelerations)),
    dimensions: CANDIDATES.map((each) => costOfDimensions(each, thickness, size, known.length > 0)),
  });
  const totals = CANDIDATES.map(({ rarity }, at) =>
    kinds.reduce((sum, [, costs]) => sum + costs[at], rarity),
  );
  const [best, second] = ranked(totals);
  const name = declared ?? CANDIDATES[best].name;
  const chosen = CANDIDATES.findIndex((each) => each.name === name);
  const unit: LengthUnit = { name, source: declared ? 'deck' : 'inferred' };
  const [physical, dimensions] = [kinds.slice(0, 2), kinds[2]];
  const objections = (among: typeof kinds): string[] =>
    among.flatMap(([kind, costs]) => {
      const [favoured] = ranked(costs.map((cost, at) => cost + CANDIDATES[at].rarity));
      const objects = costs[chosen] - costs[favoured] >= CLEAR_LEAD;
      return objects ? `its ${kind} would suit ${inWords(CANDIDATES[favoured].name)}` : [];
    });

  if (declared) {
    const against = objections(kinds);
    // A very large or small structure alone is no reason to doubt the deck's word.
    const hasPhysics = known.length > 0 || accelerations.length > 0;
    const isDoubted =
      hasPhysics && against.length > 0 && totals[chosen] - totals[best] > CLEAR_LEAD;
    const guess = `The deck says that its unit is ${inWords(name)}, but ${against.join(' and ')}. ${DEPENDS}`;
    return { unit, guess: isDoubted ? guess : undefined };
  }
  const isClose = totals[second] - totals[best] < CLEAR_LEAD;
  const against = objections(isClose ? [...physical, dimensions] : physical);
  const isBacked = physical.some(([, costs]) => Math.max(...costs) - costs[best] >= CLEAR_LEAD);
  const cause =
    against.length > 0
      ? against.join(' and ')
      : isClose
        ? `${inWords(CANDIDATES[second].name)} fits almost as well`
        : !isBacked && 'only its dimensions speak for it';
  if (!cause) return { unit, guess: undefined };
  return { unit, guess: `The deck's unit, ${inWords(name)}, is a guess: ${cause}. ${DEPENDS}` };
}

/** Without the foams, fillers and dummies, which are far softer than the structure. */
function structural(materials: Material[]): Material[] {
  const moduli = materials.map(({ youngsModulus = 0 }) => youngsModulus);
  const least = quantile(moduli, 0.75) / 10;
  return materials.filter((_, at) => moduli[at] >= least);
}

/** Halfway between the best fit and the mean: one true metal says more than many dummies. */
function costOfMaterials({ steel }: Candidate, materials: Material[]): number {
  if (materials.length === 0) return 0;
  let [min, sum] = [Infinity, 0];
  for (const { density = 0, youngsModulus = 0 } of materials) {
    let cost = !density ? MISFIT.modulus : youngsModulus ? MISFIT.material : MISFIT.density;
    for (const system of steel) {
      for (const kind of MATERIALS) {
        const ofDensity = deviation(density, system[0] * kind[0], 0.25);
        const ofModulus = deviation(youngsModulus, system[1] * kind[1], 0.25);
        cost = Math.min(
          cost,
          system[2] + kind[2] + ofDensity + Math.min(ofModulus, MISFIT.modulus),
        );
      }
    }
    min = Math.min(min, cost);
    sum += cost;
  }
  return (min + sum / materials.length) / 2;
}

function costOfGravity({ gravity }: Candidate, accelerations: readonly number[]): number {
  // From 9.8 to 10, as people round it.
  const isGravity = (value: number): boolean =>
    gravity.some((each) => Math.abs(Math.abs(value) / each - 1) < 0.025);
  return accelerations.some(isGravity) ? 0 : MISFIT.gravity;
}

/** Typical are sheets of 1.5 mm and a size of about a metre. */
function costOfDimensions(
  { name }: Candidate,
  thickness: number,
  size: number,
  hasMaterials: boolean,
): number {
  const [sheet, whole] = [thickness, size].map((length) => length * MILLIMETRES_PER[name]);
  const ofWhole = deviation(whole, 800, 0.8);
  // Hardly any whole model is smaller than a sheet is thick.
  const ofTiny = deviation(Math.min(whole, 2), 2, 0.3);
  if (whole < 800 || !hasMaterials) return deviation(sheet, 1.5, 0.45) + ofWhole + ofTiny;
  // Ships, aircraft and buildings are far larger and thicker, which must not outweigh their materials.
  return deviation(sheet, 1.5 * Math.max(1, whole / 3000), 0.45) + 3 * Math.log1p(ofWhole / 3);
}

/** The squared distance from the typical value, in standard deviations of `decades`; 0 if unknown. */
function deviation(value: number, typical: number, decades: number): number {
  return value > 0 ? (Math.log10(value / typical) / decades) ** 2 : 0;
}

const ranked = (costs: number[]): number[] => [...costs.keys()].sort((a, b) => costs[a] - costs[b]);

/** Of the positive values; 0 if there are none. */
function quantile(values: readonly number[], fraction: number): number {
  const sorted = values.filter((value) => value > 0).sort((a, b) => a - b);
  return sorted[Math.floor(sorted.length * fraction)] ?? 0;
}
