// Packs XML into a blob, in workers. The page's thread only starts and ends them.

import { abortable } from '../engine/errors.js';
import { Team } from './team.js';

/**
 * @typedef {Blob | {stream: ReadableStream<Uint8Array>, size: number}} Input XML, perhaps
 *   compressed. A stream's size is 0 if it is not known.
 *
 * @typedef {object} PackOptions
 * @property {AbortSignal} [signal]
 * @property {(progress: {done: number, total: number}) => void} [onProgress] in bytes of input
 * @property {(blob: Uint8Array<ArrayBuffer>) => void} [onPreview] gets a blob of the
 *   document's first megabyte, unless that is all of it
 * @property {(members: {name: string, size: number}[]) => Promise<string>} [chooseMember] picks
 *   among a zip's XML files. Without it the largest is taken.
 *
 * @typedef {object} Packed
 * @property {Blob | null} blob null if it went to a file
 * @property {string} member the one taken from a zip, or ''
 */

/** @type {Team | undefined} */
let spare;

/**
 * Starts the workers for the next file, so that it need not wait for them.
 * @param {AbortSignal} signal stops their rehearsal
 * @param {Parameters<Team['rehearse']>[1]} onBlob gets a blob from their rehearsal
 */
export function warmUp(signal, onBlob) {
  if (!spare || spare.ended) {
    spare = new Team();
    spare.rehearse(signal, onBlob);
  }
}

/**
 * Packs input into file or, if that is null, into a Blob. If the file cannot be
 * written, the error's name is 'StorageError'.
 * @param {Input} input
 * @param {FileSystemFileHandle | null} file in origin-private storage
 * @param {PackOptions} [options]
 * @returns {Promise<Packed>}
 */
export async function packFile(input, file, options = {}) {
  options.signal?.throwIfAborted();
  const team = spare && !spare.ended ? spare : new Team();
  spare = undefined;
  try {
    return await abortable(team.pack(input, file, options), options.signal);
  } finally {
    team.end(); // WebAssembly's memory never shrinks, so a team packs only once.
  }
}
