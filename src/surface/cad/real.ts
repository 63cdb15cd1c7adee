import { MILLIMETRES_PER, type UnitName } from '../../femesh/units.ts';

/** A number as STEP and IGES spell a real: always with a point, and with a capital E. */
export function real(value: number): string {
  const [digits, ...exponent] = String(value).split('e');
  return [digits.includes('.') ? digits : `${digits}.`, ...exponent].join('E');
}

/** Spells lengths to a millionth of a millimetre or finer, which halves the size of a file. */
export function lengthSpelling(unit: UnitName): (length: number) => string {
  const steps = 10 ** Math.ceil(Math.log10(1e6 * MILLIMETRES_PER[unit]));
  return (length) => real(Math.round(length * steps) / steps);
}
