// Saves files as downloads.

import { spill } from '../lib/streams.js';

/** How long the browser gets to start a download. One that has started keeps its own hold on the bytes. */
const START_MS = 60_000;

/**
 * @param {string} name
 * @param {Blob} blob
 */
export function saveBlob(name, blob) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), START_MS);
}

/**
 * Saves all that produce writes, in bounded memory if it awaits each write.
 * The download starts when produce resolves, so a failure leaves no partial file.
 * @template T
 * @param {string} name
 * @param {string} type a media type
 * @param {(write: (bytes: Uint8Array<ArrayBuffer>) => Promise<void>) => Promise<T>} produce
 * @returns {Promise<T>}
 */
export async function saveStream(name, type, produce) {
  const { output, bytes } = await spill(produce, type);
  saveBlob(name, bytes);
  return output;
}
