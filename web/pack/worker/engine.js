// Calls the worker's engine: the packer or the unpacker. wasm/internal/host is the other side.

import { EngineError } from '../../lib/errors.js';
import { borrow, release } from './buffers.js';

/** @import { Member } from '../protocol.js' */
/** @import { Bytes } from './buffers.js' */
/** @import { Read, Readable } from './input.js' */

/**
 * The helpers that do an engine's jobs.
 * @typedef {object} Pool
 * @property {(job: Bytes) => Promise<Bytes>} start
 * @property {number} depth how many jobs may be under way
 */

/** @typedef {{write: (bytes: Bytes, offset: number) => Promise<void>}} Writer */

/** @typedef {Pool & Writer & Reporter} Output what the packer calls while it builds a tree */

/**
 * @typedef {object} Reporter
 * @property {(blob: Bytes) => void} preview
 * @property {(done: number, total: number) => void} progress
 */

/**
 * The engines' tasks: what each needs of its host, and what it gives.
 * @typedef {object} Tasks
 * @property {{host: {text: Readable}, result: boolean}} isPlain
 * @property {{host: Output & {text: Readable, guess: (job: Bytes, offset: number, length: number) => Promise<Bytes>, guessDepth: number}, result: boolean}} index
 *   gives false if the file must be packed instead. With a guessDepth of 0 it tokenizes all by itself.
 * @property {{host: Output & {read: Read, relayed: boolean}, result: null}} pack
 * @property {{host: Output & {text: Readable, index: Readable}, result: null}} repack
 * @property {{host: {text: Readable, job: Bytes, room: (size: number) => Bytes}, result: Bytes}} guess
 * @property {{host: Pool & Writer & ({file: Readable} | {read: Read}) & {encoding: string, all: boolean, choose: (members: Member[], files: number) => Promise<string>}, result: string}} unpack
 *   gives the member that was taken from a zip, or ''
 * @property {{host: Writer & {files: (Readable & {name: string, error?: string})[], encoding: string}, result: string}} unpackFiles
 */

/**
 * Returns the engine, which has started before any call comes.
 * @returns {Record<keyof Tasks, (host: object) => void> & {work: (job: Bytes, room: (size: number) => Bytes) => string | null}}
 */
export function engine() {
  return Reflect.get(globalThis, 'copseEngine');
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

/**
 * @template {{backlog: number}} L
 * @param {L[]} links
 */
export function leastBusy(links) {
  return links.reduce((a, b) => (b.backlog < a.backlog ? b : a));
}
