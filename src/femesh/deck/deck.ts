import type { Vec3 } from '../../geometry/vector.ts';
import type { Model } from '../model.ts';
import type { LengthUnit } from '../units.ts';
import type { CoordinateFrame } from './frame.ts';
import type { IdMap } from './id-map.ts';
import type { SourceFile } from './source-file.ts';

/**
 * An opened deck: the model, the bytes it came from, and where each coordinate is written in them.
 */
export interface Deck {
  format: string;
  model: Model;
  /** The coordinates as they were read. */
  opened: Float64Array;
  unit: LengthUnit;
  /** Why the unit is in doubt and what depends on it, if it is. */
  unitGuess?: string;
  warnings: string[];
  /** The main file comes first. */
  files: SourceFile[];
  /** The folder that holds all files, and every folder that a relative include passes through. */
  root: string;
  absolutePaths: AbsolutePath[];
  entries: NodeEntries;
  /** Why the deck cannot be saved in its own format, if so. */
  unsavable?: string;
  /** The id of the case that was read, if the deck has cases. */
  case?: number;
  /** @internal In a format whose instances each number their own nodes and elements. */
  instances?: Instance[];
}

/** @internal One copy of a part in an assembly; or, without a name, all that is outside them. */
export interface Instance {
  name: string;
  /** Added to its own ids to give the model's. */
  idOffset: number;
  firstNode: number;
  nodeCount: number;
  /** Its own. */
  elementIds: IdMap;
}

/** Where each node is written. */
export interface NodeEntries {
  origins: NodeOrigin[];
  /** For each node, an index into `origins`. */
  originOf: Int32Array;
  /** For each node, where its entry starts in its file. */
  starts: Uint32Array;
  /** Pairs of a node and a further entry of it in the same file, as a welded STL has. */
  repeats: Uint32Array;
  /** By node, the entries that define it again at the same place, perhaps in another file. */
  duplicates: Map<number, NodeEntry[]>;
}

export interface NodeEntry {
  /** An index into `origins`. */
  origin: number;
  start: number;
}

/** What a run of node entries has in common. */
export interface NodeOrigin {
  file: SourceFile;
  syntax: CoordinateSyntax;
  /** Absent where the stored coordinates are the global ones. */
  frame?: CoordinateFrame;
  /**
   * Set for read-only nodes: why a move could not be saved; it completes "Node 7 cannot move: …".
   */
  readOnlyReason?: string;
  /** The entry has no z, so the node must stay in the plane z = 0. */
  flat?: boolean;
}

/**
 * Rewrites the node entry at `start` to hold `stored`. Only axes marked in `changed` may be
 * touched, unless the entry has to be widened.
 */
export type CoordinateSyntax = (
  bytes: Uint8Array,
  start: number,
  stored: Vec3,
  changed: readonly boolean[],
) => Rewrite;

export interface Rewrite {
  /** In the order of the file. */
  patches: Patch[];
  /** The stored coordinates that a reader will then find. */
  readBack: Vec3;
  /** The entry was rewritten in a larger form. */
  widened?: boolean;
}

/** Replaces a range of a file. Text is encoded as the file is; bytes go in as they are. */
export interface Patch {
  start: number;
  end: number;
  text: string | Uint8Array;
}

/** A name in the deck that would make a saved copy refer to the original files. */
export interface AbsolutePath {
  file: SourceFile;
  start: number;
  end: number;
  /** The file or folder that it stands for. */
  target: string;
  /** The text to put in the range for another path, quoted or continued as the format needs. */
  format: (path: string) => string;
}
