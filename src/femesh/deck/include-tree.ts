import { InputError } from '../../feedback/input-error.ts';
import type { Progress } from '../../feedback/task.ts';
import { LIMITS } from '../limits.ts';
import { CaseInsensitiveLookup } from './case-insensitive-lookup.ts';
import type { AbsolutePath } from './deck.ts';
import type { FileSource } from './file-source.ts';
import { baseName, commonFolder, folderOf, isAbsolute, resolvePath } from './paths.ts';
import { errorAt, SourceFile, type SourceLocation } from './source-file.ts';
import { Warnings } from './warnings.ts';

/** Of a path from another machine, at most this many trailing segments are tried. */
const MAX_SUFFIX_SEGMENTS = 64;

/** A file or folder name as a deck gives it. `start` and `end` enclose its whole text. */
export interface NamedPath extends SourceLocation {
  name: string;
  end: number;
  /** How another path is written in that range; by default as it is. */
  format?: (path: string) => string;
}

/** Finds, loads and records the files of one deck. All formats follow includes through it. */
export class IncludeTree {
  readonly files: SourceFile[] = [];
  readonly absolutePaths: AbsolutePath[] = [];
  warnings = new Warnings();
  /** A missing or encrypted file may hide nodes, so elements without theirs are only skipped. */
  incomplete = false;
  /** See `Deck.root`. */
  root = '';

  private readonly source: FileSource;
  private readonly lookup: CaseInsensitiveLookup;
  private readonly progress: Progress | undefined;
  private readonly byPath = new Map<string, SourceFile>();
  private readonly timesRead = new Map<SourceFile, number>();
  private readonly reading: SourceFile[] = [];
  private readonly searchFolders: { folder: string; named: NamedPath }[] = [];
  private repeatedBytes = 0;

  private constructor(source: FileSource, progress: Progress | undefined) {
    this.source = source;
    this.lookup = new CaseInsensitiveLookup(source);
    this.progress = progress;
  }

  static async open(source: FileSource, path: string, progress?: Progress): Promise<IncludeTree> {
    const tree = new IncludeTree(source, progress);
    const main = await tree.load(resolvePath('', path));
    if (!main) throw new InputError('There is no such file. Check the name and the folder.', path);
    tree.reading.push(main);
    tree.root = folderOf(main.path);
    return tree;
  }

  get main(): SourceFile {
    return this.files[0];
  }

  /** Adds a folder, given from the main file's, in which later includes are also sought. */
  addSearchFolder(named: NamedPath): void {
    this.searchFolders.push({ folder: resolvePath(folderOf(this.main.path), named.name), named });
  }

  /** Calls `read` on the named file. A missing file is a warning, and a loop an error. */
  async include(named: NamedPath, read: (file: SourceFile) => Promise<void>): Promise<void> {
    const file = await this.find(named);
    if (!file) {
      this.incomplete = true;
      this.warnings.add(
        `The include "${named.name}" was not found; the rest of the deck was read.`,
        named,
      );
      return;
    }
    this.checkLimits(file, named);
    file.carried = false;
    file.includedBy ??= named.file;
    this.reading.push(file);
    await read(file);
    this.reading.pop();
  }

  /**
   * Records a file that the solver reads and we do not, so that a saved copy includes it. One that
   * is missing or unreadable is a warning.
   *
   * @param optional The deck runs without it, so nothing is said if it is missing.
   */
  async carry(named: NamedPath, { optional = false } = {}): Promise<SourceFile | undefined> {
    if (!named.name || this.files.length > LIMITS.includeFiles) return undefined;
    const known = this.files.length;
    let cause = 'was not found';
    try {
      const file = await this.find(named);
      if (file && this.files.length > known) file.carried = true;
      if (file || optional) return file;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      cause = 'cannot be read';
    }
    this.warnings.add(`The file "${named.name}" ${cause}, so a saved copy will lack it.`, named);
    return undefined;
  }

  /** Runs a further walk of the deck, which finds files and leaves no folders or warnings behind. */
  async survey(walk: () => Promise<void>): Promise<void> {
    const { warnings } = this;
    const folderCount = this.searchFolders.length;
    this.warnings = new Warnings();
    await walk();
    this.warnings = warnings;
    this.searchFolders.length = folderCount;
  }

