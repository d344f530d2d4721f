// The bytes that the packer reads.

import { readLocal } from '../../workers/local.js';
import { awaitedLater, EngineError, flatten } from '../../lib/errors.js';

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

  const magic = String.fromCharCode(...(await slice(input, 0, 2)));
  const read = counted(blobReader(input), onRead);
  if (magic === 'PK') {
    /** @type {Source['readAt']} */
    const readAt = (offset, length) => (onRead(length), slice(input, offset, length));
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
 * @param {Blob} blob
 * @param {number} offset
 * @param {number} length
 */
async function slice(blob, offset, length) {
  try {
    return new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer());
  } catch (error) {
    throw unreadable(error);
  }
}

/** @param {unknown} cause */
function unreadable(cause) {
  return new EngineError(`The file could not be read. It may be a folder, or have changed. (${flatten(cause).message})`);
}

/**
 * Reads into one buffer over and over, where the browser allows that.
 * @param {Blob} blob
 * @returns {Source['read']}
 */
function blobReader(blob) {
  const stream = blob.stream();
  /** @type {Source['read']} */
  let read;
  try {
    const reader = stream.getReader({ mode: 'byob' });
    let buffer = new ArrayBuffer(CHUNK_BYTES);
    read = async () => {
      const { value, done } = await reader.read(new Uint8Array(buffer));
      if (value) buffer = value.buffer;
      return done ? undefined : value;
    };
  } catch {
    read = streamReader(stream);
  }
  return () => read().catch((error) => Promise.reject(unreadable(error)));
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
 * @param {ReadableStream<Uint8Array>} stream
 * @returns {Source['read']}
 */
function streamReader(stream) {
  const reader = stream.getReader();
  return async () => (await reader.read()).value;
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
  const next = streamReader(pieces.pipeThrough(new DecompressionStream('gzip')));
  /** @type {Source} */
  const source = {
    read: () =>
      next().catch((error) => {
        source.doubtful = true;
        throw error;
      }),
  };
  return source;
}
