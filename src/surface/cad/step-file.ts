import { MILLIMETRES_PER, fromMillimetres, type UnitName } from '../../femesh/units.ts';
import { real } from './real.ts';

const SI_PREFIXES = { um: '.MICRO.', mm: '.MILLI.', cm: '.CENTI.', dm: '.DECI.', m: '$' };
const IMPERIAL_NAMES = { in: 'INCH', ft: 'FOOT' };
const LINE_WIDTH = 100;

export const list = (items: (string | number)[]): string => `(${items.join(',')})`;

/**
 * A string of ISO 10303-21, which holds printable ASCII only. An apostrophe goes by its code, since
 * OpenCASCADE takes a doubled one before a comma for the string's end.
 */
export function quoted(text: string): string {
  const escaped = text.replaceAll('\\', '\\\\').replace(/[^ -~]|'/gu, (character) => {
    const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
    return code.length > 4
      ? `\\X4\\${code.padStart(8, '0')}\\X0\\`
      : `\\X2\\${code.padStart(4, '0')}\\X0\\`;
  });
  return `'${escaped}'`;
}

/** The entities of an AP214 file that holds one product. */
export class StepFile {
  private readonly records: string[] = [];

  /** Gives the reference to the new entity. */
  add(type: string, ...attributes: (string | number)[]): string {
    const reference = `#${this.records.length + 1}`;
    this.records.push(wrapped(`${reference}=${type}${list(attributes)};`));
    return reference;
  }

  /** Adds an entity whose own name is empty. */
  unnamed(type: string, ...attributes: (string | number)[]): string {
    return this.add(type, "''", ...attributes);
  }

  /** The whole file, with those items as the product's shape. */
  text(
    representation: string,
    items: string[],
    name: string,
    unit: UnitName,
    accuracy = 0,
  ): string {
    const context = this.context(unit, accuracy);
    const shape = this.add(representation, quoted(name), list(items), context);
    this.add('SHAPE_DEFINITION_REPRESENTATION', this.product(quoted(name)), shape);
    return [
      'ISO-10303-21;',
      'HEADER;',
      "FILE_DESCRIPTION(('Fitted surface'),'2;1');",
      // A fixed date, so that the same shape gives the same bytes.
      `FILE_NAME(${quoted(name)},'2000-01-01T00:00:00',(''),(''),'Rubberhammer','Rubberhammer','');`,
      "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));",
      'ENDSEC;',
      'DATA;',
      ...this.records,
      'ENDSEC;',
      'END-ISO-10303-21;\n',
    ].join('\n');
  }

  /** Adds an entity of several types at once. */
  complex(...parts: string[]): string {
    return this.add('', parts.join(' '));
  }

  private product(name: string): string {
    const application = this.add(
      'APPLICATION_CONTEXT',
      "'core data for automotive mechanical design processes'",
    );
    const protocol = ["'international standard'", "'automotive_design'", 2000, application];
    this.add('APPLICATION_PROTOCOL_DEFINITION', ...protocol);
    const discipline = this.unnamed('PRODUCT_CONTEXT', application, "'mechanical'");
    const product = this.add('PRODUCT', name, name, "''", list([discipline]));
    this.add('PRODUCT_RELATED_PRODUCT_CATEGORY', "'part'", '$', list([product]));
    const version = this.unnamed('PRODUCT_DEFINITION_FORMATION', "''", product);
    const stage = this.add(
      'PRODUCT_DEFINITION_CONTEXT',
      "'part definition'",
      application,
      "'design'",
    );
    const definition = this.add('PRODUCT_DEFINITION', "'design'", "''", version, stage);
    return this.unnamed('PRODUCT_DEFINITION_SHAPE', "''", definition);
  }

  private context(unit: UnitName, accuracy: number): string {
    const length = this.lengthUnit(unit);
    const angle = this.complex('NAMED_UNIT(*)', 'PLANE_ANGLE_UNIT()', 'SI_UNIT($,.RADIAN.)');
    const solidAngle = this.complex(
      'NAMED_UNIT(*)',
      'SI_UNIT($,.STERADIAN.)',
      'SOLID_ANGLE_UNIT()',
    );
    const uncertainty = this.add(
      'UNCERTAINTY_MEASURE_WITH_UNIT',
      `LENGTH_MEASURE(${real(Math.max(fromMillimetres(1e-5, unit), accuracy))})`,
      length,
      "'distance_accuracy_value'",
      "''",
    );
    return this.complex(
      'GEOMETRIC_REPRESENTATION_CONTEXT(3)',
      `GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((${uncertainty}))`,
      `GLOBAL_UNIT_ASSIGNED_CONTEXT(${list([length, angle, solidAngle])})`,
      "REPRESENTATION_CONTEXT('','3D')",
    );
  }

  private lengthUnit(unit: UnitName): string {
    if (unit !== 'in' && unit !== 'ft') {
      return this.complex(
        'LENGTH_UNIT()',
        'NAMED_UNIT(*)',
        `SI_UNIT(${SI_PREFIXES[unit]},.METRE.)`,
      );
    }
    const measure = `LENGTH_MEASURE(${real(MILLIMETRES_PER[unit])})`;
    const size = this.add('LENGTH_MEASURE_WITH_UNIT', measure, this.lengthUnit('mm'));
    const dimensions = this.add('DIMENSIONAL_EXPONENTS', ...[1, 0, 0, 0, 0, 0, 0].map(real));
    return this.complex(
      `CONVERSION_BASED_UNIT('${IMPERIAL_NAMES[unit]}',${size})`,
      'LENGTH_UNIT()',
      `NAMED_UNIT(${dimensions})`,
    );
  }
}

/** Breaks a long record after commas, though never within a string. */
function wrapped(record: string): string {
  if (record.length <= LINE_WIDTH) return record;
  const lines = [''];
  for (const [piece] of record.matchAll(/(?:'[^']*'|[^,'])*(?:,|$)/g)) {
    if (lines[lines.length - 1].length + piece.length > LINE_WIDTH) lines.push(piece);
    else lines[lines.length - 1] += piece;
  }
  return lines.filter((line) => line !== '').join('\n');
}