  private checkLimits(file: SourceFile, named: NamedPath): void {
    if (this.reading.includes(file)) {
      const loop = [...this.reading.slice(this.reading.indexOf(file)), file];
      const names = loop.map(({ path }) => baseName(path)).join(' → ');
      throw errorAt(named, `The includes form a loop: ${names}. Remove one of them.`);
    }
    const times = (this.timesRead.get(file) ?? 0) + 1;
    this.timesRead.set(file, times);
    if (times > 1) this.repeatedBytes += file.bytes.length;
    if (this.reading.length > LIMITS.includeDepth) {
      throw errorAt(
        named,
        `Includes nest more than ${LIMITS.includeDepth} deep. Flatten the tree.`,
      );
    }
    if (times > LIMITS.includeRepeats || this.repeatedBytes > LIMITS.repeatedBytes) {
      throw errorAt(named, `"${named.name}" is included ${times} times, which exceeds the limit.`);
    }
    if (this.files.length > LIMITS.includeFiles) {
      throw errorAt(named, `The deck has more than ${LIMITS.includeFiles} files. Merge some.`);
    }
  }

  /** Solvers look in the run folder first; preprocessors also look beside the including file. */
  private async find(named: NamedPath): Promise<SourceFile | undefined> {
    const candidates = [
      { folder: folderOf(this.main.path), named: undefined },
      ...this.searchFolders,
      { folder: folderOf(named.file.path), named: undefined },
    ];
    for (const ignoreCase of [false, true]) {
      for (const { folder, named: folderNamed } of candidates) {
        const file = await this.load(resolvePath(folder, named.name), ignoreCase);
        if (!file) continue;
        this.extendRoot(folderOf(file.path));
        if (isAbsolute(named.name)) this.noteAbsolute(named, file.path);
        else {
          this.extendRootAlong(folder, named.name);
          if (folderNamed && isAbsolute(folderNamed.name)) this.noteAbsolute(folderNamed, folder);
          else if (folderNamed) this.extendRootAlong(folderOf(this.main.path), folderNamed.name);
        }
        return file;
      }
    }
    return this.findMoved(named);
  }

  /**
   * A deck from another machine, or dropped as separate files, can only be matched by path suffix.
   */
  private async findMoved(named: NamedPath): Promise<SourceFile | undefined> {
    const steps = resolvePath('', named.name).split('/');
    const longest = Math.max(1, steps.length - MAX_SUFFIX_SEGMENTS);
    for (let first = longest; first < steps.length; first++) {
      const tail = steps.slice(first).join('/');
      if (tail.startsWith('..')) continue;
      const file = await this.load(resolvePath(folderOf(this.main.path), tail), true);
      if (!file || this.reading.includes(file)) continue;
      this.warnings.add(
        `The include "${named.name}" was not found; ${tail} is used instead.`,
        named,
      );
      if (isAbsolute(named.name)) this.noteAbsolute(named, file.path);
      return file;
    }
    return undefined;
  }

  private async load(given: string, ignoreCase = false): Promise<SourceFile | undefined> {
    const path = ignoreCase ? await this.lookup.find(given) : given;
    if (path === undefined) return undefined;
    const known = this.byPath.get(path);
    if (known) return known;
    const task = `Reading ${baseName(path)}`;
    const raw = await this.source.read(path);
    if (!raw) return undefined;
    this.progress?.(task, 0);
    const file = await SourceFile.from(path, raw);
    file.onRead = (fraction) => this.progress?.(task, fraction);
    this.byPath.set(path, file);
    this.files.push(file);
    return file;
  }

  private extendRoot(folder: string): void {
    this.root = commonFolder(this.root, folder);
  }

  /** `../job/a.k` may end where it began, but a saved copy resolves only if it holds the parent. */
  private extendRootAlong(folder: string, name: string): void {
    this.extendRoot(folder);
    for (const step of name.split(/[\\/]/).slice(0, -1)) {
      folder = resolvePath(folder, step);
      if (step === '..') this.extendRoot(folder);
    }
  }

  private noteAbsolute({ file, start, end, format }: NamedPath, target: string): void {
    if (this.absolutePaths.some((known) => known.file === file && known.start === start)) return;
    this.absolutePaths.push({ file, start, end, target, format: format ?? ((path) => path) });
  }
}
