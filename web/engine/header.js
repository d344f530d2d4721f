// The little that the page knows of the blob format (docs/format.md): enough to
// tell a blob from XML, and to fetch what the engine will ask for while the
// engine is still downloading. Checking the header is left to the engine.

/** @import { Range } from './source.js' */

const MAGIC = [0x89, ...new TextEncoder().encode('COPSE\r\n')];

export const HEADER_BYTES = 56;

/** How much of a blob's start the engine reads when it opens one. */
export const HEAD_BYTES = 64 << 10;

/** @param {Uint8Array} start */
export function isBlob(start) {
  return MAGIC.every((byte, i) => start[i] === byte);
}

/**
 * @param {Uint8Array} start
 * @returns {{size: number, tail: Range}} the blob's length, and the other part that opening it reads
 */
export function parseHeader(start) {
  const fields = new DataView(Uint8Array.from({ length: HEADER_BYTES }, (_, i) => start[i] ?? 0).buffer);
  const size = Number(fields.getBigUint64(16, true));
  const tailOffset = Number(fields.getBigUint64(24, true));
  return { size, tail: [tailOffset, size - tailOffset] };
}

/**
 * Returns what is the same for equal blobs, as hexadecimal digits.
 * @param {Uint8Array} start
 */
export function contentID(start) {
  return Array.from(start.subarray(32, 48), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/**
 * Reports whether two files start with one header, and so are one blob.
 * @param {Uint8Array} a
 * @param {Uint8Array} b
 */
export function sameHeader(a, b) {
  return a.subarray(0, HEADER_BYTES).every((byte, i) => b[i] === byte);
}
