import { counted } from '../../../feedback/number-text.ts';
import { messageOf } from '../../editor/errors.ts';
import { DISCARD, RESTORE, timeText } from '../autosave/work-text.ts';
import type { Dialogs } from '../dialogs.ts';
import { download } from '../file-input.ts';
import type { SolidFiles } from './solid-files.ts';
import type { SolidRecord } from './solid-store.ts';

const DOWNLOAD = 'Download the solid';

export const describeSolidWork = ({ fileName, done, time }: SolidRecord): string =>
  `${fileName}: ${counted(done, 'step')}, unsaved, ${timeText(time)}`;

/** Asks what is to become of autosaved work on a solid. */
export async function offerSolidWork(
  record: SolidRecord,
  { solids, dialogs }: { solids: SolidFiles; dialogs: Dialogs },
): Promise<void> {
  const choice = await dialogs.ask(
    'Bring back your solid?',
    [describeSolidWork(record), 'If you cancel, it stays under More → Earlier work.'],
    [RESTORE, DOWNLOAD, DISCARD],
  );
  try {
    if (choice === undefined) await solids.autosave.decline(record);
    else if (choice === DISCARD) await solids.autosave.discard(record.id);
    else if (choice === RESTORE) await solids.restore(record);
    else download(record.fileName, new Blob([record.states[record.done].text]));
  } catch (error) {
    await dialogs.ask('The stored work could not be used', [messageOf(error)]);
  }
}
