// The files of a folder, as the unpacker reads them. Each read is a call to another
// process, which takes longer than a small file's text does. So many are made at once.

import { awaitedLater } from '../../lib/errors.js';
import { readable } from './input.js';

/** @import { Listed } from '../protocol.js' */
/** @import { Readable } from './input.js' */

const SMALL_BYTES = 256 << 10;
const FILES_AHEAD = 32;

/**
 * @param {Listed[]} files in the order in which they will be read
 * @param {(bytes: number) => void} onRead
 * @returns {(Readable & {name: string, error?: string})[]}
 */
export function readables(files, onRead) {
  /** The small files that have been asked for, by index. @type {Map<number, Promise<ArrayBuffer>>} */
  const fetched = new Map();
  let next = 0;
  let passed = 0;

  /** @param {number} index */
  const reach = (index) => {
    for (; passed < index; passed++) fetched.delete(passed);
    for (next = Math.max(next, index); next < Math.min(index + FILES_AHEAD, files.length); next++) {
      const { file } = files[next];
      if (file && file.size > 0 && file.size <= SMALL_BYTES) fetched.set(next, awaitedLater(file.arrayBuffer()));
    }
    return fetched.get(index)?.catch(() => undefined); // Reading it again will tell why.
  };

  return files.map(({ name, file = new Blob(), error }, index) => ({
    name,
    error,
    size: file.size,
    async readAt(offset, length) {
      const whole = await reach(index);
      if (!whole) return readable(file, onRead).readAt(offset, length);
      onRead(length);
      return new Uint8Array(whole).subarray(offset, offset + length);
    },
  }));
}
