import { counted } from '../../../feedback/number-text.ts';
import { isFinished, type WorkHeader } from './work-store.ts';

// The choices and the description in the dialogs that offer work for restoring.
export const RESTORE = 'Bring it back';
export const DOWNLOAD = 'Download its journal';
export const DISCARD = 'Discard it';

export const timeText = (time: number): string =>
  new Date(time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export function describeWork(header: WorkHeader): string {
  const { stamp, done, time } = header;
  return `${stamp.name}: ${counted(done, 'step')}, ${isFinished(header) ? 'saved' : 'unsaved'}, ${timeText(time)}`;
}
