import { fromMillimetres, type UnitName } from '../../femesh/units.ts';
import { real } from './real.ts';

/** IGES has no decimetre. */
type IgesUnit = Exclude<UnitName, 'dm'>;

export type Parameter = string | number;

const UNITS: Record<IgesUnit, [flag: number, name: string]> = {
  in: [1, 'INCH'],
  mm: [2, 'MM'],
  ft: [4, 'FT'],
  m: [6, 'M'],
  um: [9, 'UM'],
  cm: [10, 'CM'],
};

const NAME_PROPERTY = 406;
const NAME_FORM = 15;

/** A string that fits on one record, in the printable ASCII that IGES allows. */
function hollerith(text: string): string {
  const plain = text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/gu, '_')
    .slice(0, 60);
  return plain ? `${plain.length}H${plain}` : '';
}

const fields = (values: Parameter[], width = 8): string =>
  values.map((value) => String(value).padStart(width)).join('');

/** The entities of an IGES 5.3 file, laid out in records of 80 columns. */
export class IgesFile {
  private readonly name: string;
  private readonly directory: string[] = [];
  private readonly parameters: string[] = [];

  constructor(name: string) {
    this.name = hollerith(name);
  }

  /** Adds an entity that is part of another, and gives the pointer to it. */
  add(type: number, form: number, parameters: Parameter[]): number {
    return this.entity(type, form, '00010000', parameters);
  }

  /** As `add`, for one that lies in the parameters of a surface. */
  addParametric(type: number, parameters: Parameter[]): number {
    return this.entity(type, 0, '00010500', parameters);
  }

  /** Adds an entity that stands alone, under the file's name. */
  addRoot(type: number, parameters: Parameter[]): void {
    const name = this.add(NAME_PROPERTY, NAME_FORM, [1, this.name]);
    this.entity(type, 0, '00000000', [...parameters, 0, 1, name]);
  }

  /** The whole file. No coordinate is larger than `maxCoordinate`. */
  text(unit: IgesUnit, maxCoordinate: number, accuracy: number): string {
    const sections = Object.entries({
      S: ['Fitted surface from Rubberhammer'],
      G: packed(this.globals(unit, maxCoordinate, accuracy), 72),
      D: this.directory,
      P: this.parameters,
    });
    const counts = sections.map(([letter, lines]) => letter + fields([lines.length], 7)).join('');
    const numbered = (letter: string, lines: string[]): string =>
      lines.map((line, at) => `${line.padEnd(72)}${letter}${fields([at + 1], 7)}\n`).join('');
    return sections.map((section) => numbered(...section)).join('') + numbered('T', [counts]);
  }

  private entity(type: number, form: number, status: string, parameters: Parameter[]): number {
    const pointer = this.directory.length + 1;
    const lines = packed([type, ...parameters], 64);
    this.directory.push(
      fields([type, this.parameters.length + 1, 0, 0, 0, 0, 0, 0, status]),
      fields([type, 0, 0, lines.length, form, '', '', '', 0]),
    );
    for (const line of lines) this.parameters.push(line.padEnd(64) + fields([pointer]));
    return pointer;
  }

  private globals(unit: IgesUnit, maxCoordinate: number, accuracy: number): Parameter[] {
    const [flag, unitName] = UNITS[unit];
    const system = hollerith('Rubberhammer');
    // A fixed date, so that the same shape gives the same bytes.
    const date = hollerith('20000101.000000');
    const delimiters = ['1H,', '1H;'];
    const numberSizes = [32, 38, 6, 308, 15];
    const scale = [real(1), flag, hollerith(unitName)];
    const lineWeights = [1, real(fromMillimetres(1, unit))];
    const resolution = real(Math.max(fromMillimetres(1e-5, unit), accuracy));
    const version = 11;
    return [
      ...[...delimiters, this.name, this.name, system, system, ...numberSizes, this.name],
      ...[
        ...scale,
        ...lineWeights,
        date,
        resolution,
        real(maxCoordinate),
        '',
        '',
        version,
        0,
        date,
      ],
    ];
  }
}

/** Parameters with their delimiters, as many to a line as fit whole. */
function packed(parameters: Parameter[], width: number): string[] {
  const lines = [''];
  parameters.forEach((parameter, at) => {
    const piece = `${parameter}${at === parameters.length - 1 ? ';' : ','}`;
    if (lines[lines.length - 1].length + piece.length > width) lines.push(piece);
    else lines[lines.length - 1] += piece;
  });
  return lines;
}
