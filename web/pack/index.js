// Indexes a file, or packs it into a blob, in workers. The page's thread only starts and ends them.

import { abortable } from '../lib/errors.js';
import { WorkerLink } from '../workers/start.js';
import { Pipeline, WRITER } from './pipeline.js';

/** @import { Listed, Member, Packed, StoragePath, WriterCalls } from './protocol.js' */

/**
 * @typedef {Blob | {stream: ReadableStream<Uint8Array<ArrayBuffer>>, size: number} | Listed[]} Input a document or an
 *   archive, perhaps compressed, or the files of a folder. A stream's size is 0 if it is not known.
 *
 * @typedef {object} PackOptions
 * @property {AbortSignal} [signal]
 * @property {(progress: {done: number, total: number}) => void} [onProgress] in bytes of input
 * @property {(blob: Uint8Array<ArrayBuffer>) => void} [onPreview] gets a blob, or an index, of the
 *   document's first megabyte, unless that is all of it
 * @property {(members: Member[], files: number) => Promise<string>} [chooseMember] picks among a zip's
 *   documents, which come largest first, or gives '' for all of its files. Without it the largest is taken.
 * @property {boolean} [all] takes all of a zip, without asking
 * @property {string} [encoding] of the text, whatever its bytes or its declaration say; only for packing
 */

// Ending the workers takes processor time from the first rows. Those of a small file hold little memory, and can wait.
const LINGERING_BYTES = 256 << 20;
const LINGER_MS = 500;

/** @type {Pipeline | undefined} */
let spare;

/** Starts the workers for the next file, so that it need not wait for them. */
export function warmUp() {
  if (!spare || spare.closed) spare = new Pipeline();
  return spare;
}

/**
 * Returns the index by which a file is read in place, or null if it must be packed.
 * @param {Blob} file
 * @param {PackOptions} [options]
 */
export async function indexFile(file, options = {}) {
  options.onProgress?.({ done: 0, total: file.size }); // A bar that only shows activity is painted at every frame.
  // Asking leaves the workers as they were, so those of a compressed file go on to pack it.
  if (!(await abortable(warmUp().isPlain(file), options.signal))) return null;
  return using(takePipeline, options.signal, (pipeline) => pipeline.index(file, options), file.size < LINGERING_BYTES ? LINGER_MS : 0);
}

/**
 * Packs a file that has an index, as packFile does. It leaves most cores to the user.
 * @param {Blob} file
 * @param {Blob} index
 * @param {StoragePath | null} path
 * @param {PackOptions} [options]
 * @returns {Promise<Blob | null>} null if it went to a file
 */
export function repackFile(file, index, path, options = {}) {
  return using(() => new Pipeline(1), options.signal, (pipeline) => pipeline.repack({ file, index, path }, options));
}

/**
 * Packs input into a file of origin-private storage or, if path is null, into a Blob. If the file
 * cannot be written, the error's code is 'storage'.
 * @param {Input} input
 * @param {StoragePath | null} path
 * @param {PackOptions} [options]
 * @returns {Promise<Packed>}
 */
export function packFile(input, path, options = {}) {
  return using(takePipeline, options.signal, (pipeline) => pipeline.pack(input, path, options));
}

function takePipeline() {
  const pipeline = warmUp();
  spare = undefined;
  return pipeline;
}

/**
 * @template T
 * @param {() => Pipeline} start
 * @param {AbortSignal | undefined} signal
 * @param {(pipeline: Pipeline) => Promise<T>} work
 * @param {number} [linger] the milliseconds for which the workers outlast work that has succeeded
 */
async function using(start, signal, work, linger = 0) {
  signal?.throwIfAborted();
  const pipeline = start();
  try {
    const result = await abortable(work(pipeline), signal);
    // WebAssembly's memory never shrinks, so a pipeline reads only one file.
    setTimeout(() => pipeline.close(), linger);
    return result;
  } catch (error) {
    pipeline.close();
    throw error;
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
