/**
 * All that the package exports as `rubberhammer`. `npm run reference` writes this page.
 *
 * @module library
 */
export { exportSolid, type SolidOptions, type SolidResult } from './disk/export-solid.ts';
export { openDeck } from './disk/open-deck.ts';
export { saveDeck, type SaveOptions, type SaveResult } from './disk/save-deck.ts';
export { saveSurface, type SurfaceOptions, type SurfaceResult } from './disk/save-surface.ts';
export type { FileContents, FileSource } from './femesh/deck/file-source.ts';
export type { SavedDeck, SavedFile } from './femesh/deck/save.ts';
export type { ExportedMesh } from './femesh/export/index.ts';
export { InputError } from './feedback/input-error.ts';
export type { UnitName } from './femesh/units.ts';
export type { Vec3 } from './geometry/vector.ts';
export type { LatticeOptions } from './hammer/operations/lattice/lattice-options.ts';
export type { CheckOptions } from './contact/check-options.ts';
export type { CheckResult } from './contact/check-result.ts';
export type { ReplayResult } from './hammer/journal/replay.ts';
export type { PinOptions } from './hammer/operations/pins.ts';
export type { FixOptions } from './repair/fix-options.ts';
export type { DeckInfo, PartInfo } from './femesh/deck/deck-info.ts';
export type { RepairInfo } from './hammer/repairs.ts';
export type { HitOptions } from './hammer/operations/hit/hit-options.ts';
export type { LimitOptions } from './edit/quality-limits.ts';
export { reportOf } from './report/report-of.ts';
export type { Progress, TaskOptions } from './feedback/task.ts';
export {
  Workbench,
  type EditResult,
  type FixResult,
  type OpenOptions,
  type RevertResult,
} from './hammer/workbench.ts';
