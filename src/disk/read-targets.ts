// The targets of pins, from a CSV file as a spreadsheet of any country saves it.
import { CsvError, parse, type Info } from 'csv-parse/sync';
import { InputError } from '../feedback/input-error.ts';
import { decode, encodingOf } from '../femesh/deck/encoding.ts';
import { MILLIMETRES_PER, UNIT_NAMES } from '../femesh/units.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { Pin } from '../hammer/operations/pins.ts';
import type { Workbench } from '../hammer/workbench.ts';
import { readJsonFile } from './read-json.ts';

interface Row {
  line: number;
  cells: string[];
}

interface Columns {
  node: number;
  /** For x, y and z: its column or -1, and what turns its numbers into the deck's unit. */
  axes: { column: number; factor: number }[];
  /** The numbers are displacements, and not coordinates. */
  areMoves: boolean;
}

const NODE = /^((node|grid)(s|id|no|number)?|n?id)$/;
const HEADINGS = 'Name the columns node,x,y,z for targets, or node,dx,dy,dz for moves.';

/** A node's empty cells hold it along those axes. */
export async function readTargets(
  path: string,
  workbench: Workbench,
): Promise<{ pins: Pin[]; warnings: string[] }> {
  const bytes = await readJsonFile(path, 'list of targets');
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 0x20)
    throw new InputError('This is a workbook. Save its sheet as CSV.', path);
  const rows = rowsOf(decode(bytes, encodingOf(bytes)), path);
  // A title may stand above the headings.
  const named = rows.findIndex(({ cells }) =>
    cells.some((cell) => NODE.test(headingOf(cell).name)),
  );
  const hasHeadings = named >= 0 || (rows.length > 0 && idOf(rows[0].cells[0]) === undefined);
  const headings = rows[Math.max(named, 0)];
  const body = hasHeadings ? rows.slice(rows.indexOf(headings) + 1) : rows;
  if (body.length === 0) throw new InputError(`There is no target here. ${HEADINGS}`, path);
  const columns = hasHeadings ? columnsOf(headings, workbench, path) : UNNAMED;
  const width = hasHeadings ? headings.cells.length : 4;
  const { decimalMark, doubtful } = decimalMarkOf(
    body.flatMap(({ cells }) => columns.axes.map(({ column }) => cells[column] ?? '')),
  );
  const lines = new Map<number, number>();
  const pins = body.map(({ line, cells }): Pin => {
    const fail = (cause: string): never => {
      throw new InputError(cause, path, line);
    };
    if (cells.slice(width).some(Boolean))
      fail(
        `This row has over ${width} cells. A decimal comma needs quotes, or semicolons between cells.`,
      );
    const id = cells[columns.node] ?? '';
    const node = idOf(id) ?? fail(`"${id}" is not a node's id. Give the whole number.`);
    if (workbench.mesh.nodeWithId(node) < 0) fail(`The deck has no node ${node}.`);
    if (lines.has(node)) fail(`Node ${node} has a target on line ${lines.get(node)} already.`);
    lines.set(node, line);
    const held = columns.areMoves ? [0, 0, 0] : workbench.position(node);
    const vector = columns.axes.map(({ column, factor }, axis) => {
      const cell = cells[column];
      if (!cell) return held[axis];
      return factor * (numberOf(cell, decimalMark) ?? fail(`"${cell}" is not a number.`));
    }) as Vec3;
    return columns.areMoves ? { node, by: vector } : { node, to: vector };
  });
  const warnings = [
    !hasHeadings && `${path} has no headings, so it was read as node,x,y,z. ${HEADINGS}`,
    doubtful && `In ${path}, "${doubtful}" was read as ${numberOf(doubtful, decimalMark)}.`,
  ];
  return { pins, warnings: warnings.flatMap((warning) => warning || []) };
}

const UNNAMED: Columns = {
  node: 0,
  axes: [1, 2, 3].map((column) => ({ column, factor: 1 })),
  areMoves: false,
};

