// Calls the worker's packer.wasm. wasm/packer/host.go is the other side.

import { EngineError } from '../../lib/errors.js';
import { borrow, release } from './buffers.js';

/** @import { Member } from '../protocol.js' */
/** @import { Bytes } from './buffers.js' */
/** @import { Readable, Source } from './input.js' */

/**
 * What the engine calls while it builds a tree.
 * @typedef {object} Output
 * @property {(job: Bytes) => Promise<Bytes>} compress
 * @property {number} depth how many of those jobs may be under way
 * @property {(bytes: Bytes, offset: number) => Promise<void>} write
 * @property {(blob: Bytes) => void} preview
 * @property {(done: number, total: number) => void} progress
 */

/**
 * The engine's tasks: what each needs of its host, and what it gives.
 * @typedef {object} Tasks
 * @property {{host: {text: Readable}, result: boolean}} isPlain
 * @property {{host: Output & {text: Readable, guess: (job: Bytes) => Promise<Bytes>, guessDepth: number}, result: boolean}} index
 *   gives false if the file must be packed instead
 * @property {{host: Output & Pick<Source, 'read' | 'readAt'> & {archiveSize: number, encoding: string, choose: (members: Member[]) => Promise<string>}, result: string}} pack
 *   gives the member that was taken from a zip, or ''. Its archiveSize is 0 unless readAt is to be used, and its encoding '' unless the user chose one.
 * @property {{host: Output & {text: Readable, index: Readable}, result: null}} repack
 * @property {{host: {text: Readable, job: Bytes}, result: Bytes}} guess
 */

/**
 * Returns the engine, which has started before any call comes.
 * @returns {Record<keyof Tasks, (host: object) => void> & {encode: (job: Bytes, room: (size: number) => Bytes) => string | null}}
 */
export function engine() {
  return Reflect.get(globalThis, 'copsePacker');
}

/**
 * @template {keyof Tasks} Name
 * @param {Name} name
 * @param {Tasks[Name]['host']} host
 * @returns {Promise<Tasks[Name]['result']>}
 */
export function runTask(name, host) {
  return new Promise((done, reject) => {
    /** @param {Error | {message: string, line?: number, column?: number}} error the second is the engine's own */
    const fail = (error) => reject(error instanceof Error ? error : new EngineError(error.message, error));
    engine()[name]({ ...host, borrow, release, done, fail });
  });
}
