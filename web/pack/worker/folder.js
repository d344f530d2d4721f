// The files of a folder, as the unpacker reads them. Each read is a call to another
// process, so those that share a Blob are read at once, and ahead of their turn.

import { awaitedLater } from '../../lib/errors.js';
import { readable } from './input.js';

/** @import { Listed } from '../protocol.js' */
/** @import { Readable } from './input.js' */

const BLOBS_AHEAD = 4;

/** A larger Blob is one file, and is read a part at a time. */
const WHOLE_BYTES = 2 << 20;

/**
 * @param {Listed[]} files in the order in which they will be read
 * @param {(bytes: number) => void} onRead
 * @returns {(Readable & {name: string, error?: string})[]}
 */
export function readables(files, onRead) {
  const blobs = [...new Set(files.map(({ blob }) => blob))];
  const places = new Map(blobs.map((blob, place) => [blob, place]));
  /** @type {(Promise<ArrayBuffer> | undefined)[]} by place */
  const fetched = [];
  let passed = 0;

  /** @param {number} place */
  const whole = (place) => {
    while (passed < place) fetched[passed++] = undefined;
    for (let next = place; next < Math.min(place + BLOBS_AHEAD, blobs.length); next++) {
      if (blobs[next].size <= WHOLE_BYTES) fetched[next] ??= awaitedLater(blobs[next].arrayBuffer());
    }
    return fetched[place]?.catch(() => undefined); // Reading each file alone tells which is at fault.
  };

  return files.map(({ name, blob, start, size, error }) => ({
    name,
    error,
    size,
    async readAt(offset, length) {
      const bytes = await whole(/** @type {number} */ (places.get(blob)));
      if (!bytes) return readable(blob, onRead).readAt(start + offset, length);
      onRead(length);
      return new Uint8Array(bytes, start + offset, length);
    },
  }));
}