/** Those that are not empty. */
function rowsOf(text: string, path: string): Row[] {
  // Excel reads and writes a first line that names the separator.
  const named = /^\ufeff?"?sep=(.)"?\s*[\r\n]/i.exec(text)?.[1];
  const bare = text.replace(/"[^"]*"/g, '');
  const delimiter = named ?? ['\t', ';'].find((each) => bare.includes(each)) ?? ',';
  try {
    const records = parse(named ? text.replace(/^.*/, '') : text, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      bom: true,
      info: true,
      relax_column_count: true,
      relax_quotes: true,
    }) as unknown as { info: Info; record: string[] }[];
    return records
      .map(({ info, record }) => ({ line: info.lines, cells: record.map((cell) => cell.trim()) }))
      .filter(({ cells }) => cells.some(Boolean));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError('A quote is not closed.', path, Number(error.lines));
  }
}

/** It may give a unit, as in `dx [mm]`. */
function headingOf(cell: string): { name: string; unit: string | undefined } {
  const [name, unit] = cell.toLowerCase().split(/\s*[[()\]]\s*/);
  const bare = name.replace(/^(target|new)|[\s_.#-]/g, '');
  return { name: bare.replace(/^(δ|delta|u)(?=[xyz]$)/, 'd'), unit };
}

/** Other columns, such as notes, are passed over. */
function columnsOf({ line, cells }: Row, { deck }: Workbench, path: string): Columns {
  const headings = cells.map(headingOf);
  const [targets, moves] = ['', 'd'].map((prefix) =>
    ['x', 'y', 'z'].map((axis) => headings.findIndex(({ name }) => name === prefix + axis)),
  );
  const [hasTargets, areMoves] = [targets, moves].map((list) => Math.max(...list) >= 0);
  const node = headings.findIndex(({ name }) => NODE.test(name));
  if (hasTargets && areMoves)
    throw new InputError(`There are both coordinates and moves. ${HEADINGS}`, path, line);
  if (node < 0 || !(hasTargets || areMoves)) throw new InputError(HEADINGS, path, line);
  const axes = (areMoves ? moves : targets).map((column) => {
    const given = headings[column]?.unit ?? deck.unit.name;
    const unit = UNIT_NAMES.find((each) => each === given);
    if (unit) return { column, factor: MILLIMETRES_PER[unit] / MILLIMETRES_PER[deck.unit.name] };
    throw new InputError(`"${given}" is not one of ${UNIT_NAMES.join(', ')}.`, path, line);
  });
  return { node, axes, areMoves };
}

/** A number such as 1,250 may have either mark, so the file's other numbers decide. */
function decimalMarkOf(cells: string[]): { decimalMark: string; doubtful?: string } {
  const marks = cells.map((cell) => /([.,])\d*(e.*)?$/i.exec(cell)?.[1]);
  const isSure = (cell: string): boolean => !/^[+-]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*$/.test(cell);
  const sure = marks.find((mark, k) => mark && isSure(cells[k]));
  if (sure) return { decimalMark: sure };
  const first = marks.findIndex(Boolean);
  return { decimalMark: marks[first] ?? '.', doubtful: cells[first] };
}

function numberOf(cell: string, decimalMark: string): number | undefined {
  const grouping = new RegExp(
    `(?<=\\d)[${decimalMark === '.' ? ',' : '.'}\\s'’](?=\\d{3}(?!\\d))`,
    'g',
  );
  const [whole, ...rest] = cell.replace('−', '-').split(decimalMark);
  const text = [whole.replace(grouping, ''), ...rest].join('.');
  const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** A spreadsheet may group its digits, or add zeros. In the form 1.01E+06 it has lost some. */
function idOf(cell: string): number | undefined {
  const digits = cell.replace(/[.,]0{1,2}$/, '').replace(/(?<=\d)[.,\s'’](?=\d{3}(?!\d))/g, '');
  return /^\d{1,15}$/.test(digits) ? Number(digits) : undefined;
}
