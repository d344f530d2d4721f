// Buffers go round between the workers and are used again. Left to the garbage
// collector, they would pile up by the hundred megabytes.

/** @typedef {Uint8Array<ArrayBuffer>} Bytes */

/** Enough for nearly any job. Pages of it that are never touched cost nothing. */
export const BUFFER_BYTES = 1 << 20;

/** @type {ArrayBuffer[]} */
const idle = [];

/**
 * @param {number} size
 * @returns {Bytes} with any contents
 */
export function borrow(size) {
  const buffer = idle.pop();
  const fits = buffer && buffer.byteLength >= size;
  return new Uint8Array(fits ? buffer : new ArrayBuffer(Math.ceil((size || 1) / BUFFER_BYTES) * BUFFER_BYTES), 0, size);
}

/** @param {Bytes} bytes not to be used again */
export function release(bytes) {
  idle.push(bytes.buffer);
}
