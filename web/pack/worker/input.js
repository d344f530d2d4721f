// The bytes that the packer and the unpacker read.

import { awaitedLater, EngineError } from '../../lib/errors.js';
import { readLocal } from '../../workers/local.js';

/** @import { Bytes } from './buffers.js' */

/** @typedef {() => Promise<Bytes | undefined>} Read gives the next bytes, valid until the next call, or undefined at the end */

/**
 * A file that an engine reads at any place.
 * @typedef {object} Readable
 * @property {number} size
 * @property {(offset: number, length: number) => Bytes | Promise<Bytes>} readAt the bytes are valid until the next call
 */

const CHUNK_BYTES = 1 << 20;
const READS_AHEAD = 8;

/**
 * @param {Blob} file
 * @param {(bytes: number) => void} [onRead]
 * @returns {Readable}
 */
export function readable(file, onRead) {
  return {
    size: file.size,
    async readAt(offset, length) {
      const reply = await readLocal(file, offset, length);
      if ('error' in reply) throw new EngineError(reply.error.message);
      onRead?.(reply.bytes.length);
      return reply.bytes;
    },
  };
}

/**
 * @param {Readable} file
 * @returns {Read}
 */
export function inOrder(file) {
  let offset = 0;
  return async () => {
    if (offset >= file.size) return undefined;
    const bytes = await file.readAt(offset, CHUNK_BYTES);
    offset += CHUNK_BYTES;
    return bytes;
  };
}

/**
 * Reads a download, of which some has been taken already. It keeps a few reads under way,
 * so as not to wait for the page's thread each time.
 * @param {Bytes} start
 * @param {Read} read
 * @param {(bytes: number) => void} onRead
 * @returns {Read}
 */
export function downloading(start, read, onRead) {
  const ahead = [Promise.resolve(start), ...Array.from({ length: READS_AHEAD }, () => awaitedLater(read()))];
  return async () => {
    ahead.push(awaitedLater(read()));
    const bytes = await ahead.shift();
    onRead(bytes?.length ?? 0);
    return bytes;
  };
}

/**
 * Reads what a call to another worker writes. That worker waits while it is far ahead.
 * @param {(onWrite: (bytes: Bytes) => Promise<void>) => Promise<unknown>} call
 * @returns {Read}
 */
export function outputOf(call) {
  /** @type {TransformStream<Bytes, Bytes>} */
  const pipe = new TransformStream();
  const [writer, reader] = [pipe.writable.getWriter(), pipe.readable.getReader()];
  awaitedLater(call((bytes) => writer.write(bytes)).then(() => writer.close(), (error) => writer.abort(error)));
  /** @type {Bytes | undefined} */
  let last;
  return async () => {
    last?.buffer.transfer(0); // This frees it, long before the collector would.
    return (last = (await reader.read()).value);
  };
}

/**
 * Returns at least so many bytes, unless there are fewer.
 * @param {Read} read
 * @param {number} size
 */
export async function readStart(read, size) {
  const parts = [];
  let total = 0;
  for (let bytes; total < size && (bytes = await read()); total += bytes.length) parts.push(bytes.slice());
  const start = new Uint8Array(total);
  parts.reduce((offset, part) => (start.set(part, offset), offset + part.length), 0);
  return start;
}
