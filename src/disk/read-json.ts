import { readFile, stat } from 'node:fs/promises';
import { InputError } from '../feedback/input-error.ts';
import { gunzip, isGzip } from '../femesh/deck/gzip.ts';
import { withDiskErrors } from './disk-error.ts';

/** The longest string that the JavaScript engine holds. */
const MAX_BYTES = 2 ** 29 - 24;

/** The unpacked bytes of a file that will be parsed as one string. */
export function readJsonFile(
  path: string,
  kind: 'journal' | 'solid' | 'list of targets',
): Promise<Uint8Array> {
  const error = new InputError(`A ${kind} is a file of under 512 MiB. Check the name.`, path);
  return withDiskErrors('read', path, async () => {
    const status = await stat(path);
    if (!status.isFile() || status.size > MAX_BYTES) throw error;
    const raw = await readFile(path);
    const bytes = isGzip(raw) ? await gunzip(path, raw) : raw;
    if (bytes.length > MAX_BYTES) throw error;
    return bytes;
  });
}
