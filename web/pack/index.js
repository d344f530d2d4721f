// Packs a document into a blob, in workers. The page's thread only starts and ends them.

import { abortable } from '../lib/errors.js';
import { WorkerLink } from '../workers/start.js';
import { Pipeline, WRITER } from './pipeline.js';

/** @import { Member, Packed, StoragePath, WriterCalls } from './protocol.js' */

/**
 * @typedef {Blob | {stream: ReadableStream<Uint8Array<ArrayBuffer>>, size: number}} Input a document, perhaps
 *   compressed. A stream's size is 0 if it is not known.
 *
 * @typedef {object} PackOptions
 * @property {AbortSignal} [signal]
 * @property {(progress: {done: number, total: number}) => void} [onProgress] in bytes of input
 * @property {(blob: Uint8Array<ArrayBuffer>) => void} [onPreview] gets a blob of the
 *   document's first megabyte, unless that is all of it
 * @property {(members: Member[]) => Promise<string>} [chooseMember] picks
 *   among a zip's documents. Without it the largest is taken.
 */

/** @type {Pipeline | undefined} */
let spare;

/**
 * Starts the workers for the next file, so that it need not wait for them.
 * @param {AbortSignal} signal stops their rehearsal
 * @param {Parameters<Pipeline['rehearse']>[1]} onBlob gets a blob from their rehearsal
 */
export function warmUp(signal, onBlob) {
  if (!spare || spare.closed) {
    spare = new Pipeline();
    spare.rehearse(signal, onBlob);
  }
}

/**
 * Packs input into a file of origin-private storage or, if path is null, into a Blob. If the file
 * cannot be written, the error's code is 'storage'.
 * @param {Input} input
 * @param {StoragePath | null} path
 * @param {PackOptions} [options]
 * @returns {Promise<Packed>}
 */
export async function packFile(input, path, options = {}) {
  options.signal?.throwIfAborted();
  const pipeline = spare && !spare.closed ? spare : new Pipeline();
  spare = undefined;
  try {
    return await abortable(pipeline.pack(input, path, options), options.signal);
  } finally {
    pipeline.close(); // WebAssembly's memory never shrinks, so a pipeline packs only once.
  }
}

/**
 * Writes a small file of origin-private storage. Before version 26, Safari lets only a worker do that.
 * @param {StoragePath} path
 * @param {string} text
 */
export async function writeFile(path, text) {
  /** @type {WorkerLink<WriterCalls>} */
  const writer = new WorkerLink(WRITER, {});
  try {
    await writer.call('open', path);
    await writer.call('write', { bytes: new TextEncoder().encode(text), offset: 0 });
    await writer.call('close', undefined);
  } finally {
    writer.close();
  }
}
