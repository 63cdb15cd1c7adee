import { InputError } from '../../feedback/input-error.ts';
import { afterLineBreak, isLineBreak, lineEnd } from '../text/ascii.ts';
import { wordsOf } from '../text/byte-set.ts';
import { decode, encodingOf, bomLength, narrowed, type Encoding } from './encoding.ts';
import { gunzip, isGzip } from './gzip.ts';

/** One file of a deck. */
export class SourceFile {
  readonly path: string;
  /** The file as it is stored. */
  readonly raw: Uint8Array;
  /** The file after unpacking; the very same as `raw` unless it is gzipped. */
  readonly content: Uint8Array;
  readonly encoding: Encoding;
  /** What readers parse, and what offsets refer to: one byte for each unit of the encoding. */
  readonly bytes: Uint8Array;
  /** `bytes` again, for reading several at once. */
  readonly words: DataView;
  /** Where the text starts, after any byte-order mark. */
  readonly textStart: number;
  /** @internal The file is only copied into a saved folder. */
  carried = false;
  /** @internal The first file that includes it. */
  includedBy: SourceFile | undefined;
  /** Called periodically with the fraction of the file that has been read. */
  onRead?: (fraction: number) => void;
  private counted = { start: 0, line: 1 };

  constructor(path: string, raw: Uint8Array, unpacked?: Uint8Array) {
    this.path = path;
    // A plain view: Node's Buffer would make every reader's inner loop polymorphic.
    this.raw = new Uint8Array(raw.buffer, raw.byteOffset, raw.length);
    this.content = unpacked ?? this.raw;
    this.encoding = encodingOf(this.content);
    this.bytes = narrowed(this.content, this.encoding);
    this.words = wordsOf(this.bytes);
    this.textStart = bomLength(this.content, this.encoding);
  }

  /** Unpacks the file if it is gzipped, whatever its name. */
  static async from(path: string, raw: Uint8Array): Promise<SourceFile> {
    return new SourceFile(path, raw, isGzip(raw) ? await gunzip(path, raw) : undefined);
  }

  /** The content between two offsets; by default to the end of the file. */
  slice(start: number, end = Infinity): Uint8Array {
    const unit = this.encoding === 'bytes' ? 1 : 2;
    return this.content.subarray(unit * start, unit * end);
  }

  /** A title or name, in whatever encoding the file has. */
  text(start: number, end: number): string {
    return decode(this.slice(start, end), this.encoding);
  }

  startsLine(at: number): boolean {
    return at === this.textStart || isLineBreak(this.bytes[at - 1]);
  }

  /**
   * The first line from `from` on that starts with `mark`, or -1. A native search skips the mesh.
   */
  lineStartingWith(mark: number, from: number): number {
    let at = this.bytes.indexOf(mark, from);
    while (at >= 0 && !this.startsLine(at)) at = this.bytes.indexOf(mark, at + 1);
    return at;
  }

  /** The line break that the line at `at` uses. */
  lineBreakAt(at: number): string {
    const end = lineEnd(this.bytes, at);
    const from = end < this.bytes.length ? end : lineEnd(this.bytes, 0);
    return this.text(from, afterLineBreak(this.bytes, from)) || '\n';
  }

  /** The line that holds `at`, from 1. It is counted on demand, as only messages need it. */
  lineNumber(at: number): number {
    const { bytes } = this;
    // Resuming from the last result avoids quadratic time in a file with an error on every line.
    let { start, line } = at >= this.counted.start ? this.counted : { start: 0, line: 1 };
    for (let end; (end = lineEnd(bytes, start)) < Math.min(at, bytes.length); line++) {
      start = afterLineBreak(bytes, end);
    }
    this.counted = { start, line };
    return line;
  }
}

/** An offset in a file. A `LineReader` serves as the location of its current line. */
export interface SourceLocation {
  readonly file: SourceFile;
  readonly start: number;
}

export const describeLocation = ({ file, start }: SourceLocation): string =>
  `${file.path}:${file.lineNumber(start)}`;

export const errorAt = ({ file, start }: SourceLocation, message: string): InputError =>
  new InputError(message, file.path, file.lineNumber(start));
