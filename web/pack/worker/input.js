// The bytes that the packer reads.

import { readLocal } from '../../workers/local.js';
import { awaitedLater, EngineError } from '../../lib/errors.js';

/** @import { Bytes } from './buffers.js' */

/**
 * @typedef {object} Source
 * @property {() => Promise<Uint8Array | undefined>} read the next bytes, valid until the next call
 * @property {Blob} [archive] a zip, which is read at any place and not in order
 * @property {(offset: number, length: number) => Promise<Bytes>} [readAt] reads the archive
 * @property {boolean} [doubtful] set if a failure may be the fault of the browser's gunzip
 */

/**
 * A file that the engine reads at any place.
 * @typedef {object} Readable
 * @property {number} size
 * @property {(offset: number, length: number) => Promise<Bytes>} readAt the bytes are valid until the next call
 */

const CHUNK_BYTES = 1 << 20;
const READS_AHEAD = 8;

/**
 * @param {Blob | Source['read']} input a file, or a function that asks the page for the next bytes of a download
 * @param {{gunzip: boolean, onRead: (bytes: number) => void}} options gunzip lets the browser undo gzip
 * @returns {Promise<Source>}
 */
export async function openInput(input, { gunzip, onRead }) {
  if (!(input instanceof Blob)) return { read: counted(readingAhead(input), onRead) };

  const file = readable(input);
  const magic = String.fromCharCode(...(await file.readAt(0, 2)));
  const read = counted(inOrder(file), onRead);
  if (magic === 'PK') {
    /** @type {Source['readAt']} */
    const readAt = (offset, length) => (onRead(length), file.readAt(offset, length));
    return { read, readAt, archive: input };
  }
  return magic === '\x1f\x8b' && gunzip ? gunzipped(read) : { read };
}

/**
 * @param {Blob} file
 * @returns {Readable}
 */
export function readable(file) {
  return {
    size: file.size,
    async readAt(offset, length) {
      const reply = await readLocal(file, offset, length);
      if ('error' in reply) throw new EngineError(reply.error.message);
      return reply.bytes;
    },
  };
}

/**
 * @param {Readable} file
 * @returns {Source['read']}
 */
function inOrder(file) {
  let offset = 0;
  return async () => {
    if (offset >= file.size) return undefined;
    const bytes = await file.readAt(offset, CHUNK_BYTES);
    offset += CHUNK_BYTES;
    return bytes;
  };
}

/**
 * Keeps a few reads under way, so that the packer does not wait for the page's thread each time.
 * @param {Source['read']} read
 * @returns {Source['read']}
 */
function readingAhead(read) {
  const ahead = Array.from({ length: READS_AHEAD }, () => awaitedLater(read()));
  return async () => {
    ahead.push(awaitedLater(read()));
    return ahead.shift();
  };
}

/**
 * @param {Source['read']} read
 * @param {(bytes: number) => void} onRead
 * @returns {Source['read']}
 */
function counted(read, onRead) {
  return async () => {
    const bytes = await read();
    onRead(bytes?.length ?? 0);
    return bytes;
  };
}

/**
 * The browser gunzips faster than the engine. But it refuses a file that is cut
 * off or has several members, which the engine can then be given as it is.
 * @param {Source['read']} read
 */
function gunzipped(read) {
  // The browser inflates all of a piece at once, and gzip can grow a thousandfold.
  const PIECE_BYTES = 32 << 10;
  /** @type {Uint8Array | undefined} */
  let rest;
  /** @type {ReadableStream<BufferSource>} */
  const pieces = new ReadableStream({
    async pull(controller) {
      if (!rest?.length) rest = await read();
      if (!rest) return controller.close();
      controller.enqueue(rest.slice(0, PIECE_BYTES));
      rest = rest.subarray(PIECE_BYTES);
    },
  });
  const inflated = pieces.pipeThrough(new DecompressionStream('gzip')).getReader();
  /** @type {Source} */
  const source = {
    read: () =>
      inflated.read().then(({ value }) => value, (error) => {
        source.doubtful = true;
        throw error;
      }),
  };
  return source;
}
