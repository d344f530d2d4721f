// The browser gunzips faster than an engine, and needs no download. But it refuses a file
// that is cut off or has several members, which the unpacker can then be given.

import { EngineError } from '../../lib/errors.js';
import { inOrder, readable } from './input.js';
import { counter } from './progress.js';

/** @import { Caller } from '../../workers/link.js' */

/** The browser inflates all of a piece at once, and gzip can grow a thousandfold. */
const PIECE_BYTES = 32 << 10;
const WRITE_BYTES = 512 << 10;

/**
 * Writes what is in a gzipped file. If that fails, the error's code is 'gunzip'.
 * @param {Blob} file
 * @param {Caller} caller
 */
export async function gunzip(file, caller) {
  let buffer = new Uint8Array(WRITE_BYTES);
  let used = 0;
  try {
    const inflated = piecesOf(inOrder(readable(file, counter(caller, file.size)))).pipeThrough(new DecompressionStream('gzip')).getReader();
    for (let bytes; (bytes = (await inflated.read()).value); used += bytes.length) {
      if (used + bytes.length > buffer.length) {
        await caller.write(buffer.subarray(0, used));
        [buffer, used] = [new Uint8Array(Math.max(WRITE_BYTES, bytes.length)), 0];
      }
      buffer.set(bytes, used);
    }
  } catch {
    throw new EngineError('The browser could not gunzip the file.', { code: 'gunzip' });
  }
  await caller.write(buffer.subarray(0, used));
}

/**
 * @param {import('./input.js').Read} read
 * @returns {ReadableStream<BufferSource>}
 */
function piecesOf(read) {
  /** @type {Uint8Array | undefined} */
  let rest;
  return new ReadableStream({
    async pull(controller) {
      if (!rest?.length) rest = await read();
      if (!rest) return controller.close();
      controller.enqueue(rest.slice(0, PIECE_BYTES));
      rest = rest.subarray(PIECE_BYTES);
    },
  });
}
